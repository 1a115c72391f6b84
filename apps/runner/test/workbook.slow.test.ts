// LibreOffice works out every formula from the inputs alone, and must reach what `clo rate` prints.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { clo, root } from "./clo.js";
import { hasOffice, recalculated, storedValues, typedInto } from "./office.js";

const skips = !hasOffice && !process.env.CI;
if (skips) console.warn("The workbooks are not recalculated, since LibreOffice (soffice) is not installed.");

const EXAMPLES = readdirSync(join(root, "examples"))
  .map((name) => `examples/${name}/deal.yaml`)
  .filter((path) => existsSync(join(root, path)));

/** Monitored, in its last year of reinvestment, with an early maturity and a note built on a class. */
const monitored = (warf) => ({
  formatVersion: 1,
  name: '=1+1 "Monitored"',
  assetClass: "corporate",
  currency: "EUR",
  dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", reinvestmentEnd: "2027-01-15", maturity: "2036-01-15" },
  paymentsPerYear: 1,
  rates: { forward: "3%" },
  portfolio: { summary: { par: 100e6, warf, diversity: 12, was: "3.5%", warr: "45%", wal: 2.5, caaHaircut: 2e6 } },
  covenants: { maxWarf: warf, minDiversity: 12, minWas: "3.4%", minWarr: "44%", maxWal: 7, minFirstLien: "90%" },
  tranches: [
    { name: "A", balance: 58e6, spread: "1.2%", oc: "135%", maturity: "2034-01-15" },
    { name: "=B*", balance: 16e6, spread: "2.5%", deferrable: true, oc: "115%" },
    { name: "C", balance: 12e6, spread: "6%", deferrable: true, oc: "105%" },
    { name: "Equity", balance: 14e6, equity: true },
  ],
  instruments: [{ name: "Strip", kind: "pass-through", holds: [{ tranche: "C", share: 1 }] }],
  methodologies: {
    "moodys-bet": { mode: "monitoring", currentRatings: { "=B*": "B3", C: "Ba3" } },
    ejr: { oneNotchStress: true },
  },
});

const seasoned = (warf) =>
  readFileSync(join(root, "examples/seasoned/deal.yaml"), "utf8").replace(/warf: \d+/, `warf: ${warf}`);

const ratingOf = ({ repaid, rating, levels }) => (repaid ? "repaid" : (rating ?? `below ${levels.at(-1).rating}`));
const numberOf = (text) => (text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text));

describe.skipIf(skips)("in LibreOffice", () => {
  let folder: string;
  const cases = [];
  const of = (kind) => cases.filter((one) => one.kind === kind);

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "clo-"));
    const saved = (name, text) => {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    };
    const books = new Map();
    const bookOf = (deal, id) => {
      const file = join(folder, "out.xlsx");
      if (!books.has(deal + id)) {
        expect(clo(["explain", deal, "-m", id, "--xlsx", file]).status).toBe(0);
        books.set(deal + id, readFileSync(file));
      }
      return books.get(deal + id);
    };
    const rated = (deal) =>
      clo(["rate", deal, "--json"])
        .json()
        .results.filter(({ status, outOfScope }) => status === "rated" && !outOfScope);
    const add = (kind, deal, result, typed = {}) =>
      cases.push({
        kind,
        label: `${deal} ${result.methodology} ${JSON.stringify(typed)}`,
        result,
        typed,
        book: bookOf(deal, result.methodology),
      });

    for (const deal of EXAMPLES) for (const result of rated(deal)) add("example", deal, result);
    const written = saved("monitored.json", JSON.stringify(monitored(2800)));
    for (const [deal, WARF, changed] of [
      ["examples/seasoned/deal.yaml", 3777, seasoned(3777)],
      [written, 1300, JSON.stringify(monitored(1300))],
      [written, 4400, JSON.stringify(monitored(4400))],
    ]) {
      for (const result of rated(saved("changed.yaml", changed))) add("typed", deal, result, { WARF });
    }
    for (const typed of [{ Diversity: 13 }, { WARF: 0 }]) add("withdrawn", written, { methodology: "ejr" }, typed);
    const sheets = recalculated(
      folder,
      cases.map(({ book, typed }) => typedInto(book, typed)),
    );
    for (const [at, rows] of sheets.entries()) {
      const top = rows.findIndex(([first]) => first === "Class") + 1;
      const classes = rows.slice(
        top,
        rows.findIndex(([first], row) => row > top && !first),
      );
      Object.assign(cases[at], { rows, classes, state: rows[4][0] });
    }
  }, 1_200_000);
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  function expectProduct({ label, classes, result }) {
    expect(
      classes.map((row) => row.slice(0, 2)),
      label,
    ).toEqual(result.tranches.map((note) => [note.name, ratingOf(note)]));
    for (const [at, { rating, levels }] of result.tranches.entries()) {
      const level = levels.find((one) => one.rating === rating);
      if (level)
        expect(classes[at].slice(5, 7).map(numberOf), label).toEqual(
          [level.value, level.hurdle].map((n) => expect.closeTo(n, 10)),
        );
    }
  }

  test("a full recalculation agrees with the product on every example, and with the stored ratings", () => {
    expect(new Set(of("example").map(({ result }) => result.methodology)).size).toBeGreaterThanOrEqual(6);
    for (const one of of("example")) {
      expect(one.state, one.label).toMatch(/every formula on the Check sheet agrees/);
      expectProduct(one);
      expect(storedValues(one.book, "Ratings"), one.label).toEqual(one.result.tranches.map(ratingOf));
    }
  });

  test("a typed WARF gives what clo rate gives on the changed deal", () => {
    expect(of("typed")).toHaveLength(9);
    for (const one of of("typed")) {
      expect(one.state, one.label).toMatch(/An input was changed/);
      expectProduct(one);
      expect(storedValues(one.book, "Ratings"), one.label).not.toEqual(one.result.tranches.map(ratingOf));
    }
  });

  test("no rating is shown that the formulas cannot stand behind", () => {
    expect(of("withdrawn").map(({ classes }) => classes.map((row) => row[1]))).toEqual([
      Array(3).fill("rerun clo"),
      Array(3).fill("not valid"),
    ]);
    const { rows } = of("typed").findLast(({ result }) => result.methodology === "moodys-bet");
    expect(rows.find(([name]) => name === "Strip")[1]).toBe("rerun clo");
  });

  test("the deal's own text is never worked out", () => {
    expect(of("withdrawn")[0].rows[0][0]).toContain("=1+1");
  });
});

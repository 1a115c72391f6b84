import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { casePath, changedCase, clo, scratch } from "./clo.js";
import { storedValues } from "./office.js";

function written(...args) {
  const file = join(scratch(), "out.xlsx");
  const run = clo(["explain", ...args, "--xlsx", file]);
  const bytes = existsSync(file) ? readFileSync(file) : undefined;
  const xml =
    bytes &&
    Object.values(unzipSync(bytes))
      .map((part) => strFromU8(part))
      .join("");
  return { ...run, bytes, xml };
}

test("a class's workbook names its rating and the WARF, and stores every formula's value", () => {
  const { bytes, xml, json } = written(casePath("us-static"), "c", "-m", "dbrs-cdr", "--json");
  const [{ tranches, assumptions }] = json().results;
  expect(storedValues(bytes, "Ratings")).toEqual([tranches[0].rating]);
  expect(storedValues(bytes, "WARF")).toEqual([`${assumptions.find(({ name }) => name === "WARF").value}`]);
  expect(xml).toMatch(/<\/f><v>/);
  expect(xml).not.toMatch(/<\/f>(?!<v>)/);
});

test("a deal's own text is in no formula", () => {
  const deal = changedCase("us-static", (own) => {
    own.name = "=HOSTILE()";
    own.tranches[1].name = '"&HOSTILE()&"{x}';
  });
  const { xml, stdout } = written(deal, "-m", "ejr");
  expect(stdout).toMatch(/(\d+) of \1\s+figures\s+agree/);
  expect(xml).toContain("=HOSTILE()");
  expect(xml.match(/<(f|definedName|formula)\b.*?<\/\1>/g).join("")).not.toContain("HOSTILE");
});

test("a plug-in that gives no workings still gets its ladders and assumptions", () => {
  const plugIn = `export default ({ z, methodology }) => ({
    id: "house", name: "House", version: "1.0.0", components: {},
    document: { title: "House rules", edition: "1", standing: "Ours." },
    scale: methodology.scaleOf(["AAA", "BBB"]),
    measure: { value: "cover", hurdle: "least cover", unit: "factor", passes: "at-least" },
    options: z.strictObject({}),
    applies: () => ({ status: "applies" }),
    rate: (deal) => ({
      tranches: deal.tranches.filter((note) => !note.equity).map(({ name }, at) => ({
        name,
        levels: [["AAA", 3], ["BBB", 2]].map(([rating, hurdle]) => ({ rating, value: 3 - at, hurdle, passes: 3 - at >= hurdle })),
      })),
      assumptions: [{ name: "Top cover", value: 3, basis: "user", source: "The committee" }],
      warnings: [],
    }),
  });`;
  const { bytes, xml } = written(
    casePath("us-static"),
    "-m",
    "house",
    "--plugin",
    join(scratch({ "house.mjs": plugIn }), "house.mjs"),
  );
  expect(storedValues(bytes, "Ratings").slice(0, 3)).toEqual(["AAA", "BBB", "below BBB"]);
  expect(storedValues(bytes, "TopCover")).toEqual(["3"]);
  expect(xml).toContain("This methodology gives no formulas");
});

test("past 5,000 loans, the loans are values and the measures still agree", () => {
  const deal = changedCase("us-static", (own) => {
    const par = own.portfolio.summary.par / 5001;
    const terms = { par, spread: "3.5%", maturity: "2031-01-15", lien: "first lien", sp_rating: "B" };
    const loans = Array.from({ length: 5001 }, (_, at) => ({
      ...terms,
      obligor: `O${at % 90}`,
      industry: 1 + (at % 30),
      cfr: at % 3 ? "B2" : "B1",
    }));
    own.portfolio = { loans };
  });
  const { xml, stdout } = written(deal, "-m", "dbrs-cdr");
  expect(stdout).toMatch(/(\d+) of \1\s+figures\s+agree/);
  expect(xml).toContain("With over 5,000 rows, it holds values in place of formulas.");
  expect(xml.match(/<f>/g).length).toBeLessThan(3000);
  // S&P's hurdles rest on the loans, so its inputs can no longer move them.
  const fixed = written(deal, "-m", "sp-clo").xml;
  expect(fixed).toContain("no input can move a rating in this workbook");
  expect(fixed).not.toContain("Inputs that move the ratings");
});

test.each([
  [["-m", "ejr,dbrs-cdr"], /one methodology's rating.*Choose one with -m: ejr, dbrs-cdr/s],
  [["-m", "mcr-creclo"], /gives no rating to put in a workbook.*real estate/s],
  [["Z", "-m", "dbrs-cdr"], /"Z" is not a rated class/],
])("%j is refused, and nothing is written", (args, message) => {
  const { status, stderr, bytes } = written(casePath("us-static"), ...args);
  expect([status, bytes]).toEqual([2, undefined]);
  expect(stderr).toMatch(message);
});

test("without --xlsx, a class must be named", () => {
  expect(clo(["explain", casePath("us-static")])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("tranche"),
  });
});

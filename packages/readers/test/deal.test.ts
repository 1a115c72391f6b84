import { readFileSync } from "node:fs";
import { describeFault } from "@clo-ratings/deal";
import { expect, test } from "vitest";
import { namedPaths, readDeal } from "../src/index.js";

const example = (path: string) => readFileSync(new URL(`../../../examples/${path}`, import.meta.url));

const YAML = `formatVersion: 1
name: Förpackning CLO
assetClass: corporate
currency: EUR
dates: { asOf: 2026-01-15, firstPayment: 2026-04-15, maturity: 2034-01-15 }
paymentsPerYear: 4
rates:
  forward: 3%
portfolio:
  summary: { par: 1000, warf: 2720, diversity: 40, was: 3.5%, warr: 45%, wal: 4 }
tranches:
  - name: A
    balance: 600
    spread: 1.3%
  - { name: Equity, balance: 400, equity: true }
`;

const read = (text: string | Uint8Array, files: Record<string, string | Uint8Array> = {}) =>
  readDeal(Buffer.from(text), {
    file: "deal.yaml",
    load: async (path) => {
      if (!(path in files)) throw new Error("no such file");
      return { file: path, bytes: Buffer.from(files[path]) };
    },
  });

const faults = (text, files?) =>
  read(text, files).then(
    () => [],
    (error) => error.faults.map(describeFault),
  );
const withTape = YAML.replace(/summary: .*/, "tape: loans.csv");

test.each([
  ["CRLF and a byte-order mark", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
  ["CR alone", YAML.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${YAML}`, "utf16le")],
  ["Windows-1252", Buffer.from(YAML, "latin1")],
  ["a YAML 1.1 directive", `%YAML 1.1\n---\n${YAML}`],
])("a deal saved with %s reads the same", async (_, text) => {
  const { deal } = await read(text);
  expect(deal).toMatchObject({ name: "Förpackning CLO", dates: { asOf: "2026-01-15" }, rates: { forward: 0.03 } });
  expect(deal.tranches[0].spread).toBe(0.013);
});

test("a code page that had to be assumed is warned of", async () => {
  expect((await read(Buffer.from(YAML, "latin1"))).warnings).toMatchObject([{ code: "legacy-encoding" }]);
  expect((await read(YAML)).warnings).toEqual([]);
});

test("every fault has its line, in the file's order", async () => {
  const text = YAML.replace("1.3%", "1.3").replace("    balance: 600\n", "").replace("currency", "curency");
  expect(await faults(text)).toEqual([
    expect.stringMatching(/^deal.yaml:1: currency: is missing/),
    expect.stringMatching(/^deal.yaml:4: curency: .*"currency"/),
    expect.stringMatching(/^deal.yaml:12: tranches\[0\].balance: is missing/),
    expect.stringMatching(/^deal.yaml:13: tranches\[0\].spread: .*1.3%/),
  ]);
});

test("a fault in JSON has its line too", async () => {
  const text = example("cases/deals/us-static.json").toString().replace('"3.2%"', "3.2");
  expect(await faults(text)).toEqual([expect.stringMatching(/^deal.yaml:15: tranches\[3\].spread/)]);
});

test.each([
  [YAML.replace("  forward", "\tforward"), /^deal.yaml:8: .*spaces/],
  [`${YAML}name: Again\n`, /^deal.yaml:16: the key name is given twice/],
  ['{\n"name": "A",\n"name": "B"\n}', /^deal.yaml:3: the key "name" is given twice/],
  [YAML.replace("balance: 400", "balance: 4,000,000"), /^deal.yaml:15: .*comma splits 4,000,000\. .*no commas/],
  [YAML.replace("was: 3.5%", "was: 3,5%"), /^deal.yaml:10: .*comma splits 3,5%/],
  [YAML.replace("balance: 600", "balance:600"), /^deal.yaml:13: .*spaces after colons/],
  ['{\n"name": "A"\n"currency": "EUR"\n}', /^deal.yaml:\d: .*commas/],
  [YAML.replace("3%", "*missing"), /^deal.yaml/],
  ["", /holds no deal/],
  ["id,par\n1,2\n", /holds no deal/],
  [`a: ${"[".repeat(20_000)}`, /^deal.yaml/],
  [`# ${"x".repeat(4_000_001)}`, /over 4 MB/],
])("text that cannot be read is bad input (%#)", async (text, expected) => {
  expect((await faults(text))[0]).toMatch(expected);
});

test("commas may group an amount on its own line, or in quotes", async () => {
  const { deal } = await read(YAML.replace(": 600", ": 6,000,000").replace(": 400", ': "4,000,000"'));
  expect(deal.tranches.map(({ balance }) => balance)).toEqual([6e6, 4e6]);
});

test("a tape and a curve are read into the deal", async () => {
  const files = {
    "loans.csv": example("cases/tapes/clean.csv"),
    "curve.csv": "date,rate\n2026-01-15,3.5%\n2030-01-15,4%",
  };
  const { deal, tape } = await read(withTape.replace("3%", "curve.csv"), files);
  expect(deal.portfolio.loans).toHaveLength(12);
  expect(deal.portfolio.tape).toBeUndefined();
  expect(tape.columns).toContainEqual(expect.objectContaining({ field: "par" }));
  expect(deal.rates.forward).toEqual([
    { date: "2026-01-15", rate: 0.035 },
    { date: "2030-01-15", rate: 0.04 },
  ]);
});

test("missing files are all reported, at the lines that name them", async () => {
  expect(await faults(withTape.replace("3%", "curve.csv"))).toEqual([
    expect.stringMatching(/^deal.yaml:10: portfolio.tape: cannot open "loans.csv"/),
    expect.stringMatching(/^deal.yaml:8: rates.forward: cannot open "curve.csv"/),
  ]);
});

test("names the files of a deal with faults, and none for text that is no deal", () => {
  expect(namedPaths("portfolio: { tape: a.csv }\nrates: 7\nsme: { defaultHistory: b.csv }")).toEqual([
    "a.csv",
    "b.csv",
  ]);
  for (const text of ["a: [", "", "- 1", "portfolio:"]) expect(namedPaths(text)).toEqual([]);
});

test.each([
  ["assetClass: corporate", "assetClass: CORPORATE"],
  ["wal: 4", 'wal: "4.0"'],
  ["Year: 4", 'Year: "4"'],
  ["equity: true", "equity: Yes"],
  ...["15 Jan 2034", "15-JAN-2034", '"January 15th, 2034"', "2034/1/15"].map((date) => ["2034-01-15", date]),
])("%s may be written %s", async (from, to) => {
  expect((await read(YAML.replace(from, to))).deal).toEqual((await read(YAML)).deal);
});

test.each([
  ["2034-01-15", "01/02/2034", /not a date/],
  ["2034-01-15", "31 Feb 2034", /not a date/],
  ["2034-01-15", "15 Janx 2034", /not a date/],
  ["warf: 2720", 'warf: "2.720"', /thousands separator/],
  ["wal: 4", 'wal: "4,5"', /Give a number/],
  ["currency: ", "currency:\u00a0", /^deal.yaml:4: has a no-break space \(U\+00A0\)/],
  ["currency:", "currency\u00a0:", /^deal.yaml:4: has a no-break space/],
  ["  forward", "\u00a0\u00a0forward", /^deal.yaml:8: has a no-break space/],
  ["rates:", "rates: &r\n  units: *r", /^deal.yaml:8: \*r names no anchor/],
])("%s may not be written %j", async (from, to, expected) => {
  expect(await faults(YAML.replace(from, to))).toEqual([expect.stringMatching(expected)]);
});

test("many loans may share one anchor, but aliases may not multiply without end", async () => {
  const loans = Array.from({ length: 500 }, (_, at) => `    - { <<: *loan, id: L${at} }`);
  const list = `loans:\n    - &loan { id: first, par: 2, spread: 3% }\n${loans.join("\n")}`;
  const { deal } = await read(YAML.replace(/summary: .*/, list));
  expect(deal.portfolio.loans).toHaveLength(501);
  expect(deal.portfolio.loans[500]).toEqual({ id: "L499", par: 2, spread: 0.03 });
  const levels = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at}, `.repeat(9)}]`);
  expect(await faults(`a0: &a0 x\n${levels.join("\n")}`)).toEqual([expect.stringMatching(/over 1,000,000 values/)]);
});

test("a map of 50,000 keys is read, and its one repeat is found", async () => {
  const keys = Array.from({ length: 50_000 }, (_, at) => `k${at}: 1`).join("\n");
  expect(await faults(`${keys}\nk7: 2`)).toEqual([expect.stringMatching(/:50001: the key k7 is given twice/)]);
}, 30_000);

test.each([
  ['"a": 1\n"b": 2}', /:3: is not valid JSON: "b" stands in place of a comma/],
  ['"a": [1, 2,\n]}', /:3: is not valid JSON: \] stands in place of a value/],
  ['"a": {"b": {}},\n"a": 2}', /:3: the key "a" is given twice/],
  ['"a": [', /ends before its brackets close/],
])("JSON too long for YAML has its slip named: %j", async (rest, expected) => {
  expect((await faults(`{"name": "${"x".repeat(4_000_000)}",\n${rest}`))[0]).toMatch(expected);
});

test.each([
  ["2023-03-01,2.7\n2023-05-02,3.3", "stale-curve", /^c.csv: .*ends on 2023-05-02, before asOf.*3.30%/],
  ["2028-03-01,2.7\n2029-05-02,3.3", "late-curve", /starts on 2028-03-01.*2.70%/],
])("a curve that misses the deal's start is warned of", async (rows, code, message) => {
  const { warnings } = await read(YAML.replace("3%", "c.csv"), { "c.csv": `date,rate\n${rows}` });
  expect(warnings).toEqual([{ code, message: expect.stringMatching(message) }]);
});

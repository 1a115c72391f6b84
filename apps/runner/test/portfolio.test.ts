import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clo, root, scratch } from "./clo.js";

const EXAMPLE = "examples/corporate/deal.yaml";
const expected = JSON.parse(readFileSync(join(root, "examples/cases/tapes/expected.json"), "utf8"));
const onTape = (text, ...flags) =>
  clo(["portfolio", "tape.csv", "--as-of", "2026-01-15", ...flags], scratch({ "tape.csv": text }));

test.each(["clean", "european-spreadsheet", "terminal-export"])("%s.csv gives the reference measures", (name) => {
  const { measures } = clo([
    "portfolio",
    `examples/cases/tapes/${name}.csv`,
    "--as-of",
    expected.asOf,
    "--json",
  ]).json();
  for (const [key, value] of Object.entries(expected.measures)) expect(measures[key], key).toBeCloseTo(value, 5);
});

test("the example passes its tests with no warning, and meets its targets", () => {
  const { stdout, stderr } = clo(["portfolio", EXAMPLE]);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/Tests: \d+ pass, 0 fail\n/);
  expect(stdout).toMatch(/par +Principal Balance[\s\S]*Skipped line 303: a total/);
  expect(clo(["rate", EXAMPLE, "-m", "moodys-bet", "--check"]).status).toBe(0);
});

test("flags overrule a deal's date and its reading of the tape", () => {
  const [before, after] = [[], ["--as-of", "2026-07-20", "--column", "industry=none"]].map(
    (flags) => clo(["portfolio", EXAMPLE, "--json", ...flags]).json().measures,
  );
  expect(before.wal - after.wal).toBeCloseTo(181 / 365.25, 9);
  expect(after.diversity).toBeNull();
});

test("flags name columns, units, values, rates and rows", () => {
  const tape = "Issuer,Held,CCY,Margin,Industry,S&P\nA,1,EUR,3,Widgets,B\nB,2,GBP,3,Retail,B\nC,9,EUR,3,Retail,B\n";
  const flags = "--column par=Held --unit par=millions --value industry:Widgets=Automotive --fx GBP=1.5 --skip-row 4";
  const report = onTape(tape, ...flags.split(" "), "--unrated", "other-agencies", "--loans", "--json").json();
  expect(report).toMatchObject({ currency: "EUR", measures: { par: 4e6, was: 0.03, warf: 2720 } });
  expect(report.stratifications.industry.map(({ name }) => name)).toEqual(["Retail", "Automotive"]);
  expect(report.loans[1]).toMatchObject({ name: "B", par: 3e6, ratingSource: "other agency" });
});

test("two currencies with no rate are refused at their line", () => {
  const { status, stderr } = onTape("Issuer,Par,CCY\nA,1000000,EUR\nB,1000000,EUR\nC,1000000,GBP\n");
  expect(status).toBe(2);
  expect(stderr).toMatch(/tape.csv:4: currency: C is in GBP.*--fx GBP=RATE/);
});

test.each([
  ["cre", "Loan ID,Par,Property Type,LTV\n1,3000000,Hotel,60%\n2,1000000,Office,80%\n", { ltv: 0.65 }],
  ["sme", "Obligor,Par,Internal Grade,Industry\nA,30000,4,25\nB,10000,5,41\n", { loans: 2 }],
])("a tape is recognised as %s, and gets no WARF", (assetClass, tape, measures) => {
  const { json, stderr } = onTape(tape, "--json");
  expect(json()).toMatchObject({ assetClass, measures: { warf: null, ...measures } });
  expect(stderr).not.toMatch(/Caa3/);
});

test.each([
  ["--as-of", "15/01/2026"],
  ["--as-of", "2040-01-01"],
  ["--index", "3.6%"],
  ["--column", "par"],
  ["--fx", "GBP=0"],
])("%s %s is bad input for a deal", (...flags) => {
  const { status, stderr } = clo(["portfolio", EXAMPLE, ...flags]);
  expect([status, stderr.includes(flags[0])]).toEqual([2, true]);
});

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  diversityOf,
  loanSchema,
  measuresOf,
  principalSchedule,
  resolvePool,
  SCALES,
  stratify,
  totalPar,
} from "../src/index.js";
import { copies, measure, poolOf } from "./pool.js";

const read = (name) => readFileSync(new URL(`../../../examples/cases/tapes/${name}`, import.meta.url), "utf8");

function caseLoans() {
  const [header, ...rows] = read("clean.csv")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(/,(?! )/));
  const cells = (row) => row.map((cell, at) => [header[at], cell.replaceAll('"', "")]).filter(([, cell]) => cell);
  return rows.map((row) => loanSchema.parse(Object.fromEntries(cells(row))));
}

test.each([true, undefined])("the reference pool gives its measures when the Ca loan's flag is %s", (flag) => {
  const { asOf, measures } = JSON.parse(read("expected.json"));
  const loans = caseLoans().map((loan) => ({ ...loan, defaulted: loan.defaulted && flag }));
  const measured = measuresOf(resolvePool(loans, { asOf }));
  for (const [name, value] of Object.entries(measures)) expect(measured[name], name).toBeCloseTo(value, 5);
});

test("75 BBB and 25 B loans have Morningstar's WARF of 950", () => {
  const loans = [...copies(75, { sp_rating: "BBB" }), ...copies(25, { sp_rating: "B" })];
  expect(measure(loans, { unrated: "other-agencies" }).warf).toBe(950);
});

test("a revolver weighs its commitment, and earns its fee on what is undrawn", () => {
  const revolver = { cfr: "B3", par: 40, unfunded: 60, spread: 0.05, commitment_fee: 0.005 };
  const measures = measure([revolver, { cfr: "B2", spread: 0.03 }]);
  expect(measures).toMatchObject({ par: 200, unfundedPar: 60, warf: 3105 });
  expect(measures.was).toBeCloseTo((2 + 0.3 + 3) / 200, 12);
});

test.each([
  [{ spread: 0.05, step_down: 0.04 }, { was: 0.04 }],
  [{ spread: 0.05, pik_rate: 0.02 }, { was: 0.03 }],
  [{ spread: 0.05, pik: true }, { was: 0 }],
  [
    { spread: 0.05, floor: 0.015 },
    { was: 0.05, wasWithFloors: 0.055 },
  ],
  [{ rate_type: "floating", coupon: 0.07 }, { was: 0.06 }],
  [
    { coupon: 0.07, step_down: 0.06 },
    { wac: 0.06, fixedRate: 1 },
  ],
  [{ coupon: 0.07, spread: 0 }, { wac: 0.07 }],
])("%j earns %j at an index of 1%%", (loan, expected) => {
  const measures = measure([loan], { index: 0.01 });
  for (const [name, value] of Object.entries(expected)) expect(measures[name]).toBeCloseTo(value, 12);
});

const inRetail = { industry: "Retail" };
const utility = (country) => ({ industry: "Utilities Electric", country });

test.each([
  ["one industry", copies(3, inRetail), 2],
  ["affiliates", copies(3, { ...inRetail, group: "G" }), 1],
  ["a local industry in one region", [utility("US"), utility("CA")], 1.5],
  ["a local industry in three regions", [utility("US"), utility("DE"), utility("BR")], 3],
  [
    "a global industry in two regions",
    [
      { ...inRetail, country: "US" },
      { ...inRetail, country: "DE" },
    ],
    1.5,
  ],
  ["structured finance", [inRetail, { industry: 3, asset_type: "CLO", recovery: 0.3, par: 900 }], 1],
  [
    "an obligor in two industries",
    [
      { ...inRetail, obligor: "A" },
      { industry: 2, obligor: "A", par: 50 },
    ],
    1,
  ],
  [
    "a unit score on a row",
    [
      { ...inRetail, par: 0.35 },
      { industry: 2, par: 1.65 },
    ],
    1.4,
  ],
])("the diversity of %s", (_, loans, score) => {
  expect(diversityOf(poolOf(loans))).toMatchObject({ unrounded: score, score: Math.floor(score) });
});

test("par adds up to the cent", () => {
  expect(measure([{ par: 0.1 }, { par: 0.2 }, { par: 0.005 }]).par).toBe(0.305);
});

test("another currency is converted or refused, never added as it is", () => {
  const loans = [{ currency: "EUR" }, { currency: "EUR" }, { currency: "GBP" }];
  expect(() => poolOf(loans)).toThrow(/in GBP, which cannot be added to EUR/);
  expect(() => poolOf(loans.slice(0, 2), { currency: "USD" })).toThrow(/in EUR/);
  expect(measure(loans, { fxRates: { GBP: 1.15 } }).par).toBe(315);
  expect(measure([{ currency: "GBP", fx_rate: 1.2 }], { currency: "EUR", fxRates: { GBP: 1.15 } }).par).toBe(120);
});

test("a figure that no loan can give is left out", () => {
  const { warf, diversity, was, wal, warr, firstLien } = measure([{ lien: undefined }], { assetClass: "cre" });
  expect([warf, diversity, was, wal, warr, firstLien]).toEqual(Array(6).fill(undefined));
});

test("order changes no measure, and strata and schedule add up to par", () => {
  const loan = fc.record({
    obligor: fc.constantFrom(..."ABCDEFGH"),
    par: fc.integer({ min: 1, max: 1e9 }).map((cents) => cents / 100),
    cfr: fc.constantFrom(...SCALES.moodys, "NR"),
    industry: fc.integer({ min: 27, max: 32 }),
    maturity: fc.constantFrom("2025-06-30", "2027-02-28", "2033-12-31"),
    amortisation: fc.constantFrom("bullet", "linear", "annuity"),
    spread: fc.constantFrom(0, 0.03, 0.05),
  });
  const holds = (loans) => {
    const pool = poolOf(loans);
    const measures = measuresOf(pool);
    const close = Object.entries(measure(loans.toReversed())).filter(([, value]) => typeof value === "number");
    for (const [name, value] of close) expect(measures[name], name).toBeCloseTo(value, 7);
    for (const by of ["rating", "industry", "obligor", "country", "lien", "maturity"]) {
      expect(totalPar(stratify(pool, by))).toBe(measures.par);
    }
    expect(principalSchedule(pool).reduce((sum, { amount }) => sum + amount, 0)).toBeCloseTo(measures.par, 3);
  };
  fc.assert(fc.property(fc.array(loan, { maxLength: 20 }), holds), { seed: 3, numRuns: 60 });
});

import { describe, expect, test } from "vitest";
import { poolRecoveryAt, recoveryAt } from "../src/index.js";
import { codes, copies, holdingOf, measure, poolOf } from "./pool.js";

const SF = { asset_type: "structured finance", facility_rating: "Ba2", recovery: 0.25 };
const STRONG = { riskcalc_rating: "Baa3", debt_to_ebitda: 2.5, total_assets: 3e8 };

test.each([
  ["the CFR", { cfr: "B2", senior_unsecured_rating: "Caa1" }, 2720],
  ["the senior unsecured rating", { senior_unsecured_rating: "B1", senior_secured_rating: "Ba1" }, 2220],
  ["the senior secured rating, less one", { senior_secured_rating: "B1" }, 2720],
  ["its own secured rating, less one", { facility_rating: "B1" }, 2720],
  ["its own unsecured rating", { facility_rating: "B1", lien: "senior unsecured" }, 2220],
  ["a review for downgrade", { cfr: "B2", watch: "down" }, 3490],
  ["a review for upgrade", { cfr: "B2", watch: "up" }, 2220],
  ["Caa3 on review, which still performs", { cfr: "Caa3", watch: "down" }, 10_000],
  ["the trustee's rating, reviewed once", { cfr: "B2", default_probability_rating: "B3", watch: "down" }, 3490],
  ["an estimate of 12 months", { credit_estimate: "B2", credit_estimate_date: "2025-01-15", watch: "down" }, 2720],
  ["an estimate a day older", { credit_estimate: "B2", credit_estimate_date: "2025-01-14" }, 3490],
  ["an estimate of 15 months", { credit_estimate: "B2", credit_estimate_date: "2024-10-15" }, 3490],
  ["an expired estimate", { credit_estimate: "B2", credit_estimate_date: "2024-10-14" }, 8070],
  ["a DIP facility, less one", { dip: true, cfr: "Ca", facility_rating: "Ba3" }, 2220],
  ["Formula 15-1", SF, (1350 * 0.55) / 0.75],
  ["Formula 15-1 after a review of two notches", { ...SF, watch: "down" }, (2220 * 0.55) / 0.75],
  ["a one-year PD on a rating", { pd: 0.0716 }, 2720],
  ["a one-year PD midway between B2 and B3", { pd: (0.0716 + 0.1162) / 2 }, (2720 + 3490) / 2],
  ["no Moody's rating", { sp_rating: "BB" }, 8070],
])("the factor from %s", (_, loan, factor) => {
  expect(holdingOf(loan, { pds: true }).credit.factor).toBeCloseTo(factor, 6);
});

test("a corporate loan's PD counts only by an option", () => {
  const factor = (options) => Math.round(holdingOf({ pd: 0.0716 }, options).credit.factor);
  expect([{}, { unrated: "other-agencies" }, { assetClass: "sme" }].map(factor)).toEqual([8070, 2720, 2720]);
  expect(poolOf([{ pd: 0.0716 }]).warnings.map(({ code }) => code)).toContain("unmapped-pd");
});

test("an SME loan defaults only after 60 days in arrears", () => {
  const late = [60, 61].map((days_past_due) => ({ pd: 0.02, days_past_due }));
  expect(measure(late, { assetClass: "sme" }).defaultedPar).toBe(100);
});

test("other agencies map notch for notch at their lowest, and then B-", () => {
  const loans = [
    { sp_rating: "BB", fitch_rating: "B+" },
    { dbrs_rating: "B (high)" },
    {},
    { cfr: "B2", sp_rating: "BB" },
  ];
  const { performing } = poolOf(loans, { unrated: "other-agencies" });
  expect(performing.map(({ credit }) => credit.factor)).toEqual([2220, 2220, 3490, 2720]);
});

test("the warning for unrated loans gives their share and the option", () => {
  const { warnings } = poolOf([{ cfr: "B2", par: 300 }, { sp_rating: "B" }]);
  expect(warnings.find(({ code }) => code === "unrated-loans").message).toMatch(/25\.0% of par.*other-agencies/);
});

test("a CFR serves the whole family", () => {
  const { performing } = poolOf([{ group: "G", cfr: "B1" }, { group: "g " }]);
  expect(performing[1].credit).toMatchObject({ source: "cfr", factor: 2220 });
});

test("grades and tables can be supplied", () => {
  expect(holdingOf({ grade: "4" }, { factorsByGrade: { 4: 1500 } }).credit).toMatchObject({ factor: 1500, notch: 12 });
  const { ratingFactors } = poolOf([]).settings.tables;
  expect(measure([{ cfr: "B2" }], { tables: { ratingFactors: { ...ratingFactors, B2: 3000 } } }).warf).toBe(3000);
});

describe("RiskCalc", () => {
  const amongRated = (loan) => poolOf([loan, ...copies(99, { cfr: "B2" })]).performing[0];

  test.each([
    [STRONG, 2720],
    [{ ...STRONG, debt_to_ebitda: 3 }, 3490],
    [{ ...STRONG, total_assets: 2e8 }, 3490],
    [{ ...STRONG, riskcalc_rating: "Ba3" }, 3490],
    [{ riskcalc_rating: "Ca" }, 4770],
    [{ ...STRONG, debt_to_ebitda: 9 }, 8070],
    [{ ...STRONG, country: "DE" }, 8070],
    [{ ...STRONG, industry: 3 }, 8070],
    [{ ...STRONG, quality_of_earnings_since: "2024-07-01" }, 8070],
    [{ ...STRONG, riskcalc_date: "2024-12-01" }, 2720],
    [{ ...STRONG, riskcalc_date: "2024-12-01", par: 400 }, 3490],
  ])("%j has factor %d", (loan, factor) => {
    expect(amongRated(loan).credit.factor).toBe(factor);
  });

  test("recovers 50% on a first lien and 25% otherwise", () => {
    expect([STRONG, { ...STRONG, lien: "second lien" }].map((loan) => amongRated(loan).recovery.rate)).toEqual([
      0.5, 0.25,
    ]);
  });

  test("par over 20% counts as Caa3", () => {
    const loans = [...copies(25, STRONG), ...copies(75, { cfr: "B2" })];
    expect(measure(loans).warf).toBeCloseTo(0.95 * 2720 + 0.05 * 8070, 8);
    expect(codes(poolOf(loans))).toContain("riskcalc-over-limit");
  });
});

test.each([
  ["a first lien rated like its obligor", { cfr: "B2", facility_rating: "B2" }, 0.45],
  ["a review, which is ignored", { cfr: "B2", facility_rating: "B2", watch: "down" }, 0.45],
  [
    "a trustee's review, which is undone",
    { default_probability_rating: "B3", facility_rating: "B2", watch: "down" },
    0.45,
  ],
  ["an unrated first lien, CFR plus one", { cfr: "B2" }, 0.5],
  ["an unrated first lien, unsecured plus two", { senior_unsecured_rating: "B2" }, 0.6],
  ["a rated second lien, in Table 2", { cfr: "B2", facility_rating: "B2", lien: "second lien" }, 0.35],
  ["a second lien with no CFR, in Table 3", { senior_unsecured_rating: "B2", facility_rating: "B2", lien: "2L" }, 0.3],
  ["an unrated second lien, CFR less one", { cfr: "B2", lien: "second lien" }, 0.25],
  ["a last-out loan, in Table 2", { cfr: "B2", facility_rating: "B1", lien: "FLLO" }, 0.45],
  ["a secured bond, in Table 2", { cfr: "B2", facility_rating: "B2", asset_type: "bond" }, 0.35],
  ["subordinated debt plus one", { credit_estimate: "B3", subordinated_rating: "Caa1", lien: "unsecured" }, 0.3],
  ["an unrated obligor", {}, 0.45],
  ["a DIP loan", { dip: true, facility_rating: "B3" }, 0.5],
  ["the tape", { cfr: "B2", recovery: "42%" }, 0.42],
])("the Aaa recovery of %s", (_, loan, rate) => {
  expect(holdingOf(loan).recovery.rate).toBe(rate);
});

test("recovery at A2 follows each loan's own column, or lies between two", () => {
  const pool = poolOf([{ cfr: "B2", facility_rating: "B2" }, { cfr: "B2", recovery: 0.475 }, SF]);
  const rates = pool.performing.map(({ recovery }) => recoveryAt(recovery, 6, pool.settings.tables));
  expect(rates).toEqual([0.5, expect.closeTo(0.525, 12), 0.25]);
  expect(poolRecoveryAt(pool, 6)).toBeCloseTo(0.425, 12);
});

test.each([
  [{ cfr: "Ca" }, true],
  [{ cfr: "B2", default_date: "2025-12-01" }, true],
  [{ cfr: "B2", default_date: "2025-12-01", defaulted: false }, true],
  [{ cfr: "Caa2", facility_rating: "Ca", lien: "second lien" }, false],
  [{ facility_rating: "C", lien: "second lien" }, true],
  [{ sp_rating: "D" }, true],
  [{ pd: 0.02, days_past_due: 0 }, false],
  [{ pd: 0.02, days_past_due: 1 }, true],
  [{ current_pay: true, cfr: "Ca", facility_rating: "B3" }, false],
  [{ current_pay: true, facility_rating: "Caa1", price: 0.8 }, false],
  [{ current_pay: true, facility_rating: "Caa2", price: 0.84 }, true],
  [{ current_pay: true, facility_rating: "Caa2", price: 0.85 }, false],
  [{ current_pay: true, facility_rating: "Caa3", price: 0.99 }, true],
])("%j defaulted: %s", (loan, defaulted) => {
  expect(measure([loan]).defaultedPar).toBe(defaulted ? 100 : 0);
});

test("a defaulted loan is carried at the lower of recovery and price", () => {
  const loan = { cfr: "Ca", facility_rating: "Ca" };
  const { defaulted } = poolOf([{ ...loan, price: 0.3 }, { ...loan, price: 0.7 }, loan]);
  expect(defaulted.map(({ carryingRate }) => carryingRate)).toEqual([0.3, 0.45, 0.45]);
});

test("a rated second lien stands for senior secured debt where no first lien is rated", () => {
  const second = { obligor: "A", lien: "second lien" };
  // B3 less a notch is Caa1. One notch above it, in Table 3, recovers 35%.
  expect(holdingOf({ ...second, facility_rating: "B3" })).toMatchObject({
    credit: { factor: 4770 },
    recovery: { rate: 0.35 },
  });
  expect(holdingOf({ ...second, facility_rating: "Caa3" }).credit.factor).toBe(8070);
  const both = poolOf([
    { ...second, facility_rating: "Caa1" },
    { obligor: "A", facility_rating: "B1" },
  ]);
  expect(both.performing.map(({ credit }) => credit.factor)).toEqual([2720, 2720]);
});

describe("plain ratings", () => {
  const plain = { unrated: "other-agencies", plainRatings: true };

  test.each([
    ["a review for upgrade earns nothing", { cfr: "B2", watch: "up" }, 2720],
    ["nor does one that the trustee applied", { default_probability_rating: "B1", watch: "up" }, 2720],
    ["a review for downgrade costs one notch", { cfr: "B2", watch: "down" }, 3490],
    ["and only one if the trustee applied it", { default_probability_rating: "B3", watch: "down" }, 3490],
    ["on another agency's rating too", { sp_rating: "B", watch: "down" }, 3490],
    ["structured finance has its rating's own factor", SF, 1350],
    ["rated subordinated debt is not unrated", { lien: "subordinated", facility_rating: "Caa3" }, 8070],
  ])("%s", (_, loan, factor) => {
    expect(holdingOf(loan, plain).credit.factor).toBe(factor);
  });

  test("warn of another agency's default and of an unhedged currency", () => {
    const warned = (loan) => codes(poolOf([{ cfr: "B2", ...loan }], { ...plain, currency: "USD" }));
    expect(warned({ sp_rating: "SD" })).toContain("defaulted-elsewhere");
    expect(warned({ currency: "EUR", fx_rate: 1.1 })).toContain("unhedged-currency");
    expect(warned({ currency: "EUR", fx_rate: 1.1, hedged: true, sp_rating: "CCC-" })).toEqual(warned({}));
  });
});

// A blank on the tape never improves the pool in silence.
import { expect, test } from "vitest";
import { ocHaircuts } from "../src/index.js";
import { codes, copies, holdingOf, measure, poolOf } from "./pool.js";

test("a PD of zero is no PD", () => {
  expect(holdingOf({ pd: 0 }).credit).toMatchObject({ source: "unrated", factor: 8070 });
});

test("a trustee's rating serves the obligor's other rows", () => {
  const loans = [{ default_probability_rating: "Caa1" }, { facility_rating: "B1" }];
  expect(measure(loans.map((loan) => ({ ...loan, obligor: "A" }))).warf).toBe(4770);
});

test("Formula 15-1 applies whichever column rates structured finance", () => {
  const tranche = { asset_type: "structured finance", recovery: 0.75 };
  const loans = [{ default_probability_rating: "Ba2" }, { sp_rating: "BB" }].map((loan) => ({ ...tranche, ...loan }));
  for (const { credit } of poolOf(loans, { unrated: "other-agencies" }).performing)
    expect(credit.factor).toBeCloseTo((1350 * 0.55) / 0.25, 8);
  expect(measure(loans, { unrated: "other-agencies", plainRatings: true }).warf).toBe(1350);
});

test("junior debt recovers no more for want of a CFR (Table 3)", () => {
  expect(holdingOf({ default_probability_rating: "B2", lien: "second lien" }).recovery.rate).toBe(0.25);
  const subordinated = { sp_rating: "B", facility_rating: "Caa1", lien: "subordinated" };
  expect(holdingOf(subordinated, { unrated: "other-agencies" }).recovery.rate).toBe(0.15);
});

test("a blank industry or country adds no diversity", () => {
  // Three equal obligors score 2 in one group, and 2.5 in two. Six score 3, and 4 in two groups of three.
  const utilities = [...copies(3, { industry: 29, country: "US" }), ...copies(3, { industry: 29 })];
  expect(measure(utilities).diversity).toBe(3);
  expect(measure([...copies(3, { industry: 1 }), ...copies(3, {})]).diversity).toBe(3);
  const lots = ["A", "B", "C"].flatMap((obligor) => [
    { obligor, industry: 1, par: 40 },
    { obligor, par: 60 },
  ]);
  expect(measure([...copies(3, { industry: 1 }), ...lots]).diversity).toBe(3);
});

test("an obligor with negative earnings does not qualify for RiskCalc", () => {
  expect(holdingOf({ riskcalc_rating: "B2", debt_to_ebitda: -4 }).credit.source).toBe("unrated");
});

test.each([
  [{}, true, false],
  [{ lien: "subordinated" }, true, false],
  [{ lien: "first lien" }, false, true],
  [{ defaulted: false }, false, true],
  [{ dip: true }, false, false],
  [{ current_pay: true }, false, false],
  [{ obligor: "An affiliate" }, false, false],
])("beside a defaulted second lien, %j has defaulted: %s (section 4.2.3.1)", (other, defaulted, warned) => {
  const loan = { obligor: "A", group: "G", cfr: "B2", facility_rating: "B2", lien: "second lien" };
  const pool = poolOf([
    { ...loan, defaulted: true },
    { ...loan, ...other },
  ]);
  expect(pool.defaulted).toHaveLength(defaulted ? 2 : 1);
  expect(codes(pool).includes("obligor-in-default")).toBe(warned);
});

const RISKCALC = { riskcalc_rating: "B2", riskcalc_date: "2025-01-15", country: "US", industry: 1, debt_to_ebitda: 5 };

test.each([
  ["riskcalc-unchecked", RISKCALC, { debt_to_ebitda: undefined }],
  ["riskcalc-stale", RISKCALC, { riskcalc_date: "2025-01-14" }],
  ["unpriced-default", { defaulted: true, price: 0.3 }, { price: undefined }],
  ["unpriced-discount", { deep_discount: true, purchase_price: 0.7 }, { purchase_price: undefined }],
  ["no-currency", { currency: "GBP", fx_rate: 1.2 }, { currency: undefined }],
])("%s is warned of", (code, sound, change) => {
  const warns = (loan) => codes(poolOf([loan], { currency: "USD" })).includes(code);
  expect([warns(sound), warns({ ...sound, ...change })]).toEqual([false, true]);
});

test("a Caa loan with no price is warned of even when priced ones fill the excess", () => {
  const caa = { cfr: "Caa1", facility_rating: "Caa1" };
  const pool = poolOf([caa, { ...caa, price: 0.99 }]);
  expect(codes(ocHaircuts(pool, { caaLimit: 0.75 }))).toEqual(["unpriced-caa"]);
  expect(codes(ocHaircuts(pool, { caaLimit: 1 }))).toEqual([]);
});

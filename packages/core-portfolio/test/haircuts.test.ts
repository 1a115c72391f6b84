import { expect, test } from "vitest";
import { ocHaircuts } from "../src/index.js";
import { codes, poolOf } from "./pool.js";

const haircuts = (loans, terms = {}) => ocHaircuts(poolOf([{ cfr: "B1", par: 10_000 }, ...loans]), terms);
const caa = { cfr: "Caa1", facility_rating: "Caa1" };

test.each([
  [{ facility_rating: "B3", purchase_price: 0.8 }, 0],
  [{ facility_rating: "B3", purchase_price: 0.79 }, 21],
  [{ ...caa, purchase_price: 0.84 }, 16],
  [{ ...caa, purchase_price: 0.84, asset_type: "bond" }, 0],
  [{ facility_rating: "B3", purchase_price: 0.74, asset_type: "bond" }, 26],
  [{ facility_rating: "B3", purchase_price: 0.7, price: 0.91 }, 0],
  [{ facility_rating: "B3", purchase_price: 0.7, price: 0.91, deep_discount: true }, 30],
  [{ facility_rating: "B3", purchase_price: 0.7, deep_discount: false }, 0],
])("the deep-discount haircut of %j is %d", (loan, amount) => {
  expect(haircuts([loan]).total).toBeCloseTo(amount, 9);
});

test("the excess Caa is the cheapest par", () => {
  // 7.5% of 11,000 is 825, so 175 is excess: all 100 at 60, and 75 at 80.
  const loans = [
    { ...caa, par: 600, price: 0.95 },
    { ...caa, par: 300, price: 0.8 },
    { ...caa, price: 0.6 },
  ];
  expect(haircuts(loans).excessCaa).toBeCloseTo(40 + 15, 9);
  expect(haircuts(loans, { principalCash: 1000 }).excessCaa).toBeCloseTo(40, 9);
  expect(haircuts(loans, { caaLimit: 0.1 }).total).toBe(0);
});

test("par that is both a deep discount and excess Caa takes the larger haircut once", () => {
  expect(haircuts([{ ...caa, purchase_price: 0.7, price: 0.6 }], { caaLimit: 0 }).total).toBeCloseTo(40, 9);
  expect(haircuts([{ ...caa, purchase_price: 0.7, price: 0.8 }], { caaLimit: 0 }).total).toBeCloseTo(30, 9);
});

test("Caa may go by the obligor's rating", () => {
  const loans = [{ cfr: "Caa1", facility_rating: "B3", price: 0.9 }];
  expect(haircuts(loans, { caaLimit: 0 }).total).toBe(0);
  expect(haircuts(loans, { caaLimit: 0, caaBy: "obligor" }).total).toBeCloseTo(10, 9);
});

test("excess Caa with no price is warned of", () => {
  expect(codes(haircuts([caa], { caaLimit: 0 }))).toEqual(["unpriced-caa"]);
});

test.each([
  ["B2", "2025-10-16", 4, 0],
  ["B2", "2025-10-15", 4, 55],
  ["B2", "2025-07-15", 1, 55],
  ["Baa3", "2025-07-16", 4, 0],
  ["Baa3", "2025-07-15", 4, 55],
  ["Baa3", "2025-07-15", 2, 0],
])("%s paying in kind since %s, %d times a year, loses %d", (cfr, pik_since, payments_per_year, amount) => {
  expect(haircuts([{ cfr, facility_rating: cfr, pik_since, payments_per_year }]).payingInKind).toBeCloseTo(amount, 9);
});

import { defaultRateOfRating, LEVELS } from "@clo-ratings/tables-moodys";
import { expect, test } from "vitest";
import { benchmarkBonds, benchmarkLoss } from "../src/instruments/benchmark-bond.js";

const termsOf = (rating) => ({
  paymentsPerYear: 4,
  riskFree: (period) => (0.03 + 0.0005 * period) / 4,
  cumulativeDefaults: (years) => defaultRateOfRating(rating, years),
  recovery: 0.45,
});

function bondOf(terms, periods) {
  let count = 0;
  for (const bond of benchmarkBonds(terms)) if (++count === periods) return bond;
}

test.each(["Aaa", "Baa3", "B2", "Caa3"])("the %s bond prices at par, taken default date by default date", (rating) => {
  const terms = termsOf(rating);
  const { spread } = bondOf(terms, 28);
  let [price, coupons, discount] = [0, 0, 1];
  for (let period = 0; period < 28; period++) {
    discount /= 1 + terms.riskFree(period);
    const defaults = terms.cumulativeDefaults((period + 1) / 4) - terms.cumulativeDefaults(period / 4);
    price += defaults * (coupons + 0.45 * discount);
    coupons += (terms.riskFree(period) + spread) * discount;
  }
  price += (1 - terms.cumulativeDefaults(7)) * (coupons + discount);
  expect(price).toBeCloseTo(1, 12);
});

test("a one-year bond, by hand", () => {
  // 0.9 (1.05 + s) + 0.1 x 0.45 = 1.05, so the promise is 1.005 / 0.9 against 1.05.
  const terms = {
    paymentsPerYear: 1,
    riskFree: () => 0.05,
    cumulativeDefaults: (years) => Math.min(1, 0.1 * years),
    recovery: 0.45,
  };
  const loss = 1 - 1.05 / (1.005 / 0.9);
  expect(bondOf(terms, 1).spread).toBeCloseTo(1.005 / 0.9 - 1.05, 14);
  expect(benchmarkLoss(terms, 1)).toBeCloseTo(loss, 14);
  expect(benchmarkLoss(terms, 0.5)).toBeCloseTo(loss / 2, 14);
});

test("benchmarks rise down the scale", () => {
  const losses = LEVELS.map((rating) => benchmarkLoss(termsOf(rating), 6.23));
  expect(losses).toEqual(losses.toSorted((a, b) => a - b));
  expect(losses.at(-1)).toBeLessThan(1);
});

import { createEngine } from "@clo-ratings/waterfall";
import fc from "fast-check";
import { expect, test } from "vitest";
import { binomialOutcomes, expectedLosses, lossAtCoupon, lossAtRiskFree, lossGrid, staysBelow } from "../src/index.js";

// One year, in which the index earns 5%. The pool of 100 earns nothing.
const structure = {
  dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2027-01-15" },
  paymentsPerYear: 1,
  rates: { forward: (0.05 * 360) / 365 },
  tranches: [
    { name: "A", balance: 80, coupon: 0.1 },
    { name: "Equity", balance: 20, equity: true },
  ],
};
const engine = createEngine(structure, { par: 100, was: 0, fixedRate: 1, wac: 0 });
const recovering = (rate, weight) => ({ weight, timing: [1], scenario: { recoveries: [{ rate, lag: 0 }] } });
const cases = [recovering(0, 0.25), recovering(0.5, 0.75)];

test("losses at the coupon are weighed by outcome and by case", () => {
  // A is owed 88. With no recovery it gets 50 or 0; with half, 75 or 50.
  const byCase = [(0.18 * 38 + 0.01 * 88) / 88, (0.18 * 13 + 0.01 * 38) / 88];
  expect(expectedLosses(lossGrid(engine, cases, lossAtCoupon(structure)), binomialOutcomes(2, 0.1))).toEqual([
    {
      value: expect.closeTo(0.25 * byCase[0] + 0.75 * byCase[1], 14),
      byCase: byCase.map((loss) => expect.closeTo(loss, 14)),
    },
  ]);
});

test("at the risk-free rate, a note that earns its spread has no loss and no gain", () => {
  const rows = lossGrid(engine, [recovering(0.5, 1)], lossAtRiskFree(structure)).rows(binomialOutcomes(2, 0.1));
  expect(rows.map(({ mean }) => mean[0])).toEqual(
    [0, 1 - 75 / 1.05 / 80, 1 - 50 / 1.05 / 80].map((loss) => expect.closeTo(loss, 14)),
  );
});

test("a default rate is run once, whatever the probability or diversity", () => {
  let runs = 0;
  const grid = lossGrid(engine, cases, { columns: 1, read: () => runs++ });
  for (const outcomes of [binomialOutcomes(4, 0.3), binomialOutcomes(4, 0.6), binomialOutcomes(2, 0.5)])
    expectedLosses(grid, outcomes);
  expect(runs).toBe(5 * cases.length);
});

test("the early answer is the full one", () => {
  const grid = lossGrid(engine, cases, lossAtCoupon(structure));
  const factor = fc.constantFrom(0.01, 0.9, 0.999999, 1.000001, 1.1, 100);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 120 }),
      fc.double({ min: 0.01, max: 1, noNaN: true }),
      factor,
      (diversity, probability, times) => {
        const outcomes = binomialOutcomes(diversity, probability);
        const [{ value }] = expectedLosses(grid, outcomes);
        expect(staysBelow(grid, outcomes, 0, value * times)).toBe(value < value * times);
      },
    ),
    { seed: 1 },
  );
});

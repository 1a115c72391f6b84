import { expect, test } from "vitest";
import { binomialOutcomes, binomialWeights, defaultQuantile } from "../src/binomial.js";

/** C(n, j) a^j b^(n-j) / (a+b)^n in whole numbers, to 300 decimal places. */
function exactWeight(n, j, a, b) {
  let ways = 1n;
  for (let taken = 0; taken < j; taken++) ways = (ways * BigInt(n - taken)) / BigInt(taken + 1);
  const scaled = (ways * a ** BigInt(j) * b ** BigInt(n - j) * 10n ** 300n) / (a + b) ** BigInt(n);
  return Number(`${scaled}e-300`);
}

test.each([
  [2265n, 7735n],
  [1n, 9999n],
  [999n, 1n],
])("weights at a diversity of 500 match exact arithmetic at odds of %d to %d", (a, b) => {
  const weights = binomialWeights(500, Number(a) / Number(a + b));
  for (const [j, weight] of weights.entries()) {
    const exact = exactWeight(500, j, a, b);
    if (exact > 1e-280) expect(Math.abs(weight / exact - 1)).toBeLessThan(1e-11);
    else expect(weight).toBeLessThan(1e-279);
  }
});

test("certain outcomes take all the weight", () => {
  expect([...binomialWeights(3, 0)]).toEqual([1, 0, 0, 0]);
  expect([...binomialWeights(3, 1)]).toEqual([0, 0, 0, 1]);
});

test.each([
  [2.5, 0.1],
  [10, 1.1],
  [10, Number.NaN],
])("%d assets at a probability of %d are refused", (n, probability) => {
  expect(() => binomialWeights(n, probability)).toThrow(RangeError);
});

// Four fair coins: more than 0, 1, 2 and 3 heads come up 15, 11, 5 and 1 times in 16.
test.each([
  [0.01, 1],
  [1 / 16, 0.75],
  [0.3, 0.75],
  [0.32, 0.5],
  [0.95, 0],
  [1, 0],
])("the default rate exceeded with probability %d is %d", (tail, rate) => {
  expect(defaultQuantile(binomialOutcomes(4, 0.5), tail)).toBe(rate);
});

import { expect, test } from "vitest";
import {
  defaultRateOfRating,
  defaultRateOfWarf,
  factorOfDefaultRate,
  firstLienRecoveries,
  liquidationValueOf,
  recoveryGrossUp,
  recoveryOfAaaRate,
  recoveryOfNotches,
  spikeTimings,
} from "../src/index.js";

test.each([
  ["the example of section 2.2.1.1", 2720, 6, 0.2265],
  ["midway between B2 and B3", 3105, 6, (0.2265 + 0.292) / 2],
  ["midway between years", 2720, 5.5, (0.2071 + 0.2265) / 2],
  ["within the first year", 2720, 0.25, 0.0716 / 4],
  ["beyond ten years", 2720, 12, 0.272 + 2 * (0.272 - 0.2622)],
  ["midway between Caa3 and default", 9035, 1, (0.509902 + 1) / 2],
  ["past the end of the scale", 13_000, 1, 1],
])("default rate of a WARF: %s", (_, warf, years, rate) => {
  expect(defaultRateOfWarf(warf, years)).toBeCloseTo(rate, 12);
});

test("no default rate exceeds 1", () => {
  expect(defaultRateOfRating("Caa3", 40)).toBe(1);
  expect(defaultRateOfRating("Ca", 0.1)).toBe(1);
});

test.each([
  [0.0716, 2720],
  [(0.0716 + 0.1162) / 2, 3105],
  [0, 1],
  [1, 10_000],
])("a one-year default rate of %d has the factor %d", (rate, factor) => {
  expect(factorOfDefaultRate(rate, 1)).toBeCloseTo(factor, 8);
});

test("recoveries by notches stop at the end columns", () => {
  expect([-7, 0, 5].map((notches) => recoveryOfNotches("A2", notches, firstLienRecoveries.data))).toEqual([
    0.22, 0.5, 0.65,
  ]);
});

test.each([
  [0.475, 0.525],
  [0.7, 0.75],
  [0.1, 0.11],
  [0.99, 1],
])("a Aaa recovery of %d is %d at A2", (aaa, rate) => {
  expect(recoveryOfAaaRate("A2", aaa, firstLienRecoveries.data)).toBeCloseTo(rate, 12);
});

test("the gross-up starts at a lag of a year and stops at footnote 24's cap", () => {
  expect([0.75, 1, 1.5, 3].map((lag) => recoveryGrossUp(lag))).toEqual([1, 1.0175 ** 4, 1.0175 ** 6, 1.0175 ** 6]);
});

test("Exhibit 3's bands include their upper ends", () => {
  expect([0.5, 0.51, 2, 2.01].map((years) => liquidationValueOf("loan", years))).toEqual([0.9, 0.8, 0.7, 0.5]);
});

test("default timings are cut to a short life and reweighted", () => {
  expect(spikeTimings(7, 13)[1].shares).toEqual([0.1, 0.5, 0.1, 0.1, 0.1, 0.1]);
  expect(spikeTimings(3.4, 8).at(-1).weight).toBeCloseTo(1 / 9, 14);
  expect(spikeTimings(3.4, 3.9).map(({ shares }) => shares[0])).toEqual([0.5, 0.25, 0.25]);
  expect(spikeTimings(0.2, 0.5)).toEqual([{ spikeYear: 1, shares: [1], weight: 1 }]);
});

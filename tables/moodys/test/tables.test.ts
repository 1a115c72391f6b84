import { describe, expect, test } from "vitest";
import * as moodys from "../src/index.js";

const { LEVELS, RATINGS } = moodys;
const ascending = (values) => expect(values).toEqual(values.toSorted((a, b) => a - b));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const tables = Object.values(moodys).filter((value) => typeof value === "object" && "data" in value);

test.each(tables)("$name names its source, and says why if it is not as published", (table) => {
  expect(table.source).toMatch(/Moody's/);
  if (table.basis !== "published") expect(table.note).toBeTruthy();
});

describe("idealised default rates", () => {
  const rates = moodys.idealisedDefaultRates.data;

  test.each(LEVELS)("%s rises with time to its rating factor at ten years (footnote 6)", (level) => {
    expect(rates[level]).toHaveLength(10);
    ascending(rates[level]);
    expect(rates[level][9] * 10_000).toBeCloseTo(moodys.ratingFactors.data[level], 8);
  });

  test("rise down the scale in every year", () => {
    for (let year = 0; year < 10; year++) ascending(LEVELS.map((level) => rates[level][year]));
  });
});

test("default stresses fall from 1.95 to 1 down the scale", () => {
  const stresses = RATINGS.map((rating) => moodys.defaultStresses.data[rating]);
  ascending(stresses.toReversed());
  expect([stresses[0], stresses.at(-1)]).toEqual([1.95, 1]);
});

test("recoveries rise down the scale, across the columns and with security", () => {
  const bySecurity = [moodys.unsecuredRecoveries, moodys.otherSecuredRecoveries, moodys.firstLienRecoveries];
  for (const column of moodys.RECOVERY_COLUMNS.keys()) {
    for (const { data } of bySecurity) ascending(RATINGS.map((rating) => data[rating][column]));
    for (const rating of RATINGS) ascending(bySecurity.map(({ data }) => data[rating][column]));
  }
  for (const { data } of bySecurity) for (const rating of RATINGS) ascending(data[rating]);
  expect(moodys.firstLienRecoveries.data.C).toEqual([0.267, 0.4, 0.55, 0.6, 0.65, 0.75]);
});

test("the diversity table runs from nothing to a score of 5 at 19.95 units", () => {
  const steps = moodys.industryDiversity.data;
  ascending(steps.map(({ score }) => score));
  expect(steps).toContainEqual({ units: 0.95, score: 1 });
  expect(steps).toContainEqual({ units: 5.05, score: 2.7 });
  expect([steps[0], steps.at(-1)]).toEqual([
    { units: 0, score: 0 },
    { units: 19.95, score: 5 },
  ]);
});

test("of the 32 industries, the three utilities are local", () => {
  expect(moodys.industries.data.map(({ code }) => code)).toEqual(Array.from({ length: 32 }, (_, index) => index + 1));
  expect(moodys.industries.data.filter(({ local }) => local).map(({ code }) => code)).toEqual([29, 30, 31]);
  expect(moodys.regions.data).toMatchObject({ GERMANY: 1, "UNITED STATES": 2, JAPAN: 3, GLOBAL: 4 });
});

test("the scenario weights sum to 1", () => {
  expect(sum(moodys.defaultTiming.data.weights)).toBeCloseTo(1, 14);
  expect(sum(moodys.rateScenarios.data.map(({ weight }) => weight))).toBeCloseTo(1, 14);
});

test("country haircuts rise with the bucket, the target and the country's risk", () => {
  const { bands } = moodys.countryCeilingHaircuts.data;
  const targets = ["Ba", "Baa", "A", "Aa", "Aaa"];
  for (const column of [0, 1, 2]) {
    const cell = (band, target) => band.haircuts[target]?.[column] ?? 0;
    for (const band of bands) ascending(targets.map((target) => cell(band, target)));
    for (const target of targets) ascending(bands.map((band) => cell(band, target)));
  }
  for (const band of bands) Object.values(band.haircuts).forEach(ascending);
});

test("exchange rate volatilities are Appendix 8's historical figures times its stresses, as rounded there", () => {
  const unrounded = { "EUR/USD": 0.113 * 1.5, "GBP/USD": 0.109 * 1.5, "EUR/GBP": 0.084 * 1.8 };
  for (const [pair, volatility] of Object.entries(moodys.exchangeRateVolatilities.data)) {
    expect(Math.abs(volatility - unrounded[pair])).toBeLessThan(0.001);
  }
});

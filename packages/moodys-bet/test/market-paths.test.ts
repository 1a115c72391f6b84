import { seededNormals } from "@clo-ratings/methodology";
import { rateProcesses } from "@clo-ratings/tables-moodys";
import { expect, test } from "vitest";
import { exchangeRatePath, ratePaths } from "../src/distributions/market-paths.js";

const PATHS = 10_000;
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const covariance = (a, b) => mean(a.map((value, at) => value * b[at])) - mean(a) * mean(b);
const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));

test("interest rates have the mean, variance and correlation of Appendix 7's processes", () => {
  const starts = [
    { process: rateProcesses.data.USD, rate: 0.02 },
    { process: rateProcesses.data.GBP, rate: 0.07 },
  ];
  const normals = seededNormals(7);
  const paths = Array.from({ length: PATHS }, () => ratePaths(starts, 0.62, [0, 1 / 12, 5], normals));
  const at = (currency, date) => paths.map((path) => path[currency][date]);
  for (const [currency, { process, rate }] of starts.entries()) {
    const { alpha, beta, sigma } = process;
    const decay = Math.exp(-5 * alpha);
    const variance = (sigma ** 2 / alpha) * (rate * (decay - decay ** 2) + (beta / 2) * (1 - decay) ** 2);
    const rates = at(currency, 2);
    expect(at(currency, 0)[0]).toBe(rate);
    expect(Math.abs(mean(rates) - (beta + (rate - beta) * decay))).toBeLessThan(3 * Math.sqrt(variance / PATHS));
    expect(covariance(rates, rates) / variance).toBeCloseTo(1, 1);
    expect(Math.min(...rates)).toBeGreaterThan(0);
  }
  expect(Math.abs(correlation(at(0, 1), at(1, 1)) - 0.62)).toBeLessThan(0.02);
});

test("with no volatility a rate reverts to its mean along the exponential", () => {
  const [path] = ratePaths([{ process: { alpha: 0.2, beta: 0.04, sigma: 0 }, rate: 0.01 }], 0, [2.6], seededNormals(1));
  expect(path[0]).toBeCloseTo(0.04 - 0.03 * Math.exp(-0.52), 14);
});

test("exchange rates are lognormal with no trend and independent steps", () => {
  const normals = seededNormals(11);
  const paths = Array.from({ length: PATHS }, () => exchangeRatePath(0.17, [1, 4], normals));
  const [first, last] = [0, 1].map((date) => paths.map((path) => Math.log(path[date])));
  expect(Math.abs(mean(last.map(Math.exp)) - 1)).toBeLessThan(0.01);
  expect(Math.sqrt(covariance(last, last))).toBeCloseTo(0.34, 2);
  expect(correlation(first, last)).toBeCloseTo(0.5, 1);
});

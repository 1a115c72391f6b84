import { expect, test } from "vitest";
import * as tables from "../src/index.js";

const { CATEGORIES, commercialDeclines, correlations, idealisedDefaultRates, industries, LEVELS } = tables;

test("every table names its source", () => {
  const all = Object.values(tables).filter((value) => typeof value === "object" && "data" in value);
  expect(all).toHaveLength(7);
  for (const table of all.filter((one) => one !== tables.spanishRecoveries))
    expect(table.source).toMatch(/^DBRS Morningstar .*\(2020\), \w/);
});

test("idealised default rates rise with time and down the scale", () => {
  expect(Object.keys(idealisedDefaultRates.data)).toEqual(LEVELS);
  const rows = Object.values(idealisedDefaultRates.data);
  for (const [at, row] of rows.entries()) {
    expect(row).toHaveLength(10);
    for (const [year, rate] of row.entries()) {
      expect(rate).toBeGreaterThan(Math.max(row[year - 1] ?? 0, rows[at - 1]?.[year] ?? 0));
      expect(rate).toBeLessThan(1);
    }
  }
});

test.each([
  ["AAA", 1, 0.011],
  ["AAA", 4, 0.0699],
  ["BBB (low)", 7, 4.5053],
  ["CCC (low)", 10, 81.9442],
])("%s at %i years is %f percent", (rating, year, percent) => {
  expect(idealisedDefaultRates.data[rating][year - 1]).toBeCloseTo(percent / 100, 12);
});

test("industries are numbered 1 to 41, each with its own name", () => {
  expect(industries.data.map(({ code }) => code)).toEqual(Array.from({ length: 41 }, (_, at) => at + 1));
  expect(new Set(industries.data.map(({ name }) => name)).size).toBe(41);
  expect(industries.data[6].name).toBe("Building & development");
});

test("correlation within an industry is 2.5 times that between industries", () => {
  for (const { inter, intra } of Object.values(correlations.data)) expect(intra / inter).toBeCloseTo(2.5, 3);
});

test("commercial declines fall five points a category, with the floor ten points lower", () => {
  for (const [at, category] of CATEGORIES.entries()) {
    expect(commercialDeclines.data[category].fromPeak).toBeCloseTo(0.8 - 0.05 * at, 12);
    expect(commercialDeclines.data[category].floor).toBeCloseTo(0.7 - 0.05 * at, 12);
  }
});

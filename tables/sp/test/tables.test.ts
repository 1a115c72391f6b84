import { describe, expect, it } from "vitest";
import * as sp from "../src/index.js";

const rises = (values) => values.every((value, at) => at === 0 || value >= values[at - 1]);
const across = (rates) => sp.CATEGORIES.map((category) => rates[category]);

describe("S&P's tables", () => {
  it("has factors that rise as ratings fall", () => {
    expect(rises(sp.RATINGS.map((rating) => sp.ratingFactors.data[rating]))).toBe(true);
    expect([sp.ratingFactors.data.AAA, sp.ratingFactors.data["CCC-"]]).toEqual([13.51, 5751.1]);
  });

  it("recovers more at lower levels, and with a higher estimate", () => {
    const rows = sp.recoveriesByRating.data;
    expect(rows.map(({ estimate }) => estimate)).toEqual(Array.from({ length: 21 }, (_, at) => 100 - 5 * at));
    const byType = Object.values(sp.recoveriesByAssetType.data).flatMap(Object.values);
    for (const rates of [...rows.map((row) => row.rates), ...byType]) expect(rises(across(rates))).toBe(true);
    for (const category of sp.CATEGORIES) expect(rises(rows.map(({ rates }) => -rates[category]))).toBe(true);
  });

  it("has timing patterns that add up to one", () => {
    const patterns = Object.values(sp.defaultTiming.data).flat();
    expect(patterns).toHaveLength(8);
    for (const shares of patterns) expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 12);
  });

  it("marks as published only what was read, and says that it is second-hand", () => {
    const tables = Object.values(sp).filter((table) => table.basis);
    for (const { basis, source } of tables) expect(source.startsWith("Second-hand")).toBe(basis === "published");
    for (const table of [sp.sdrFormulaAa, sp.sdrGaps, sp.recoveryLag]) expect(table.basis).toBe("stand-in");
  });
});

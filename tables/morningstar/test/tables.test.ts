import { expect, test } from "vitest";
import { CATEGORIES, rangePosition, recoveries, targetCdrRanges } from "../src/index.js";

test("recoveries rise and target CDRs fall down the scale, and a first lien recovers more", () => {
  for (const [at, category] of CATEGORIES.slice(1).entries()) {
    const above = CATEGORIES[at]!;
    expect(recoveries.data[category].firstLien).toBeGreaterThan(recoveries.data[above].firstLien);
    expect(recoveries.data[category].secondLien).toBeGreaterThan(recoveries.data[above].secondLien);
    expect(recoveries.data[category].firstLien).toBeGreaterThan(recoveries.data[category].secondLien);
    expect(targetCdrRanges.data[category].bottom).toBeLessThan(targetCdrRanges.data[above].bottom);
  }
});

// The sample calculation's 6% is where rangePosition comes from, so it cannot confirm it.
test("the sample calculation's BBB target lies in its range, and its recovery is the table's", () => {
  const { bottom, top } = targetCdrRanges.data.BBB;
  expect([bottom < 0.06, 0.06 < top!]).toEqual([true, true]);
  expect(recoveries.data.BBB.firstLien).toBe(0.62);
});

test("the position in each range is ours, and keeps the targets in order though the ranges overlap", () => {
  expect(rangePosition.basis).toBe("interpreted");
  const targets = CATEGORIES.map((category) => {
    const { bottom, top } = targetCdrRanges.data[category];
    return bottom + rangePosition.data * ((top ?? bottom) - bottom);
  });
  expect(targets).toEqual(targets.toSorted((a, b) => b - a));
});

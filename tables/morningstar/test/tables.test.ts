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

test("the tables give the sample calculation's BBB: a 6% target and 62% recovery", () => {
  const { bottom, top } = targetCdrRanges.data.BBB;
  expect(bottom + rangePosition.data * (top! - bottom)).toBeCloseTo(0.06, 12);
  expect(recoveries.data.BBB.firstLien).toBe(0.62);
});

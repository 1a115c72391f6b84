import { countryCeilingHaircuts } from "@clo-ratings/tables-moodys";
import { expect, test } from "vitest";
import { beyondCeilingTables, ceilingHaircut } from "../src/adjustments/country-ceilings.js";

const table = countryCeilingHaircuts.data;
const exposures = (shares) => Object.entries(shares).map(([ceiling, share]) => ({ ceiling, share }));

test.each([
  ["Formula 13-1", { A3: 0.15, Baa3: 0.05 }, "Aaa", 0.045],
  ["between columns", { Ba1: 0.125 }, "Aa2", 0.035],
  ["below the first column", { Ba2: 0.04 }, "Aaa", 0.012],
  ["a ceiling of Aa3 is not in the bucket", { Aa3: 0.5, A1: 0.15 }, "A1", 0.005],
  ["a target with no row in one band", { A1: 0.1, Ba1: 0.1 }, "Baa1", 0.015],
  ["a target with no row in any", { Ba2: 0.2 }, "B1", 0],
])("%s", (_, shares, target, haircut) => {
  expect(beyondCeilingTables(exposures(shares), table)).toBeUndefined();
  expect(ceilingHaircut(exposures(shares), target, table)).toBeCloseTo(haircut, 14);
});

test("the tables stop at 20% and at Ba2", () => {
  expect(beyondCeilingTables(exposures({ A1: 0.11, Baa1: 0.1 }), table)).toMatch(/more than 20%/);
  expect(beyondCeilingTables(exposures({ Ba3: 0.01 }), table)).toMatch(/below Ba2/);
});

import { normalCdf, normalQuantile } from "@clo-ratings/formulas";
import { expect, test } from "vitest";
import { seededNormals, seededUniforms } from "../src/statistics/random.js";

// From Python's math.erfc.
test.each([
  [-8, 6.220960574271819e-16],
  [-5, 2.866515718791946e-7],
  [-3, 0.0013498980316300957],
  [-2.99, 0.0013948872354922503],
  [-1.5, 0.06680720126885809],
  [0.3, 0.6179114221889526],
  [2.2, 0.9860965524865014],
  [4, 0.9999683287581669],
])("the normal distribution at %f", (x, p) => {
  expect(normalCdf(x) / p).toBeCloseTo(1, 11);
  expect(normalQuantile(p) / x).toBeCloseTo(1, 8);
});

test("the ends of the distribution", () => {
  expect([normalQuantile(0), normalQuantile(1)]).toEqual([-Infinity, Infinity]);
  expect([normalCdf(-Infinity), normalCdf(Infinity)]).toEqual([0, 1]);
});

test("a seed repeats its draws, and another seed or stream does not", () => {
  expect(seededUniforms(7, 3)()).toBe(seededUniforms(7, 3)());
  expect(new Set([seededUniforms(7, 3)(), seededUniforms(3, 7)(), seededUniforms(7, 4)()]).size).toBe(3);
});

test("the first draws of neighbouring streams are standard normal and unrelated", () => {
  const draws = Array.from({ length: 20_000 }, (_, stream) => seededNormals(1, stream)());
  const mean = (of) => draws.reduce((sum, x, at) => sum + of(x, at), 0) / draws.length;
  expect(Math.abs(mean((x) => x))).toBeLessThan(0.025);
  expect(Math.abs(mean((x) => x * x) - 1)).toBeLessThan(0.035);
  expect(Math.abs(mean((x, at) => x * draws.at(at - 1)))).toBeLessThan(0.025);
});

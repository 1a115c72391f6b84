import fc from "fast-check";
import { expect, test } from "vitest";
import { lastPassing } from "../src/solve/boundary.js";

test("finds the boundary wherever it is, whatever the margins say", () => {
  const margins = [
    (gap) => gap,
    (gap) => gap ** 3,
    (gap) => Math.expm1(gap / 9),
    (gap) => gap / 0,
    () => Number.NaN,
    () => 1,
  ];
  const whole = (min, max) => fc.integer({ min, max });
  fc.assert(
    fc.property(
      whole(-50, 1050),
      whole(0, 1000),
      whole(1, 200),
      fc.constantFrom(...margins),
      (edge, start, stride, margin) => {
        let trials = 0;
        const trial = (at) => {
          trials += 1;
          return { passes: at <= edge, margin: margin(edge + 0.5 - at) };
        };
        expect(lastPassing(trial, { least: 0, most: 1000, start, stride })).toBe(
          edge < 0 ? undefined : Math.min(edge, 1000),
        );
        expect(trials).toBeLessThan(45);
      },
    ),
    { seed: 9, numRuns: 2000 },
  );
});

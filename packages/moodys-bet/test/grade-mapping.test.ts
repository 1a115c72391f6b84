import { expect, test } from "vitest";
import { fitGrades } from "../src/adjustments/grade-fit.js";
import { gradeMappingSchema, mapGrades } from "../src/adjustments/grade-mapping.js";
import { tablesInForce } from "../src/tables.js";

const points = (notches, counts = []) => notches.map((notch, at) => ({ notch, observations: counts[at] ?? 1 }));
const near = (values) => values.map((value) => expect.closeTo(value, 5));
const factors = (mapping) => Object.values(mapGrades(gradeMappingSchema.parse(mapping), tablesInForce({})).factors);

test.each([
  ["linear", [4, 6, 8, 10, 12]],
  ["exponential", [1, 2, 4, 8, 16]],
  ["quadratic", [3, 8, 11, 12, 11]],
])("points on a %s curve are fitted by that model", (model, notches) => {
  expect(fitGrades(points(notches))).toMatchObject({ model, notches: near(notches) });
});

test("a grade weighs as much as its sample", () => {
  // Weighted means are x = 1 and y = 7.5, and the slope is 6 / 2.
  expect(fitGrades(points([4, 8, 10], [1, 2, 1]), "linear").notches).toEqual(near([4.5, 7.5, 10.5]));
});

test("the best grade maps no better than its own percentile", () => {
  // The free line starts at 3.33. Held at 4, its slope is (1 x 1 + 2 x 6) / (1 + 4).
  expect(fitGrades(points([4, 5, 10]), "linear").notches).toEqual(near([4, 6.6, 9.2]));
});

test("default rate matching reads the idealised table at the horizon", () => {
  expect(
    factors({
      grades: [
        { grade: "a", pd: "1.56%" },
        { grade: "b", pd: "9.39%" },
      ],
    }),
  ).toEqual(near([1350, 3105]));
  expect(factors({ horizon: 6, grades: [{ grade: 1, pd: "22.65%" }] })).toEqual(near([2720]));
});

test("rating matching takes the percentile, fills a grade with no sample, and respects the bank's own pd", () => {
  const grades = [
    { grade: "a", sample: { Baa1: 2, Baa3: 1, B1: 1 } },
    { grade: "b", sample: { Baa3: 1, Ba2: 3 } },
    { grade: "c" },
    { grade: "d", sample: { B3: 8 }, pd: "26%" },
  ];
  expect(factors({ percentile: "75%", grades })).toEqual(near([610, 1350, 2220, 6500]));
});

test.each([
  [{ grades: [{ grade: 1 }] }, /too little/],
  [{ grades: [1, 2, 3].map((grade) => ({ grade, sample: { B1: 1 } })) }, /no percentile/],
  [{ grades: [{ grade: 1, pd: 0.01 }], percentile: 0.5 }, /no samples/],
  [
    {
      grades: [
        { grade: 1, pd: 0.01 },
        { grade: "1", pd: 0.02 },
      ],
    },
    /twice/,
  ],
])("a mapping that cannot be made is refused", (mapping, message) => {
  expect(() => gradeMappingSchema.parse(mapping)).toThrow(message);
});

test("a grade that its own pd lowers takes the worse grades with it", () => {
  const grades = ["Ba1", "Ba2", "Ba3"].map((rating, grade) => ({ grade, sample: { [rating]: 5 } }));
  const lowered = grades.with(1, { ...grades[1], pd: "7.16%" });
  expect(factors({ percentile: "50%", grades: lowered })).toEqual(near([940, 2720, 2720]));
});

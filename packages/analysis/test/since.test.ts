import { expect, test } from "vitest";
import { changesSince } from "../src/index.js";

const NOTCHES = { AAA: 1, AA: 3, A: 6 };

/** A result on a scale of AAA, AA and A, from each tranche's rating and cushion. */
function result(tranches: Record<string, [string | null, number | null]>, more: object = {}) {
  const levels = Object.entries(NOTCHES).map(([rating, notch]) => ({ rating, notch, value: 1, hurdle: 1 }));
  return {
    methodology: "house",
    version: "1.0.0",
    components: { engine: "1.0.0", tables: "1.0.0" },
    status: "rated",
    indicative: false,
    assumptions: [],
    tranches: Object.entries(tranches).map(([name, [rating, cushion]]) => {
      return { name, rating, notch: rating && NOTCHES[rating], cushion, levels };
    }),
    ...more,
  } as never;
}

const moves = (earlier, later) =>
  changesSince(earlier, later).flatMap(({ migrations }) =>
    migrations.map(({ tranche, change, notches }) => [tranche, change, notches]),
  );

test.each([
  [["AA", 0.1], ["A", 0.4], [["X", "downgrade", -3]]],
  [["AA", 0.4], ["AAA", 0.1], [["X", "upgrade", 2]]],
  [["A", 0.1], [null, -0.1], [["X", "downgrade", -1]]],
  [[null, -0.1], ["AA", 0.1], [["X", "upgrade", 4]]],
  [["AA", 0.1], ["AA", 0.0998], [["X", "cushion-shrank", 0]]],
  [[null, -0.1], [null, -0.2], [["X", "cushion-shrank", 0]]],
  [["AA", 0.1], ["AA", 0.09999], []],
  [["AA", 0.1], ["AA", 0.2], []],
  [["AA", 0.1], ["AA", null], []],
])("from %j to %j", (before, after, expected) => {
  expect(moves([result({ X: before as never })], [result({ X: after as never })])).toEqual(expected);
});

test("a tranche or a methodology that only one run rated is neither an upgrade nor a downgrade", () => {
  const earlier = [result({ X: ["AAA", 0.1], Y: ["A", 0.1] })];
  expect(moves(earlier, [result({ Y: ["A", 0.1], Z: ["A", 0.1] })])).toEqual([
    ["Z", "newly-rated", null],
    ["X", "no-longer-rated", null],
  ]);
  for (const later of [[], [result({}, { status: "missing-data" })]]) {
    expect(moves(earlier, later).map(([, change]) => change)).toEqual(["no-longer-rated", "no-longer-rated"]);
  }
});

test("it names each version that moved", () => {
  const later = result({}, { version: "2.0.0", components: { engine: "1.0.0", curves: "0.1.0" } });
  expect(changesSince([result({})], [later])[0]?.versions).toEqual([
    { name: "house", before: "1.0.0", after: "2.0.0" },
    { name: "curves", before: null, after: "0.1.0" },
    { name: "tables", before: "1.0.0", after: null },
  ]);
});

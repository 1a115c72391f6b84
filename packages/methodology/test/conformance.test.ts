import { expect, test } from "vitest";
import * as z from "zod";
import { sample, toy } from "../../deal/test/sample.js";
import { checkConformance } from "../src/conformance.js";

const changed = (change) => ({ ...toy, rate: (...args) => change(toy.rate(...args), ...args) });
const everyLadder = (change) =>
  changed((rating) => ({ ...rating, tranches: rating.tranches.map((t) => ({ ...t, levels: change(t.levels) })) }));

test("a sound methodology conforms", () => {
  expect(checkConformance(toy, [sample()])).toEqual([]);
});

const working = (formula, name = "B") => ({
  ...toy,
  workings: () => ({
    figures: [],
    tables: [],
    ladders: [{ name, levels: toy.scale.map(() => ({ hurdle: { formula } })) }],
  }),
});

let calls = 0;

test.each([
  [/another result/, changed((rating) => ({ ...rating, warnings: [{ code: "call", message: `${calls++}` }] }))],
  [/changes the deal/, changed((rating, deal) => Object.assign(deal, { name: "Changed" }) && rating)],
  [/throws.*NaN/, everyLadder((levels) => levels.map((level) => ({ ...level, value: Number.NaN })))],
  [/survives is Infinity/, everyLadder((levels) => levels.map((level) => ({ ...level, survives: 1 / 0 })))],
  [/best first/, everyLadder((levels) => levels.toReversed())],
  [/passes disagrees/, everyLadder((levels) => levels.map((level) => ({ ...level, passes: true })))],
  [/lacks a basis/, changed((rating) => ({ ...rating, assumptions: [{ name: "X", value: 1, source: "ours" }] }))],
  [/not plain JSON/, changed((rating) => ({ ...rating, exhibits: new Map() }))],
  [/every note once/, changed((rating) => ({ ...rating, tranches: rating.tranches.slice(1) }))],
  [/a focus on B/, changed((rating, deal, _, { focus }) => (focus ? toy.rate(deal, { shift: 1 }, {}) : rating))],
  [/workings for B at \w+ differ/, working("123")],
  [/workings for Z are not/, working("1", "Z")],
  [/XLOOKUP is not among/, working("XLOOKUP(1,2,3)")],
  [/unknown key/, { ...toy, options: z.object({ shift: z.number().default(0) }) }],
  [/rates none/, { ...toy, applies: () => ({ status: "not-applicable", reason: "Never." }) }],
])("the suite finds %s", (expected, methodology) => {
  expect(checkConformance(methodology, [sample()]).join("\n")).toMatch(expected);
});

import { optionFaults, rateDeal, standingOf } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { sizeDeal } from "../src/index.js";
import { dealWith, first, linear, second } from "./linear.js";

const withTargets = (...targets) =>
  dealWith({ tranches: dealWith().tranches.map((note, at) => ({ ...note, target: undefined, ...targets[at] })) });
const numbered = linear("numbered", { Aaa: 0.4, Aa2: 0.3, A2: 0.2 });
const targetsUnder = (methodology, deal) => rateDeal(methodology, deal).tranches.map(({ target }) => target);

test("a methodology takes its own entry, or else the part of a split rating that is on its scale", () => {
  const deal = withTargets(
    { target: "AAA(sf)/Aa2(sf)" },
    { target: "A", targets: { first: "AA" } },
    { target: "NR / A2" },
  );
  expect(targetsUnder(first, deal)).toEqual(["AAA(sf)", "AA", "A2"]);
  expect(targetsUnder(numbered, deal)).toEqual(["Aa2(sf)", "A", "A2"]);
});

test("of two ratings on one scale, the more demanding is the target", () => {
  expect(targetsUnder(first, withTargets({ target: "AA/AAA" }))[0]).toBe("AAA");
});

test("a part that is no rating, and an id that is not installed, are faults", () => {
  expect(() => withTargets({ target: "AAA/Aa4" })).toThrow(/"AAA\/Aa4" is not a rating/);
  const [fault] = optionFaults([first], withTargets({ targets: { frist: "AAA" } }));
  expect(fault).toMatchObject({ path: ["tranches", 0, "targets", "frist"], fix: expect.stringContaining('"first"') });
});

test("a missed target shows its gap, and the shortfall at the target", () => {
  // C has 20% below it and 4% of spread, against 30% at AA: it is A, three notches down, and a fifth short.
  const result = rateDeal(first, withTargets({}, {}, { target: "AA" }));
  const { gap, level, cushion } = standingOf(result.tranches[2], result.measure);
  expect([gap, level.rating]).toEqual(["3 notches", "AA"]);
  expect(cushion).toBeCloseTo(-0.2, 9);
});

test("each class is sized under the methodologies for which it has a target", () => {
  // Debt may reach 104% less the hurdle: 69 million under the second at AAA, and 74 under the first at AA.
  const deal = withTargets({ targets: { second: "AAA" } }, { targets: { first: "AA" } });
  const { tranches, feasible, agencyCosts, warnings } = sizeDeal(deal, [first, second]);
  expect(tranches.map(({ after, status }) => [after / 1e6, status]).slice(0, 3)).toEqual([
    [69, "sized"],
    [5, "sized"],
    [10, "fixed"],
  ]);
  expect(feasible).toBe(true);
  expect(warnings).toContainEqual({ code: "junior-without-target", message: expect.stringContaining("above C has") });
  expect(agencyCosts.map(({ change }) => change.debt)).toEqual([0, 0]);
});

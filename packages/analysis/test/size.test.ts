import { readFileSync } from "node:fs";
import dbrsCdr from "@clo-ratings/dbrs-cdr";
import { parseDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import moodysBet from "@clo-ratings/moodys-bet";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyWhatIf, sizeDeal, stressDeal } from "../src/index.js";
import { dealWith, first, linear, second } from "./linear.js";

const after = ({ tranches }) => tranches.map((tranche) => tranche.after / 1e6);
const retargeted = (...targets) =>
  dealWith({ tranches: dealWith().tranches.map((t, at) => ({ ...t, target: targets[at] })) });

test("each class grows until the stricter methodology binds", () => {
  // Debt may reach 104% less the hurdle: 64, 72 and 92 million.
  const sizing = sizeDeal(dealWith(), [first, second]);
  expect(after(sizing)).toEqual([64, 8, 20, 8]);
  expect(sizing.tranches.map(({ binding }) => binding)).toEqual(["first", "second", "first", null]);
  expect(sizing.feasible).toBe(true);
  // The cushion was 100/70 - 130% = 12.857 points, and the ratio is now 100/72.
  expect(sizing.tranches[1].ocAfter).toBe(1.2603);
  // The 9% coupon is 5% over the index.
  expect(sizing.before.costOfDebt).toBeCloseTo((60 * 0.01 + 10 * 0.02 + 10 * 0.05) / 80, 12);
  expect(sizing.after.costOfDebt).toBeCloseTo((64 * 0.01 + 8 * 0.02 + 20 * 0.05) / 92, 12);
});

test("debt never grows past the collateral, whatever the equity's face amount", () => {
  const seasoned = dealWith({
    tranches: dealWith().tranches.map((t) => (t.equity ? { ...t, balance: 60e6 } : { ...t, oc: undefined })),
  });
  const lenient = { ...first, rate: (deal, ...rest) => first.rate(applyWhatIf(deal, { par: 2 }).deal, ...rest) };
  // All of the 100 million but the least equity, 0.5%.
  expect(sizeDeal(seasoned, [lenient]).after.debt).toBe(99.5e6);
});

test("under a shock, sizes and stresses are those of a deal that has the moved figure", () => {
  const deal = dealWith();
  const worse = applyWhatIf(deal, { warf: 1.1 }, { ...first, shocks: [] }).deal;
  const shock = { warf: 1.1 };
  expect(after(sizeDeal(deal, [first], { shock }))).toEqual(after(sizeDeal(worse, [first])));
  expect(after(sizeDeal(deal, [first], { shock }))).not.toEqual(after(sizeDeal(deal, [first])));
  expect(stressDeal(deal, [first], { shock }).distances).toEqual(stressDeal(worse, [first]).distances);
});

test("an agency costs what the others alone would have allowed", () => {
  const [ofFirst, ofSecond] = sizeDeal(dealWith(), [first, second]).agencyCosts;
  expect(ofFirst).toMatchObject({ methodology: "first", without: { debt: 94e6 }, change: { debt: -2e6 } });
  expect(ofSecond.change.debt).toBe(0);
  // Without the second, 2 million moves from C at 5% to B at 2%.
  expect(ofSecond.change.costOfDebt).toBeCloseTo((2 * 0.03) / 92, 12);
});

test("a class leaves room for a junior with the same target", () => {
  const sizing = sizeDeal(retargeted("AAA", "AAA", "BBB"), [first]);
  expect(after(sizing)).toEqual([63.5, 0.5, 28, 8]);
  expect(sizing.tranches[0].makesRoomFor).toBe("B");
});

test("a class with no target keeps its balance", () => {
  const sizing = sizeDeal(retargeted("AAA", undefined, "BBB"), [first]);
  expect(after(sizing)).toEqual([64, 10, 18, 8]);
  expect(sizing.tranches[1].status).toBe("fixed");
});

test("pari passu classes keep their proportions", () => {
  const tranches = [
    { name: "A-1", balance: 30e6, spread: "1%", target: "AAA" },
    { name: "A-2", balance: 10e6, coupon: "5%", pariPassuWith: "A-1", target: "AAA" },
    { name: "Equity", balance: 60e6, equity: true },
  ];
  expect(after(sizeDeal(dealWith({ tranches }), [first]))).toEqual([48, 16, 36]);
});

test("the equity is never sized away", () => {
  const sizing = sizeDeal(dealWith(), [linear("lax", { AAA: 0.4, AA: 0.3, BBB: 0.01 })]);
  expect(after(sizing)).toEqual([64, 10, 25.5, 0.5]);
  expect(sizing.tranches[2].binding).toBeNull();
});

test.each([
  ["better than its senior's", retargeted("AAA", "A", "AAA"), first, 2],
  ["beyond any subordination", dealWith(), linear("harsh", { AAA: 1.2, AA: 0.3, BBB: 0.12 }), 0],
  ["above the scale", dealWith(), linear("short", { AA: 0.3, BBB: 0.12 }), 0],
])("a target %s is impossible", (_, deal, methodology, at) => {
  const sizing = sizeDeal(deal, [methodology]);
  expect(sizing.feasible).toBe(false);
  expect(sizing.tranches.filter(({ status }) => status === "impossible")).toEqual([sizing.tranches[at]]);
  expect(sizing.tranches[at]).toMatchObject({ binding: methodology.id, after: deal.tranches[at].balance });
});

const holding = (tranche, amount, more = {}) =>
  dealWith({ instruments: [{ name: "Combo", kind: "combination", holds: [{ tranche, amount }], ...more }] });

test.each([
  // B may reach a depth of 72 million, so A gives way.
  ["a note", holding("B", 9e6), [63, 9, 20, 8]],
  // With a tenth held as well, B must be 9 ÷ 0.9.
  ["a note, beside a vertical share", holding("B", 9e6, { vertical: "10%" }), [62, 10, 20, 8]],
  ["the equity", holding("Equity", 15e6), [64, 8, 13, 15]],
])("the sized deal still covers an instrument's holding of %s", (_, deal, expected) => {
  const sizing = sizeDeal(deal, [first, second]);
  expect(after(sizing)).toEqual(expected);
  expect(sizing.warnings.map(({ code }) => code)).toEqual(["held-by-instrument"]);
  expect(parseDeal(sizing.sized).instruments).toEqual(deal.instruments);
});

test("from any opening stack, each class ends where the stricter hurdle puts it", () => {
  const thousandths = (min, max) => fc.integer({ min, max });
  const hurdles = fc.tuple(thousandths(350, 500), thousandths(220, 340), thousandths(60, 210));
  const balances = fc.tuple(thousandths(10, 700), thousandths(10, 140), thousandths(10, 140));
  const property = fc.property(hurdles, hurdles, balances, (one, other, opening) => {
    const methodologies = [one, other].map(([AAA, AA, BBB], at) =>
      linear(`m${at}`, { AAA: AAA / 1000, AA: AA / 1000, BBB: BBB / 1000 }),
    );
    const all = [...opening, 1000 - opening[0] - opening[1] - opening[2]];
    const tranches = dealWith().tranches.map((tranche, at) => ({ ...tranche, balance: all[at] * 1e5 }));
    const sizing = sizeDeal(dealWith({ tranches }), methodologies);
    const depths = one.map((hurdle, at) => (1040 - Math.max(hurdle, other[at])) * 1e5);
    expect(sizing.tranches.map((tranche) => tranche.after)).toEqual(
      [...depths, 100e6].map((depth, at) => depth - (depths[at - 1] ?? 0)),
    );
    expect(sizing.feasible).toBe(true);
  });
  fc.assert(property, { seed: 9, numRuns: 40 });
});

test("an indicative methodology counts only when asked", () => {
  const standIn = { name: "Table", value: 1, basis: "stand-in", source: "ours" };
  const indicative = { ...second, rate: (...args) => ({ ...second.rate(...args), assumptions: [standIn] }) };
  expect(after(sizeDeal(dealWith(), [first, indicative]))[1]).toBe(10);
  expect(after(sizeDeal(dealWith(), [first, indicative], { countAll: true }))[1]).toBe(8);
});

test.each(["us-reinvesting", "european-2021"])(
  "%s passes as sized, and fails if any class grows by 0.5% of par",
  (name) => {
    const deal = parseDeal(
      JSON.parse(readFileSync(new URL(`../../../examples/cases/deals/${name}.json`, import.meta.url), "utf8")),
    );
    const methodologies = [dbrsCdr, moodysBet];
    const passes = (tried) =>
      methodologies.every((each) => rateDeal(each, tried).tranches.every((note) => note.meetsTarget));
    const { sized } = sizeDeal(deal, methodologies);
    expect(passes(parseDeal(sized))).toBe(true);
    for (const { name, balance } of sized.tranches.filter(({ equity }) => !equity)) {
      expect(passes(applyWhatIf(sized, { balances: { [name]: balance + 2.5e6 } }).deal), name).toBe(false);
    }
  },
);

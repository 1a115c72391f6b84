import { complianceOf } from "@clo-ratings/compliance";
import { rateDeal } from "@clo-ratings/methodology";
import { matrix as solve } from "@clo-ratings/moodys-bet";
import { expect, test } from "vitest";
import { applyWhatIf, tradeDeal } from "../src/index.js";
import { dealWith, first, loans } from "./linear.js";

const matrix = {
  was: ["3%", "4%", "5%"],
  diversity: [30, 50],
  maxWarf: [
    [2400, 2600],
    [2800, 3200],
    [3100, 3500],
  ],
};
const modifier = { above: "43%", upTo: "46%", points: 60 };
const dates = { ...dealWith().dates, reinvestmentEnd: "2029-01-15" };

/** The pool: WARF 3000, diversity 40, WAS 4%, WARR 45%. */
const dealOn = (covenants, figures = {}) =>
  dealWith({
    dates,
    covenants: { matrix, ...covenants },
    portfolio: { summary: { ...dealWith().portfolio.summary, ...figures } },
  });
const limits = (deal) =>
  complianceOf(deal)
    .tests.filter(({ group }) => group === "quality")
    .slice(0, 3)
    .map(({ limit, passes }) => [limit, passes]);
const modelled = (deal, name) => rateDeal(first, deal).assumptions.find((one) => one.name === name).value;

test("a chosen case is interpolated along both axes", () => {
  // A quarter of the way across: 2450 and 2900. Half way down: 2675.
  expect(limits(dealOn({ minWas: "3.5%", minDiversity: 35 }))).toEqual([
    [2675, false],
    [35, true],
    [0.035, true],
  ]);
});

test("with no case chosen, the tests take the best that the pool meets, and never go off the matrix", () => {
  expect(limits(dealOn({}))).toEqual([
    [3000, true],
    [40, true],
    [0.04, true],
  ]);
  expect(limits(dealOn({ minDiversity: 30 }))[0]).toEqual([2800, false]);
  expect(limits(dealOn({}, { was: "6%", diversity: 80 }))).toEqual([
    [3500, true],
    [50, true],
    [0.05, true],
  ]);
  expect(limits(dealOn({}, { was: "2.5%" }))).toEqual([
    [2500, false],
    [40, true],
    [0.03, false],
  ]);
  const holed = { ...matrix, maxWarf: matrix.maxWarf.with(1, [2800, null]) };
  expect(limits(dealOn({ matrix: holed }))).toEqual([
    [2800, false],
    [30, true],
    [0.04, true],
  ]);
});

test("excess recovery raises the limit, up to its own cap and to maxWarf", () => {
  const limit = (warr, more = {}) => limits(dealOn({ matrix: { ...matrix, modifier }, ...more }, { warr }))[0][0];
  expect(["40%", "45%", "50%"].map((warr) => limit(warr))).toEqual([3000, 3120, 3180]);
  expect(limit("50%", { maxWarf: 3100 })).toBe(3100);
});

test("a rating models the case's limits, with only the modifier that the modelled recovery earns", () => {
  const covenants = { matrix: { ...matrix, modifier }, minWas: "4%", minDiversity: 30 };
  const on = (more, warf = 2000) => dealOn({ ...covenants, ...more }, { warf, was: "4.5%" });
  expect([modelled(on({ minWarr: "44%" }), "WARF"), modelled(on({}), "WARF"), modelled(on({}), "WAS")]).toEqual([
    2860, 2920, 0.04,
  ]);
  expect(modelled(on({ minWarr: "44%" }, 2900), "WARF")).toBe(2900);
  expect(rateDeal(first, on({})).warnings.map(({ code }) => code)).toContain("one-matrix-case");
});

test("a stress of spread does not earn a lower WARF from the matrix", () => {
  const { deal } = applyWhatIf(dealOn({}, { warf: 2000 }), { spread: -0.005 });
  expect([modelled(deal, "WARF"), modelled(deal, "WAS")]).toEqual([3000, 0.035]);
});

test("a trade that gives up spread loses the WARF that the spread allowed", () => {
  const deal = dealWith({
    portfolio: { loans },
    covenants: { matrix: { was: ["3%", "4%"], diversity: [1], maxWarf: [[2000], [3000]] } },
  });
  const [, , , sold] = deal.portfolio.loans;
  const trades = [
    { side: "sell", loan: sold },
    { side: "buy", loan: { ...sold, id: "L5", spread: 0.03 } },
  ];
  const warf = tradeDeal(deal, trades, [first]).tests.find(({ name }) => name === "WARF");
  expect(warf).toMatchObject({ limit: 2900, after: 2951, outcome: "fail" });
});

test("solved limits stand beside the indenture's, on its own axes", () => {
  const { cells } = solve(dealOn({ matrix: { was: ["4%"], diversity: [30, 40], maxWarf: [[2800, null]] }, maxWal: 5 }));
  const [plain] = solve(dealOn({ matrix: undefined, maxWal: 5 }), { was: [0.04], diversity: [30] }).cells;
  expect(cells).toMatchObject([
    { ...plain, indenture: 2800, headroom: plain.maxWarf - 2800 },
    { diversity: 40, indenture: null, headroom: null },
  ]);
});

test.each([
  [{ minWas: "2%" }, "covenants.minWas: is not a case of covenants.matrix"],
  [{ minWas: "3%", minDiversity: 60 }, "covenants.minDiversity: is not a case"],
  [{ matrix: { ...matrix, diversity: [30, 40, 50] } }, "covenants.matrix.maxWarf: does not fit"],
  [{ matrix: { ...matrix, diversity: [50, 30] } }, "covenants.matrix.diversity: is out of order"],
  [{ matrix: "matrix.csv" }, "names a file"],
])("refuses %j", (covenants, message) => {
  expect(() => dealOn(covenants)).toThrow(message);
});

import { parseDeal } from "@clo-ratings/deal";
import { expect, test } from "vitest";
import { matrix, matrixAxes, matrixCell, rate } from "../src/index.js";
import { caseDeal, reinvestingDeal, smallDeal } from "./deals.js";

const TARGETS = { A: "AA", B: "Baa3", C: "B2" };
const withTargets = (deal, targets = TARGETS) => ({
  ...deal,
  tranches: deal.tranches.map((tranche) => ({ ...tranche, target: targets[tranche.name] })),
});

test("the real deal's column is at or a little above its published limits", () => {
  const published = [1836, 2516, 3017, 3254, 3489, 3651, 3747];
  const separateModel = [1985, 2561, 3071, 3328, 3560, 3785, 3972];
  const was = [0.022, 0.028, 0.034, 0.04, 0.046, 0.052, 0.058];
  const { cells } = matrix(parseDeal(caseDeal("european-2021")), { was, diversity: [60] });
  for (const [at, { maxWarf }] of cells.entries()) {
    expect(maxWarf).toBeGreaterThanOrEqual(published[at]);
    expect(Math.abs(maxWarf - separateModel[at])).toBeLessThanOrEqual(20);
  }
});

test.each([
  ["static", smallDeal],
  ["reinvesting", reinvestingDeal],
])("a %s deal keeps its targets at a cell's WARF, and loses the binding one a point higher", (_, dealOf) => {
  // The cell is better than the pool in spread and diversity, so the pool's own figures must not hold it back.
  const { maxWarf, binding } = matrixCell(parseDeal(withTargets(dealOf())), { was: 0.04, diversity: 30 });
  const missing = (warf) => {
    const deal = withTargets(dealOf({}, { warf, was: 0.04, diversity: 30 }));
    const covenants = { ...deal.covenants, maxWarf: warf, minWas: 0.04, minDiversity: 30 };
    return rate({ ...deal, covenants })
      .tranches.filter(({ meetsTarget }) => !meetsTarget)
      .map(({ name }) => name);
  };
  expect(missing(maxWarf)).toEqual([]);
  expect(missing(maxWarf + 1)[0]).toBe(binding);
});

test("a matrix for an SME pool says that it is outside the text's scope", () => {
  const point = { was: [0.04], diversity: [30] };
  const deal = parseDeal(withTargets(smallDeal()));
  expect(matrix(deal, point).outOfScope).toBeUndefined();
  const { outOfScope, warnings } = matrix({ ...deal, assetClass: "sme" }, point);
  expect(outOfScope).toContain("SME");
  expect(warnings[0].code).toBe("out-of-scope");
});

test("a whole matrix has default axes, reports progress, and equals its cells solved alone", () => {
  const deal = parseDeal(withTargets(smallDeal()));
  expect(matrixAxes(deal)).toEqual({
    was: [0.029, 0.031, 0.033, 0.035, 0.037, 0.039, 0.041],
    diversity: [10, 15, 20, 25],
  });
  const progress = [];
  const { cells, indicative } = matrix(deal, { was: [0.03, 0.04], onProgress: (done) => progress.push(done) });
  expect(progress).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((done) => done / 8));
  expect(cells).toEqual(cells.map((cell) => matrixCell(deal, cell)));
  expect(indicative).toBe(false);
});

test("a target that no WARF meets, and one that every WARF meets", () => {
  const deal = (par, targets) => parseDeal(withTargets(smallDeal({}, { par }), targets));
  expect(matrixCell(deal(70e6, { C: "Aaa" }), { was: 0.03, diversity: 20 })).toMatchObject({
    maxWarf: null,
    binding: "C",
  });
  expect(matrixCell(deal(900e6, { A: "B3" }), { was: 0.03, diversity: 20 })).toMatchObject({
    maxWarf: 10_000,
    binding: null,
  });
});

test.each([
  [smallDeal(), {}, /none has a target/],
  [withTargets(smallDeal()), { was: [3.4] }, /3.4 is out of range/],
  [withTargets(smallDeal()), { diversity: [60.5] }, /whole number/],
  [withTargets(smallDeal()), { was: [] }, /0 cells/],
  [withTargets(smallDeal({}, { warr: undefined })), {}, /cannot model this deal.*WARR/],
])("what cannot be solved is refused (%#)", (deal, settings, message) => {
  expect(() => matrix(parseDeal(deal), settings)).toThrow(message);
});

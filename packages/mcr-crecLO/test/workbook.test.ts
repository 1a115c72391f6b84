import { parseDeal } from "@clo-ratings/deal";
import { calculator } from "@clo-ratings/formulas";
import { workingsOf } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { expect, test } from "vitest";
import { mcrCreClo } from "../src/index.js";
import { deal, loans, unsolved } from "./deals.js";

/** One loan in default, one behind other debt, one junior that does not say what is ahead, and one with no cash flow. */
const ODD = [
  { defaulted: true },
  { lien: "second lien", prior_charges: 2e6 },
  { lien: "second lien" },
  { ncf: undefined },
];
const pool = loans((at) => ODD[at] ?? {}, 12);
const withOptions = (options) =>
  deal({ methodologies: { "mcr-creclo": { structuralBenefit: false, ...options } } }, pool);
const [baseEnhancement, defaultProbability] = [
  { AAA: 0.4, B: 0.1 },
  { AAA: 0.7, B: 0.3 },
];

test.each([
  {},
  { values: "underwritten" },
  { baseEnhancement },
  { defaultProbability },
  { baseEnhancement, defaultProbability },
])("the formulas give the hurdles with %j", (options) => {
  expect(checkConformance(mcrCreClo, [withOptions(options)])).toEqual([]);
});

test("with no benefit of the structure, a typed input gives the hurdles of the changed deal", () => {
  const { figures, tables, ladders } = workingsOf(mcrCreClo, parseDeal(withOptions({})));
  const typed = figures.map((figure) => (figure.name === "Dispersion" ? { ...figure, value: 0.35 } : figure));
  const values = calculator(tables, typed);
  const [{ levels }] = unsolved(withOptions({}), { dispersion: 0.35 }).tranches;
  expect(ladders[0].levels.map(({ hurdle }) => values.of(hurdle))).toEqual(
    levels.map(({ hurdle }) => expect.closeTo(hurdle, 12)),
  );
});

// The laws' tests must find what is wrong, so each is given a methodology that breaks one.

import { collateralPar } from "@clo-ratings/deal";
import { scaleOf } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import * as z from "zod";
import { toy } from "../../deal/test/sample.js";
import { checkLaws } from "../src/index.js";

const scale = scaleOf([
  "AAA",
  "AA+",
  "AA",
  "AA-",
  "A+",
  "A",
  "A-",
  "BBB+",
  "BBB",
  "BBB-",
  "BB+",
  "BB",
  "BB-",
  "B+",
  "B",
]);

/** The value is a class's place in the stack, plus whatever `extra` makes of the deal. */
const plugIn = (extra = () => 0, rest = {}, collateral = collateralPar) => ({
  ...toy,
  scale,
  applies: ({ assetClass }) => ({ status: assetClass === "corporate" ? "applies" : "not-applicable", reason: "No." }),
  rate: (deal, { shift }) => ({
    tranches: ["A", "B", "C", "D"].map((name, at) => {
      const value = 0.8 - at / 8 + shift + extra(deal);
      const levels = scale.map(({ rating, notch }) => ({
        rating,
        value,
        hurdle: 1 - notch / 16,
        passes: value >= 1 - notch / 16,
      }));
      return { name, levels };
    }),
    collateral: collateral(deal),
    assumptions: [],
    warnings: [],
  }),
  ...rest,
});

const QUICK = { deals: 5, worsenings: 15, options: false };
const told = (findings) => findings.map(({ law, message }) => `${law}: ${message}`).join("\n");
const fees = ({ fees }) => 100 * fees.seniorManagement - 0.15 + 50 * fees.subordinatedManagement - 0.15;

test("a sound methodology obeys them", () => {
  expect(checkLaws(plugIn(), { deals: 3 })).toMatchObject({ deals: 3, worsenings: 12, failures: [], excused: [] });
});

test.each([
  [/1: higher fee lifts/, plugIn(fees), QUICK],
  [
    /2: (another order|splitting)/,
    plugIn(({ portfolio: { loans } }) => (loans ? loans[0].par / loans.length / 1e6 : 0)),
    QUICK,
  ],
  [/3: the modelled collateral/, plugIn(undefined, {}, (deal) => 1.2 * collateralPar(deal)), QUICK],
  [
    /5: the option unused/,
    plugIn(undefined, { options: toy.options.extend({ unused: z.boolean().optional() }) }),
    { deals: 1 },
  ],
])("they find %s", (expected, methodology, settings) => {
  expect(told(checkLaws(methodology, settings).failures)).toMatch(expected);
});

test("an exception excuses only what it causes", () => {
  const declaring = (cause) =>
    checkLaws(plugIn(fees, { laws: { exceptions: [{ name: "Ours", section: "1", cause }] } }), QUICK);
  expect(declaring("diverted-interest")).toMatchObject({
    excused: [],
    failures: expect.arrayContaining([expect.anything()]),
  });
  const confirmed = declaring((before, after) => [before, { ...after, fees: before.fees }]);
  expect(confirmed.failures).toEqual([]);
  expect(confirmed.excused[0].excusedBy).toEqual(["Ours"]);
});

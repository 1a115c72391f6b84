import { complianceOf } from "@clo-ratings/compliance";
import { parseDeal } from "@clo-ratings/deal";
import { gridCashflows } from "@clo-ratings/methodology";
import { LEVELS } from "@clo-ratings/tables-dbrs";
import { expect, test } from "vitest";
import { dbrsSmeDiversity } from "../src/index.js";
import { assumption, dealOf, equalLoans, modelFor, monthsOn, QUICK, quickly } from "./pools.js";

const at = (model, level) => model.levels[LEVELS.indexOf(level)];
const names = (model, level) => at(model, level).paths.map(({ name }) => name);
const plain = dealOf(equalLoans(40));
const breakEven = (deal, options) => quickly(deal, options).tranches[0].levels[0].value;

test("the stand-in's rise goes from 400bp to 200bp, and bites when the index is zero", () => {
  const deal = dealOf(equalLoans(40, { spread: undefined, coupon: 0.05 }), { rates: { forward: 0 } });
  const model = modelFor(deal);
  const rises = ["AAA", "AA (low)", "BBB", "B", "CCC"].map((level) => names(model, level).at(-1));
  expect(rises).toEqual(["+400bp", "+360bp", "+280bp", "+200bp", "+200bp"]);
  expect(breakEven(deal, { rateStresses: undefined })).toBe(breakEven(deal, { rateStresses: [{ shift: "4%" }] }));
  expect(breakEven(deal, { rateStresses: undefined })).toBeLessThan(breakEven(deal));
});

test("a level without stresses takes those above it, or else the stand-in's as well", () => {
  const model = modelFor(plain, { rateStresses: { AA: [{ shift: "5%" }], BB: [{ shift: "1%" }] } });
  expect(["AA (high)", "BBB", "BB (high)", "CCC"].map((level) => names(model, level))).toEqual([
    ["+500bp"],
    ["+500bp"],
    ["+100bp"],
    ["+100bp"],
  ]);
  expect(names(model, "AAA")).toEqual(["forward", "+2sd", "-2sd", "+400bp", "+500bp"]);
});

test("a whole curve rates as the deal would on that curve, and its run can be opened", () => {
  const curve = [
    { date: monthsOn(0), rate: 0.02 },
    { date: monthsOn(24), rate: 0.07 },
  ];
  const loans = equalLoans(40, { spread: undefined, coupon: 0.06 });
  const rateStresses = { AAA: [{ curve }] };
  expect(breakEven(dealOf(loans), { rateStresses })).toBe(breakEven(dealOf(loans, { rates: { forward: curve } })));
  const deal = parseDeal(dealOf(loans, { methodologies: { "dbrs-sme-diversity": { ...QUICK, rateStresses } } }));
  expect(gridCashflows(deal, dbrsSmeDiversity, { rates: "curve-AAA-1" }).scenario.rates.path[8]).toBeCloseTo(0.07, 9);
});

test("a basis stress comes off the floating loans' spread", () => {
  expect(breakEven(plain, { basisStress: "1%" })).toBeCloseTo(breakEven(dealOf(equalLoans(40, { spread: 0.02 }))), 9);
  expect(["AAA", "B"].map((level) => at(modelFor(plain), level).basis)).toEqual([0.003, 0.0015]);
});

test("unhedged currencies fall, in the pool or in a revolving pool's basket", () => {
  const loans = (hedged) =>
    equalLoans(40).map((loan, n) => (n < 10 ? { ...loan, currency: "CHF", fx_rate: 1, hedged } : loan));
  const lost = (deal, level, options) => at(modelFor(deal, options), level).lostPar;
  expect([lost(dealOf(loans(false)), "AAA"), lost(dealOf(loans(false)), "B")]).toEqual([400_000, 200_000]);
  expect(lost(dealOf(loans(true)), "AAA")).toBe(0);
  const basket = { dates: { reinvestmentEnd: monthsOn(12) }, covenants: { maxUnhedged: "50%" } };
  expect(lost(dealOf(loans(false), basket), "AAA", { currencyStress: "10%" })).toBeCloseTo(200_000, 6);
});

test("Spain's stand-in is the published 20.8% at AA and 26.1% at BB", () => {
  const model = modelFor(dealOf(equalLoans(40, { country: "ES" })));
  // AAA is two notches above AA, which is nine above BB.
  const rates = [0.208 - (2 * 0.053) / 9, 0.208, 0.208 + 0.053 / 3, 0.261, 0.261];
  expect(["AAA", "AA", "A", "BB", "CCC"].map((level) => at(model, level).rate)).toEqual(
    rates.map((rate) => expect.closeTo(rate, 9)),
  );
  const { basis, source } = assumption(model.workings, "Unsecured recovery, ES");
  expect([basis, source]).toEqual(["stand-in", expect.stringContaining("13 November 2024")]);
});

test("a table of one level follows the stand-in's shape above it, and stays flat below", () => {
  const model = modelFor(plain, { recoveries: { unsecured: { BB: "36%" } } });
  expect(["AAA", "BB", "B"].map((level) => at(model, level).rate)).toEqual(
    [0.27, 0.36, 0.36].map((rate) => expect.closeTo(rate, 9)),
  );
  expect(assumption(model.workings, "Unsecured recovery, at other levels").basis).toBe("stand-in");
});

test.each(["Set-off exposure", "Commingling exposure"])("%s that is not given is not the user's", (name) => {
  expect(assumption(modelFor(plain).workings, name).basis).toBe("interpreted");
});

test("regional limits are tested on the tape's province", () => {
  const loans = equalLoans(10).map((loan, n) => ({ ...loan, province: ["ES511", "ES512", "es511", "Madrid"][n % 4] }));
  const covenants = { maxRegion: ["50%", "25%"], maxByRegion: { ES51: "75%", madrid: "20%" } };
  const { tests } = complianceOf(parseDeal(dealOf(loans, { covenants })));
  expect(tests.map(({ level, passes }) => [Number(level.toFixed(9)), passes])).toEqual([
    [0.5, true],
    [0.3, false],
    [0.8, false],
    [0.2, true],
  ]);
});

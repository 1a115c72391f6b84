import { moodysBet } from "@clo-ratings/moodys-bet";
import { expect, test } from "vitest";
import { applyWhatIf, stressDeal } from "../src/index.js";
import { dealWith, first, loans, measures } from "./linear.js";

const reinvesting = { dates: { ...dealWith().dates, reinvestmentEnd: "2028-01-15" } };
const outcome = (deal, stress, methodology = first) =>
  stressDeal(deal, [methodology], { stresses: [{ name: "Test", ...stress }], distances: false }).stresses[0];
const moved = ({ results }, name) => results[0].moved.find((figure) => figure.name === name);

test("notch changes under the standard stresses", () => {
  // Values are 44%, 34% and 24%. WARF +15% lifts the hurdles to 46%, 34.5%, 23% and 13.8%.
  const { stresses } = stressDeal(dealWith(), [first], { distances: false });
  expect(stresses[0].results[0].tranches).toEqual([
    { name: "A", before: "AAA", after: "AA", notches: -2 },
    { name: "B", before: "AA", after: "A", notches: -3 },
    { name: "C", before: "A", after: "A", notches: 0 },
  ]);
  expect(stresses.find(({ recovery }) => recovery).results[0].affected).toBe(false);
  expect(stresses.find(({ defaults }) => defaults)).toMatchObject({
    skipped: expect.stringContaining("tape"),
    results: [],
  });
});

test("the distance to a downgrade is the first step that fails", () => {
  // A: 0.44 ÷ 0.40 is +10%; the whole 4% of spread leaves it on the hurdle; 60 ÷ 0.64 is 93.75 million of par.
  const [a] = stressDeal(dealWith(), [first], { stresses: [] }).distances;
  expect(a).toEqual({ methodology: "first", tranche: "A", rating: "AAA", warf: 0.101, spread: null, par: 0.0626 });
  const thin = dealWith({ tranches: [{ name: "A", balance: 63e6, spread: "1%" }] });
  expect(stressDeal(thin, [first], { stresses: [] }).distances[0].spread).toBe(0.0101);
});

test("a covenant does not absorb a stress", () => {
  const deal = dealWith({ ...reinvesting, covenants: { maxWarf: 3600, minWas: "3%" } });
  expect(moved(outcome(deal, { warf: 0.15 }), "WARF").after).toBeCloseTo(4140, 9);
  expect(moved(outcome(deal, { spread: -0.005 }), "WAS").after).toBeCloseTo(0.025, 12);
});

test("a plug-in that takes no shock is stressed through the deal's own figures", () => {
  const deal = dealWith({ ...reinvesting, covenants: { maxWarf: 3600 } });
  expect(moved(outcome(deal, { warf: 0.15 }, { ...first, shocks: undefined }), "WARF").after).toBeCloseTo(4140, 9);
});

test("an industry's downgrade moves the modelled WARF by the pool's own change", () => {
  // Automotive is half the pool: B3 to Caa2 on 30% and B2 to Caa1 on 20% add 903 + 410.
  const deal = dealWith({ ...reinvesting, portfolio: { loans }, covenants: { maxWarf: 5000 } });
  const largest = outcome(deal, { notches: 2 });
  expect(largest.note).toBe("Automotive, 50.00% of par");
  expect(moved(largest, "WARF").after).toBeCloseTo(6313, 9);
  expect(moved(outcome(deal, { notches: 1, industry: "retail" }), "WARF").after).toBeCloseTo(5308, 9);
  expect(() => outcome(deal, { notches: 1, industry: "Retial" })).toThrow(/"Retail"/);
});

test("an industry's downgrade says how much of it had nothing to lower", () => {
  const graded = loans.map((loan) => (loan.id === "L3" ? { ...loan, cfr: undefined, grade: "7" } : loan));
  expect(outcome(dealWith({ portfolio: { loans: graded } }), { notches: 2 }).note).toBe(
    "Automotive, 50.00% of par; 20.00% of par has only a grade, which is lowered where options map it",
  );
});

test("the largest obligors' default takes their par, even from a deal that is ramping up", () => {
  const ramping = { dates: { ...reinvesting.dates, effective: "2026-06-15" }, covenants: { targetPar: 120e6 } };
  expect(moved(outcome(dealWith({ portfolio: { loans } }), { defaults: 2 }), "Par").after).toBe(30e6);
  expect(moved(outcome(dealWith({ portfolio: { loans }, ...ramping }), { defaults: 1 }), "Par").after).toBe(80e6);
});

test("a what-if moves floating spreads only, keeps a loan's leverage and leaves the deal unchanged", () => {
  const fixed = { id: "F", par: 50e6, coupon: "7%", value: 100e6, maturity: "2030-01-15" };
  const deal = dealWith({ portfolio: { loans: [...loans, fixed] } });
  const before = structuredClone(deal);
  const changed = applyWhatIf(deal, { spread: -0.05, par: 0.9, rates: 0.01 }).deal;
  expect(measures(changed)).toMatchObject({
    par: 135e6,
    was: 0,
    wac: expect.closeTo(0.07, 12),
  });
  expect(changed.portfolio.loans.at(-1)).toMatchObject({ par: 45e6, value: 90e6 });
  expect(changed.rates.forward).toBeCloseTo(0.05, 12);
  expect(deal).toEqual(before);
});

test("a loan that a stress defaults recovers as a defaulted one does, not at its performing price", () => {
  const monitored = (change) =>
    dealWith({
      portfolio: { loans: loans.map((loan) => ({ ...loan, facility_rating: loan.cfr, price: 0.99, ...change(loan) })) },
      methodologies: { "moodys-bet": { mode: "monitoring", expectDowngrade: true } },
    });
  const recovered = (price) => {
    const deal = monitored(({ id }) => (id === "L1" ? { price } : {}));
    const rate = (given, ...rest) => seen.push(moodysBet.rate(given, ...rest)) && seen.at(-1);
    const seen = [];
    outcome(deal, { defaults: 1 }, { ...moodysBet, rate });
    return seen.at(-1).assumptions.find(({ name }) => name === "Recovery on defaulted holdings").value;
  };
  // Appendix 2 gives a first lien with no notch of difference 45%, on the 40 million of L1.
  expect([0.99, 0.7, 0.3].map(recovered)).toEqual([18e6, 18e6, 12e6]);
});

test("a move in rates keeps the spread of a floating loan that gives only its all-in coupon", () => {
  const allIn = loans.map((loan) => ({ ...loan, spread: undefined, coupon: "8%", rate_type: "floating" }));
  expect(measures(applyWhatIf(dealWith({ portfolio: { loans: allIn } }), { rates: -0.02 }).deal).was).toBeCloseTo(
    0.04,
    12,
  );
});

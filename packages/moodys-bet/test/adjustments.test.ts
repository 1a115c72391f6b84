// Each rule is checked against the plain deal to which it should amount.
import { createEngine } from "@clo-ratings/waterfall";
import { expect, test } from "vitest";
import { rate } from "../src/index.js";
import { assumed, codes, figures, loansOf, reinvestingDeal, rung, runOf, smallDeal } from "./deals.js";

const withCovenants = (covenants, changes = {}) =>
  reinvestingDeal({ covenants: { ...reinvestingDeal().covenants, ...covenants }, ...changes });
const onTape = (change, changes = {}) =>
  smallDeal({ portfolio: { loans: loansOf(20, change), fxRates: { GBP: 1, JPY: 1 } }, ...changes });

test("30% of the basket rated only by other agencies counts as Caa3", () => {
  const plain = figures(rate(withCovenants({ maxWarf: 0.97 * 2800 + 0.03 * 8070 })));
  expect(figures(rate(withCovenants({ maxUnrated: "10%" })))).toEqual(plain);
  expect(figures(rate(reinvestingDeal(), { otherAgencyBasket: "10%" }))).toEqual(plain);
});

test("a long-dated basket is sold at Exhibit 3's value, at inception only", () => {
  const deal = withCovenants({ maxLongDated: "4%" });
  expect(runOf(deal).pool).toMatchObject({ longDatedShare: 0.04, longDatedValue: 0.5 });
  expect(runOf(deal, { longDated: { share: "2%", kind: "bond", yearsAfter: 1 } }).pool).toMatchObject({
    longDatedShare: 0.02,
    longDatedValue: 0.75,
  });
  expect(runOf(deal, { mode: "monitoring" }).pool.longDatedShare).toBeUndefined();
  expect(rung(rate(deal), "C", "B1").value).toBeGreaterThan(rung(rate(reinvestingDeal()), "C", "B1").value);
});

test("unhedged loans lose their currency's haircut", () => {
  const result = rate(smallDeal(), { unhedged: { GBP: "2%", NZD: "1%" } });
  expect(figures(result)).toEqual(figures(rate(smallDeal({}, { par: 100e6 * (1 - 0.02 * 0.15 - 0.01 * 0.3) }))));
  expect(result.indicative).toBe(false);
  const tape = onTape((at) => (at < 3 ? { currency: "GBP", hedged: at === 0 } : {}));
  expect(runOf(tape).pool.par).toBeCloseTo(100e6 * (1 - 0.1 * 0.15), 4);
  expect(codes(rate(tape))).toContain("large-currency-risk");
  // A loan bears either the haircut or the simulated exchange rate: never both, and never neither.
  expect(runOf(tape, { secondPool: { currency: "GBP" } }).pool).toMatchObject({ par: 90e6, second: { par: 10e6 } });
  expect(runOf(tape, { secondPool: { currency: "GBP", share: 0 } }).pool.par).toBe(runOf(tape).pool.par);
});

test("a haircut that Moody's does not publish is a stand-in, or is asked for", () => {
  expect(rate(smallDeal({ currency: "USD" }), { unhedged: { EUR: "2%" } }).indicative).toBe(true);
  const yen = onTape((at) => (at === 0 ? { currency: "JPY" } : {}));
  expect(rate(yen)).toMatchObject({ status: "missing-data", reason: expect.stringMatching(/JPY.*unhedgedHaircuts/) });
  expect(runOf(yen, { tables: { unhedgedHaircuts: { JPY: "20%" } } }).pool.par).toBeCloseTo(99e6, 4);
});

test("country ceilings take par away level by level", () => {
  const countryCeilings = [
    { ceiling: "A3", share: "15%" },
    { ceiling: "Baa3", share: "5%" },
  ];
  const result = rate(smallDeal(), { countryCeilings });
  expect(rung(result, "B", "Aaa").value).toBeCloseTo(rung(rate(smallDeal({}, { par: 95.5e6 })), "B", "Aaa").value, 12);
  expect(rung(result, "B", "Ba1")).toEqual(rung(rate(smallDeal()), "B", "Ba1"));
  const tape = onTape((at) => (at < 3 ? { country: "IT" } : at === 3 ? { country_ceiling: "Baa3" } : {}));
  expect(runOf(tape, { countryCeilings: [{ ceiling: "A3", country: "IT" }] }).pool.par).toBeCloseTo(95.5e6, 4);
});

test("country risk beyond the tables is case by case, until the user gives a haircut", () => {
  const countryCeilings = [{ ceiling: "Baa1", share: "25%" }];
  expect(rate(smallDeal(), { countryCeilings })).toMatchObject({
    status: "missing-data",
    reason: expect.stringMatching(/case by case/),
  });
  expect(runOf(smallDeal(), { countryCeilings, countryHaircut: "8%" }).pool.par).toBeCloseTo(92e6, 4);
});

test("a run without tests is the deal that has none", () => {
  const tested = reinvestingDeal({ reinvestmentTest: { oc: "110%", divert: "50%" } });
  expect(figures(rate(tested, { reinvestmentTest: false }))).toEqual(figures(rate(reinvestingDeal())));
  expect(figures(rate(tested))).not.toEqual(figures(rate(reinvestingDeal())));
  const tranches = smallDeal().tranches.map(({ oc, ...tranche }) => tranche);
  expect(figures(rate(reinvestingDeal(), { ocTests: "never" }))).toEqual(figures(rate(reinvestingDeal({ tranches }))));
});

test("premiums on short positions are a senior expense", () => {
  const shortPositions = [
    { notional: 3e6, premium: "4%" },
    { notional: 1e6, premium: "300bp" },
  ];
  expect(figures(rate(smallDeal(), { shortPositions }))).toEqual(
    figures(rate(smallDeal({ fees: { seniorExpenses: 150_000 } }))),
  );
});

test("those premiums need a step that pays senior expenses", () => {
  const shortPositions = [{ notional: 1e6, premium: "3%" }];
  const notes = ["A", "B", "C"].flatMap((to) => [
    { pay: "interest", to },
    ...(to === "A" ? [] : [{ pay: "deferredInterest", to }]),
  ]);
  const cures = ["A", "B", "C"].map((to) => ({ pay: "cure", to }));
  const interest = [...notes, ...cures, { pay: "equity" }];
  expect(() => runOf(smallDeal({ waterfall: { interest } }), { shortPositions })).toThrow(/does not pay from interest/);
  const principal = [...["A", "B", "C"].map((to) => ({ pay: "principal", to })), { pay: "equity" }];
  expect(runOf(smallDeal({ waterfall: { principal } }), { shortPositions }).structure.fees.seniorExpenses).toBe(30_000);
});

test("undrawn notes do not make up a haircut while the deal ramps up", () => {
  const ramping = (undrawn) => {
    const deal = withCovenants({ targetPar: 100e6 });
    const [senior, ...rest] = deal.tranches;
    return { ...deal, dates: { ...deal.dates, effective: "2026-06-15" }, tranches: [{ ...senior, undrawn }, ...rest] };
  };
  const loss = (result) => rung(result, "B", "A2").value;
  expect(loss(rate(ramping(20e6), { countryHaircut: "5%" }))).toBeCloseTo(
    loss(rate(reinvestingDeal({}, { par: 95e6 }))),
    12,
  );
});

test("a long-dated basket keeps its size when the WAL falls within reinvestment", () => {
  const { structure, pool, scenario } = runOf(withCovenants({ maxLongDated: "4%", maxWal: 2 }), {}, { defaults: "0" });
  const { classes } = createEngine(structure, pool).flows(scenario);
  expect(classes.reduce((sum, { principal }) => sum + principal.at(-1), 0)).toBeCloseTo(4e6 * 0.5, 4);
});

test("a summary whose WAL outlives the notes draws a warning", () => {
  const deal = smallDeal({ dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2028-01-15" } });
  expect(codes(rate(deal))).toContain("wal-past-maturity");
});

test("the WAL and WAS can be set apart from the covenants", () => {
  const result = rate(reinvestingDeal(), { wal: 7, wasHaircut: "20bp" });
  expect(figures(result)).toEqual(figures(rate(withCovenants({ maxWal: 8, minWas: "3.2%" }))));
  expect(assumed(result, "WAL")).toMatchObject({ value: 7, basis: "user" });
  expect(codes(rate(withCovenants({ wasWithFloors: true })))).toContain("was-counts-floors");
});

test.each([
  [smallDeal(), { unhedged: { EUR: "1%" } }, /other than EUR/],
  [smallDeal(), { wasHaircut: "5%" }, /more than the modelled WAS/],
  [smallDeal(), { countryCeilings: [{ ceiling: "A1", country: "IT" }] }, /shares are needed/],
  [smallDeal(), { gradeMapping: { grades: [{ grade: 1, pd: "1%" }] } }, /no grades to map/],
  [onTape(), { longDated: { share: "1%" } }, /own maturities/],
  [onTape(), { defaultedHoldings: [] }, /only to a summary/],
])("an option that does not fit the deal is refused (%#)", (deal, options, message) => {
  expect(() => rate(deal, options)).toThrow(message);
});

test("a pool that is past its WARF covenant can still fill the basket", () => {
  const warf = (deal) => assumed(rate(deal, { otherAgencyBasket: "10%" }), "WARF").value;
  expect(warf(reinvestingDeal({}, { warf: 3300 }))).toBeCloseTo(0.97 * 3300 + 0.03 * 8070, 8);
  // One loan in twenty is already Caa3 for want of a rating, which is more than the 3%.
  const loans = loansOf(20, (at) => (at === 0 ? { cfr: undefined, facility_rating: undefined } : {}));
  expect(warf(reinvestingDeal({ portfolio: { loans } }))).toBeCloseTo(0.95 * 2720 + 0.05 * 8070, 8);
});

test("defaults during ramp-up come off the target par", () => {
  const ramping = withCovenants(
    { targetPar: 120e6 },
    { dates: { ...reinvestingDeal().dates, effective: "2026-06-15" } },
  );
  const loans = loansOf(20, (at) => ({ defaulted: at < 2 }));
  expect(runOf({ ...ramping, portfolio: { loans } }).pool.par).toBe(110e6);
  expect(runOf(ramping, { defaultedHoldings: [{ par: 10e6, price: "40%", recovery: "45%" }] }).pool.par).toBe(110e6);
});

test("no option makes the tape's other unhedged par vanish", () => {
  const tape = onTape((at) => (at < 4 ? { currency: "GBP" } : {}));
  expect(runOf(tape, { unhedged: { NZD: "1%" } }).pool.par).toBeCloseTo(100e6 * (1 - 0.2 * 0.15 - 0.01 * 0.3), 4);
  const { par, second } = runOf(tape, { secondPool: { currency: "GBP", share: "5%" } }).pool;
  expect(par + second.par).toBeCloseTo(100e6 * (1 - 0.15 * 0.15), 4);
});

test("a ceiling on one row is its whole country's, and a reinvesting deal fills that country's limit", () => {
  // Exhibit 13-1 at Aaa, for Ba1: 3% of par at a bucket of 10%, and 9% at 20%.
  const loans = loansOf(20, (at) => (at < 2 ? { country: "IT", country_ceiling: at ? undefined : "Ba1" } : {}));
  const limited = withCovenants({ maxByCountry: { Italy: "20%", France: "50%" } }, { portfolio: { loans } });
  expect(runOf({ ...limited, dates: smallDeal().dates }).pool.par).toBeCloseTo(97e6, 4);
  expect(runOf(limited).pool.par).toBeCloseTo(91e6, 4);
  expect(codes(rate(limited, { countryCeilings: [{ ceiling: "A1", share: "1%" }] }))).toContain("ceilings-below-tape");
});

test("a result says where a factor is not all that Moody's would make of the loan", () => {
  const unrated = { cfr: undefined, facility_rating: undefined };
  const result = rate(
    onTape(
      (at) =>
        [
          { ...unrated, credit_estimate: "B2" },
          { ...unrated, pd: "2%" },
        ][at] ?? {},
    ),
    { pdMapping: true },
  );
  expect(result.warnings.find(({ code }) => code === "stress-not-applied").message).toMatch(/^5.00% .* estimates/);
  expect(assumed(result, "Par rated from its PD")).toMatchObject({ value: 0.05, basis: "interpreted" });
});

test("a WAL that ends within reinvestment is questioned", () => {
  const warned = (wal) => codes(rate(reinvestingDeal(), { wal })).includes("wal-within-reinvestment");
  expect([warned(2.9), warned(3)]).toEqual([true, false]);
});

test("simulated rates say that they leave the forward curve out", () => {
  const forward = [
    { date: "2026-01-15", rate: "3%" },
    { date: "2028-01-15", rate: "8%" },
  ];
  const warned = (deal) => codes(rate(deal, { paths: { count: 60 } })).includes("forward-curve-not-simulated");
  expect([warned(smallDeal({ rates: { forward } })), warned(smallDeal())]).toEqual([true, false]);
});

test("cash that is to be reinvested bears the par haircuts too", () => {
  const portfolio = { ...smallDeal({}, { par: 60e6 }).portfolio, principalCash: 40e6 };
  const options = { countryHaircut: "10%", unhedged: { GBP: "4%" } };
  const cash = (deal) => runOf(deal, options).pool.principalCash;
  expect(cash(reinvestingDeal({ portfolio }))).toBeCloseTo(40e6 * 0.9 * (1 - 0.04 * 0.15), 4);
  expect(cash(smallDeal({ portfolio }))).toBe(40e6);
});

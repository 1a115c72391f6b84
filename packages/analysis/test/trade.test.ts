import { expect, test } from "vitest";
import { tradeDeal } from "../src/index.js";
import { dealWith, first, loans } from "./linear.js";

const deal = (covenants = {}, principalCash = 0) => dealWith({ portfolio: { loans, principalCash }, covenants });
const sell = (id, par, price?) => ({ side: "sell", loan: { id, par, price }, file: "trades.csv", line: 2 });
const buy = (cfr, par, price = 1) => ({
  side: "buy",
  loan: { ...deal().portfolio.loans[0], id: "N", obligor: "New", cfr, par, price },
});
const figure = ({ measures }, key) => measures.find((measure) => measure.key === key);
const warfTest = ({ tests }) => tests.find(({ key }) => key.endsWith("maxWarf"));

test("a switch moves par, WARF and cash as the prices say", () => {
  const report = tradeDeal(deal({ maxWarf: 3000 }, 1e6), [sell("L2", 10e6, 0.9), buy("B1", 10e6, 0.99)], [first]);
  expect(figure(report, "warf").before).toBeCloseTo(2951, 9);
  expect(figure(report, "warf").after).toBeCloseTo(2951 - (3490 - 2220) / 10, 9);
  expect(report.principalCash).toEqual({ before: 1e6, after: 100_000 });
  expect(warfTest(report).outcome).toBe("pass");
  expect(report).toMatchObject({ allowed: true, warnings: [] });
});

test.each([
  [2800, "B2", "maintained", true],
  [2800, "B3", "maintained", true],
  [2800, "Caa1", "fail", false],
  [3000, "Caa1", "fail", false],
])("against a limit of %d, replacing B3 with %s is: %s", (maxWarf, cfr, outcome, allowed) => {
  const report = tradeDeal(deal({ maxWarf }), [sell("L2", 10e6, 1), buy(cfr, 10e6)], [first]);
  expect([warfTest(report).outcome, report.allowed]).toEqual([outcome, allowed]);
});

test("a downgrade alone disallows a trade", () => {
  // WARF 2951 + 535 lifts the AAA hurdle to 46.5%, over A's 44%.
  const report = tradeDeal(deal(), [sell("L4", 10e6, 1), buy("Caa3", 10e6)], [first]);
  expect(report.ratings[0].tranches[0]).toMatchObject({ before: "AAA", after: "AA" });
  expect(report.tests.every(({ outcome }) => outcome !== "fail")).toBe(true);
  expect(report.allowed).toBe(false);
});

test("a purchase with no cash behind it creates no collateral", () => {
  const report = tradeDeal(deal(), [buy("B2", 10e6)], [first]);
  expect(figure(report, "par").after).toBe(110e6);
  expect(report.results[0].collateral).toBeCloseTo(100e6, 0);
  const oc = report.tests.find(({ limit }) => limit === 1.3);
  expect(oc.after).toBeCloseTo(100 / 70, 12);
  expect(report.warnings).toMatchObject([{ code: "unfunded-purchase" }]);
});

test("more of a loan that is held takes its terms, and no price means par", () => {
  const report = tradeDeal(deal({}, 25e6), [{ side: "buy", loan: { id: "l2", par: 25e6 } }], [first]);
  expect(figure(report, "warf").after).toBeCloseTo((2720 * 70 + 3490 * 55) / 125, 9);
  expect(report.warnings).toMatchObject([{ code: "unpriced-trade" }]);
});

test("sales that cannot be made are all refused, with their place", () => {
  const refused = () => tradeDeal(deal(), [sell("L44", 1), sell("L4", 6e6), sell("L4", 6e6)], [first]);
  expect(refused).toThrow(/trades.csv:2: .*"L44".*"L4"\.\ntrades.csv:2: 6,000,000 of "L4" cannot be sold.*4000000/);
  expect(() => tradeDeal(dealWith(), [sell("L4", 1)], [first])).toThrow(/portfolio.tape/);
});

test("a sale is booked in whole cents", () => {
  const [booking] = tradeDeal(deal(), [sell("L2", 1_100_000.07, 0.97125)], [first]).trades;
  expect(booking).toMatchObject({ par: 1_100_000.07, cash: 1_068_375.07 });
});

const bought = (terms) => ({ side: "buy", loan: { ...buy("B2", 2e6).loan, ...terms } });
const outcomes = ({ tests }, key) =>
  Object.fromEntries(tests.filter((one) => one.key.startsWith(key)).map((one) => [one.key.slice(key.length), one]));

test.each([
  ["a loan as dear and as well rated", {}, 0],
  ["a cheaper loan", { price: 0.6 }, 1.2e6],
  ["a worse-rated loan", { cfr: "Caa1" }, 1.4e6],
  ["more than the sale brings", { par: 3e6 }, 0.7e6],
])("a discount substitution by %s", (_, terms, short) => {
  const trades = [sell("L2", 2e6, 0.7), bought({ price: 0.7, deep_discount: false, ...terms })];
  const found = outcomes(tradeDeal(deal({}, 1e6), trades, [first]), "covenants.discountSubstitutions");
  expect(found[""]).toMatchObject({ after: short, outcome: short ? "fail" : "pass" });
  expect(found[".minPrice"].outcome).toBe("unknown");
});

test("substitutions have a floor on their price and a limit since closing, and other purchases neither", () => {
  const limited = deal({ targetPar: 100e6, discountSubstitutions: { minPrice: "75%", boughtSoFar: 9e6 } });
  const trade = (deep_discount) =>
    tradeDeal(limited, [sell("L2", 2e6, 0.7), bought({ price: 0.7, deep_discount })], [first]);
  expect(outcomes(trade(false), "covenants.discountSubstitutions")).toMatchObject({
    ".minPrice": { after: 0.7, outcome: "fail" },
    ".maxInAll": { after: 0.11, limit: 0.1, outcome: "fail" },
  });
  expect(outcomes(trade(undefined), "covenants.discountSubstitutions")).toEqual({});
});

test.each([
  ["as good a loan", {}, {}, []],
  ["a junior lien", { lien: "second lien" }, {}, [""]],
  ["a worse rating", { cfr: "C" }, {}, [""]],
  ["more par, over 2.5% of the pool", { par: 4e6, price: 0.2 }, {}, [".maxHeld"]],
  ["the proceeds of an earlier such purchase", {}, { defaultedPurchases: { held: ["D"] } }, [""]],
  ["over 10% since closing", {}, { defaultedPurchases: { boughtSoFar: 9e6 } }, [".maxInAll"]],
  ["trading restricted", {}, { defaultedPurchases: { restrictedTrading: true } }, [".restrictedTrading"]],
  ["a failing WARF test", {}, { maxWarf: 2000 }, [".tests"]],
])("swapping a defaulted loan, with %s", (_, terms, covenants, failing) => {
  const failed = { ...loans[0], id: "D", obligor: "Failed", par: 2e6, cfr: "Ca", lien: "first lien", price: 0.4 };
  const holding = dealWith({ portfolio: { loans: [...loans, failed] }, covenants });
  const trades = [sell("D", 2e6), bought({ cfr: "Ca", lien: "first lien", price: 0.4, ...terms })];
  const found = Object.entries(outcomes(tradeDeal(holding, trades, [first]), "covenants.defaultedPurchases"));
  expect(found).toHaveLength(5);
  expect(found.filter(([, { outcome }]) => outcome === "fail").map(([key]) => key)).toEqual(failing);
});

test("selling a commitment frees only the cash that was reserved for it", () => {
  const revolving = loans.map((loan) => (loan.id === "L2" ? { ...loan, par: 10e6, unfunded: 4e6 } : loan));
  const cashAfter = (unfundedReserve) =>
    tradeDeal(dealWith({ portfolio: { loans: revolving, unfundedReserve } }), [sell("L2", 10e6, 1)], [first])
      .principalCash.after;
  expect([undefined, 1e6, 4e6].map(cashAfter)).toEqual([10e6, 11e6, 14e6]);
});

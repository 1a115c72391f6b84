import { join } from "node:path";
import { changesSince, compare, sizeDeal } from "@clo-ratings/analysis";
import { complianceOf } from "@clo-ratings/compliance";
import { dbrsCdr } from "@clo-ratings/dbrs-cdr";
import { parseDeal } from "@clo-ratings/deal";
import { ejr } from "@clo-ratings/ejr";
import { cashflows, rateDeal, shownSubordination } from "@clo-ratings/methodology";
import { moodysBet } from "@clo-ratings/moodys-bet";
import { describe, expect, it } from "vitest";
import { clo, root } from "./clo.js";

const SUMMARY = { par: 90e6, warf: 2720, diversity: 30, was: "3.5%", warr: "45%", wal: 4, firstLien: 1 };
const A = { name: "A", balance: 62e6, spread: "1.25%", oc: "120%", ic: "120%" };
const B = { name: "B", balance: 20e6, spread: "4%", deferrable: true, oc: "105%", ic: "105%" };
const SUB = { name: "Sub", balance: 12e6, equity: true };
const DATES = { asOf: "2026-01-15", firstPayment: "2026-07-15", maturity: "2034-01-15" };

const dealWith = ({ summary = {}, portfolio = {}, ...changes } = {}) =>
  parseDeal({
    formatVersion: 1,
    name: "Invented",
    assetClass: "corporate",
    currency: "USD",
    dates: DATES,
    paymentsPerYear: 2,
    rates: { forward: "3.6%" },
    portfolio: { summary: { ...SUMMARY, ...summary }, ...portfolio },
    tranches: [A, B, SUB],
    ...changes,
  });

const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe.each([moodysBet, dbrsCdr, ejr])("under $id", (methodology) => {
  const cache = new Map();
  const valueOfB = (changes) => {
    const { tranches } = rateDeal(methodology, dealWith(changes), {}, { cache, focus: [{ tranche: "B", notch: 12 }] });
    return tranches.find(({ name }) => name === "B").levels.find(({ notch }) => notch === 12).value;
  };
  const strength = (changes) => valueOfB(changes) * (methodology.measure.passes === "below" ? -1 : 1);

  it("a repaid class leaves the others as if it were not listed", () => {
    const repaid = [{ name: "A-1", balance: 0, spread: "1%", target: "Aaa", maturity: "2025-07-15" }, A, B, SUB];
    const [result, without] = [repaid, [A, B, SUB]].map((tranches) => rateDeal(methodology, dealWith({ tranches })));
    expect(result.tranches[0]).toMatchObject({ repaid: true, rating: null, levels: [] });
    expect(result.tranches[0].meetsTarget).toBeUndefined();
    expect(result.tranches.slice(1).map(({ rating }) => rating)).toEqual(without.tranches.map(({ rating }) => rating));
    expect(result.warnings).toEqual(without.warnings);
  });

  it("what is owed weakens a class, and what is held strengthens it, through one cache", () => {
    const base = strength();
    expect(strength({ tranches: [A, { ...B, deferredInterest: 3e6 }, SUB] })).toBeLessThan(base);
    expect(strength({ tranches: [{ ...A, arrears: 4e6 }, B, SUB] })).toBeLessThan(base);
    expect(strength({ fees: { seniorExpenses: 0, unpaid: { seniorExpenses: 4e6 } } })).toBeLessThan(base);
    expect(strength({ summary: { longDated: "10%" } })).toBeLessThan(base);
    expect(strength({ summary: { caaHaircut: 4e6 } })).toBeLessThanOrEqual(base);
    expect(strength({ summary: { defaulted: [{ par: 10e6, price: "45%", recovery: "45%" }] } })).toBeGreaterThan(base);
    const failing = { tranches: [A, { ...B, oc: "130%" }, SUB] };
    expect(strength({ ...failing, portfolio: { interestCash: 2e6 } })).toBeGreaterThan(strength(failing));
  });
});

it("tests coverage on deferred interest, a whole period, a notional and a summary's troubled loans", () => {
  const deal = dealWith({
    dates: { ...DATES, asOf: "2026-04-16", accrualStart: DATES.asOf },
    summary: { defaulted: [{ par: 10e6, price: "30%", recovery: "45%" }], caaHaircut: "1%" },
    portfolio: { interestCash: 1.5e6 },
    tranches: [A, { name: "IO", notional: { of: "A" }, coupon: "1%" }, { ...B, deferredInterest: 1e6 }, SUB],
  });
  const level = (name) => complianceOf(deal).tests.find((test) => test.name === name).level;
  expect(level("B OC")).toBeCloseTo((90 + 3 - 0.9) / 83, 12);
  // The pool earns for the last 90 of the period's 181 days.
  const due = (62 * 0.0485 + 21 * 0.076) * (181 / 360) + 62 * 0.005;
  expect(level("B IC")).toBeCloseTo((1.5 + 90 * 0.071 * 0.25) / due, 12);
  const ledger = cashflows(deal).periods[0].tests;
  for (const name of ["B OC", "B IC"])
    expect(ledger.find((test) => test.name === name).ratio).toBeCloseTo(level(name), 12);
});

it("warns of half a mid-period, of arrears and of credit estimates", () => {
  const warned = (changes) =>
    codes(rateDeal(moodysBet, dealWith(changes), {}, { focus: [{ tranche: "A", notch: 1 }] }));
  const dates = { ...DATES, asOf: "2026-04-16" };
  expect(warned({ dates: { ...dates, accrualStart: DATES.asOf } })).toContain("no-interest-cash");
  expect(warned({ dates, portfolio: { interestCash: 1e6 } })).toContain("no-accrual-start");
  expect(warned({ tranches: [{ ...A, arrears: 1 }, B, SUB] })).toContain("interest-in-arrears");
  expect(warned({ summary: { creditEstimates: "20%" } })).toContain("stress-not-applied");
});

it("models the pool on a reset's dates only once notice is given", () => {
  const dates = { reinvestmentEnd: "2031-01-15", maturity: "2038-01-15" };
  const refinancing = { date: "2027-01-15", tranches: [{ name: "A", spread: "1.25%" }], dates };
  const lifeOfA = (changes) => rateDeal(dbrsCdr, dealWith(changes)).tranches[0].wal;
  expect(lifeOfA({ refinancing })).toBe(lifeOfA());
  expect(lifeOfA({ refinancing: { ...refinancing, noticeGiven: true } })).toBeCloseTo(
    lifeOfA({ dates: { ...DATES, ...dates } }),
    9,
  );
});

it("shows subordination without a Class X", () => {
  const X = { name: "X", balance: 3e6, spread: "1%", schedule: { instalments: 4 } };
  const { tranches } = rateDeal(dbrsCdr, dealWith({ tranches: [X, A, B, SUB] }));
  expect(tranches.map(shownSubordination)).toEqual([null, 28 / 90, 8 / 90]);
  expect(tranches[1].subordination).toBe(25 / 90);
});

it("compares, follows and sizes a deal with a repaid class", () => {
  const [before, after] = [1e6, 0].map((balance) =>
    dealWith({ tranches: [{ name: "A-1", balance, spread: "1%", target: "AAA" }, { ...A, target: "AA" }, B, SUB] }),
  );
  const results = [dbrsCdr, ejr].map((methodology) => rateDeal(methodology, after));
  expect(compare(results, { countAll: true }).tranches[0]).toMatchObject({ lowest: { label: "repaid" }, spread: null });
  expect(changesSince([rateDeal(dbrsCdr, before)], results)[0].migrations.at(-1)).toMatchObject({ change: "repaid" });
  expect(sizeDeal(after, [dbrsCdr])).toMatchObject({
    feasible: true,
    tranches: [{ after: 0 }, { status: "sized" }, {}, {}],
  });
});

it.each([
  [{ tranches: [{ ...A, deferredInterest: 1 }, SUB] }, "cannot defer"],
  [{ tranches: [A, { ...B, arrears: 1 }, SUB] }, "Give it as deferredInterest"],
  [{ tranches: [{ ...A, balance: 0 }, SUB] }, "nothing to rate"],
  [{ tranches: [{ name: "A", spread: "1%" }, SUB] }, "balance: is missing"],
  [{ tranches: [A, { name: "IO", balance: 1, notional: 1, coupon: "1%" }] }, "interest-only"],
  [
    { tranches: [{ ...A, couponSteps: ["2029-01-15", "2028-01-15"].map((date) => ({ date, spread: "2%" })) }] },
    "out of order",
  ],
  [{ fees: { unpaid: { trustee: 1 } } }, "not a fee of this deal"],
  [{ dates: { ...DATES, accrualStart: "2026-02-01" } }, "out of order with asOf"],
  [{ dates: { ...DATES, paymentDay: 31 } }, "over a week"],
  [{ call: { date: "2028-01-15", classes: ["A", "B"] } }, "names every note"],
  [
    { refinancing: { date: "2028-01-15", tranches: [{ name: "A", balance: 1 }], dates: { maturity: "2033-01-15" } } },
    "not after",
  ],
])("refuses %j", (changes, message) => {
  expect(() => dealWith(changes)).toThrow(message);
});

it("prints the example's first class as repaid", () => {
  const { status, stdout, stderr } = clo([
    "rate",
    join(root, "examples/seasoned/deal.yaml"),
    "-m",
    "dbrs-cdr",
    "--check",
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^A-1 .* repaid/m);
  expect(stdout + stderr).not.toMatch(/below (the scale|B-)/);
});

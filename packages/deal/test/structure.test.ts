import { waterfallOf } from "@clo-ratings/waterfall";
import { describe, expect, it } from "vitest";
import { rateDeal } from "../../methodology/src/index.js";
import { describeFault, parseDeal } from "../src/index.js";
import { faultsOf, sample, toy } from "./sample.js";

const A = { name: "A", balance: 600, spread: "130bp" };
const B = { name: "B", balance: 250, coupon: "6%", deferrable: true };
const EQUITY = { name: "Equity", balance: 150, equity: true };

const faults = (changes) =>
  faultsOf(() => parseDeal(sample({ tranches: [A, B, EQUITY], ...changes }))).map(describeFault);
const withA = (terms) => ({ tranches: [{ ...A, ...terms }, B, EQUITY] });
const COUPONS = [
  { pay: "interest", to: "A" },
  { pay: "interest", to: "B" },
];
const interest = (...steps) => ({ waterfall: { interest: [...COUPONS, ...steps, { pay: "equity" }] } });

const EVERYTHING = sample({
  dates: { asOf: "2026-01-15", firstPayment: "2026-04-15", reinvestmentEnd: "2028-01-15", maturity: "2034-01-15" },
  fees: {
    trustee: "2bp",
    seniorExpenseCap: 1,
    incentive: { hurdle: "12%", share: "20%" },
    other: [{ name: "Tax", amount: 1 }],
  },
  tranches: [
    { name: "X", balance: 10, spread: "1%", schedule: { instalments: 8 } },
    {
      ...A,
      pariPassuWith: "X",
      floor: "0.5%",
      undrawn: 50,
      stepUp: { date: "2030-01-15", spread: "2%" },
      maturity: "2033-01-15",
    },
    { ...B, oc: "110%", ic: "105%", turbo: "20%" },
    EQUITY,
  ],
  reinvestmentTest: { oc: "112%", divert: "50%" },
  reserves: [{ name: "Reserve", balance: 5, covers: ["A", "B"] }],
  liquidityFacility: { limit: 10, spread: "1%" },
  hedges: [{ name: "Swap", type: "swap", pays: "fixed", rate: "4%", notional: 100 }],
  triggers: [
    { name: "Defaults", cumulativeDefaults: "10%", defers: "B" },
    { name: "Sequential", failing: "B" },
  ],
  proRata: { classes: ["A", "B"], until: "Sequential" },
  eventOfDefault: { oc: "102.5%", missedPayment: true },
  call: { date: "2031-01-15" },
  refinancing: { date: "2028-01-15", tranches: [{ name: "A", spread: "1%" }], cost: 2 },
  projection: { cpr: ["10%", "20%"], reinvestmentPrice: "99%" },
});

it("accepts the standard steps of a deal with every feature as that deal's own", () => {
  const deal = parseDeal(EVERYTHING);
  const waterfall = waterfallOf(deal);
  expect(parseDeal({ ...deal, waterfall }).waterfall).toEqual(waterfall);
});

it("says in a result what was done with the equity's options and the deal's own projection", () => {
  const { warnings } = rateDeal(toy, parseDeal({ ...EVERYTHING, call: { date: "2031-01-15", noticeGiven: true } }));
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("The call is used from 2031-01-15"),
    expect.stringContaining("do not count on the optional refinancing"),
    expect.stringContaining("projection.cpr, projection.reinvestmentPrice"),
  ]);
});

it("warns of a liquidation price, and of a hedge that covers no whole period", () => {
  const swap = { name: "H", type: "swap", pays: "fixed", rate: "3%", notional: 1, start: "2026-02-01" };
  const codes = (changes) => rateDeal(toy, parseDeal(sample(changes))).warnings.map(({ code }) => code);
  expect(codes({ eventOfDefault: { oc: "102.5%", liquidationPrice: "90%" } })).toEqual(["liquidation-price"]);
  expect(codes({ hedges: [{ ...swap, end: "2026-07-14" }] })).toEqual(["idle-hedge"]);
  expect(codes({ hedges: [{ ...swap, end: "2026-07-15" }], eventOfDefault: { oc: "102.5%" } })).toEqual([]);
});

it("warns of terms for purchases in a deal that makes none", () => {
  const codes = (changes) => rateDeal(toy, parseDeal(sample(changes))).warnings.map(({ code }) => code);
  const projection = { reinvestmentPrice: "99%" };
  expect(codes({ projection })).toContain("no-purchases");
  expect(codes({ liquidityFacility: { limit: 5, draws: "parLoss" } })).toEqual(["no-purchases"]);
  expect(codes({ projection, dates: EVERYTHING.dates })).not.toContain("no-purchases");
  const tranches = [A, B, EQUITY];
  expect(codes({ projection, tranches, ...interest({ pay: "reinvest", limit: 1 }) })).not.toContain("no-purchases");
});

describe("a deal's own steps are refused for", () => {
  it.each([
    [
      "an unknown class",
      interest({ pay: "principal", to: "BB" }),
      'waterfall.interest[2].to: "BB" is not a note. The nearest is "B".',
    ],
    ["a class named twice", interest({ pay: "principal", to: ["A", "A"] }), 'names "A" twice'],
    ["an unknown trigger", interest({ pay: "equity", when: { trigger: "T" } }), 'when.trigger: "T" is not a trigger'],
    ["an unknown account", interest({ pay: "interest", to: "A", source: "R" }), '"R" is not a reserve'],
    ["a cure with no test", interest({ pay: "cure", to: "A" }), '"A" is not a class with an OC or IC test'],
    ["a step with no payee", interest({ pay: "principal" }), "interest[2].to: is missing"],
    ["a payee where none fits", interest({ pay: "equity", to: "A", limit: 1 }), "does not apply to equity"],
    ["a step with no terms", interest({ pay: "incentiveFee" }), "the deal has no fees.incentive"],
    [
      "an empty window",
      interest({ pay: "equity", when: { from: "2030-01-01", until: "2029-01-01" } }),
      "is before from",
    ],
    ["cash with nowhere to go", { waterfall: { interest: COUPONS } }, "interest[1]: leaves cash with nowhere to go"],
    [
      "a limit on the last step",
      { waterfall: { interest: [...COUPONS, { pay: "equity", share: "50%" }] } },
      "nowhere to go",
    ],
    ["a step that is never reached", interest({ pay: "equity" }), "interest[3]: is never reached"],
    ["reinvestment for ever", interest({ pay: "reinvest" }), "reinvests all cash on every date"],
    [
      "a class never paid interest",
      { waterfall: { interest: [COUPONS[0], { pay: "equity" }] } },
      '"B" is never paid interest',
    ],
    [
      "a coupon that only the principal list pays, as arrears",
      { waterfall: { interest: [COUPONS[1], { pay: "equity" }] } },
      '"A" is never paid interest by the interest list',
    ],
    [
      "a class that only its turbo repays",
      { ...withA({ turbo: "20%" }), waterfall: { principal: [{ pay: "principal", to: "B" }, { pay: "equity" }] } },
      '"A" is never paid principal by the principal list',
    ],
    [
      "a class never repaid",
      { waterfall: { principal: [{ pay: "principal", to: "A" }, { pay: "equity" }] } },
      '"B" is never paid principal',
    ],
    [
      "a class paid only while reinvesting",
      { waterfall: { interest: [COUPONS[0], { ...COUPONS[1], when: { reinvesting: true } }, { pay: "equity" }] } },
      '"B" is never paid interest',
    ],
    [
      "an acceleration that never comes",
      { waterfall: { accelerated: [{ pay: "equity" }] } },
      "accelerated: never runs",
    ],
    ["a turbo that it ignores", { ...interest(), ...withA({ turbo: "20%" }) }, "tranches[0].turbo: is not used"],
    [
      "a fee that only the standard principal list pays",
      { ...interest(), fees: { trustee: "1bp" } },
      "trustee is never paid by the interest list",
    ],
    [
      "a test that only the standard principal list cures",
      { ...interest(), ...withA({ oc: "120%" }) },
      "tranches[0].oc: is not used by the interest list",
    ],
    [
      "a Class X that only the standard principal list repays",
      { ...interest(), ...withA({ schedule: { instalments: 8 } }) },
      "tranches[0].schedule: is not used by the interest list",
    ],
    [
      "a swap that an acceleration leaves out",
      {
        hedges: EVERYTHING.hedges,
        eventOfDefault: { oc: "102.5%" },
        waterfall: { accelerated: [...COUPONS, { pay: "principal", to: ["A", "B"] }, { pay: "equity" }] },
      },
      "Swap is never paid by the accelerated list",
    ],
    [
      "a reserve that it never funds",
      { ...interest({ pay: "interest", to: "A", source: "R" }), reserves: [{ name: "R", balance: 0, target: 5 }] },
      "reserves[0]: is never funded up to its target",
    ],
    [
      "a reserve that it never draws",
      { ...interest(), reserves: [{ name: "R", balance: 1 }] },
      "reserves[0]: is never drawn",
    ],
    [
      "a reinvestment period in which it buys nothing",
      { dates: EVERYTHING.dates, waterfall: { principal: [{ pay: "principal", to: ["A", "B"] }, { pay: "equity" }] } },
      "dates.reinvestmentEnd: is not used",
    ],
    [
      "a deferral that comes after the coupon",
      {
        triggers: [{ name: "T", poolFactor: "10%", defers: "B" }],
        ...interest({ pay: "principal", to: "A", when: { trigger: "T" } }),
      },
      "triggers[0].defers: is not used by the waterfall before the interest of B",
    ],
    [
      "pro rata payment that its trigger does not end",
      {
        triggers: [{ name: "T", poolFactor: "10%", defers: "B" }],
        proRata: { until: "T" },
        waterfall: { principal: [{ pay: "principal", to: ["A", "B"] }, { pay: "equity" }] },
      },
      "proRata: is not used",
    ],
    [
      "a reinvestment test that it ignores",
      { ...interest(), reinvestmentTest: { oc: "105%", divert: "50%" } },
      "reinvestmentTest: is not used",
    ],
  ])("%s", (_, changes, message) => {
    expect(faults(changes).join("\n")).toContain(message);
  });

  it("a fee never paid and a test never used, both at once", () => {
    const combined = [...COUPONS, { pay: "principal", to: ["A", "B"] }, { pay: "equity" }];
    expect(faults({ waterfall: { combined }, fees: { trustee: "1bp" }, ...withA({ oc: "120%" }) })).toEqual([
      "tranches[0].oc: is not used by the waterfall. Add the step { pay: cure, to: A }, or remove this from the deal.",
      "fees: trustee is never paid by the waterfall. Add the step { pay: fees, to: trustee }, or remove this from the deal.",
    ]);
  });
});

it.each([
  [withA({ undrawn: 601 }), "tranches[0].undrawn: is more than the balance"],
  [withA({ maturity: "2040-01-15" }), "tranches[0].maturity"],
  [withA({ stepUp: { date: "2030-01-15" } }), "needs one new rate"],
  [withA({ schedule: [{ date: "2027-01-15", amount: 700 }] }), "more than the balance"],
  [{ tranches: [A, { ...B, floor: "1%" }] }, "does not apply to a fixed coupon"],
  [{ tranches: [A, { ...EQUITY, turbo: "10%" }] }, "does not apply to equity"],
  [{ hedges: [{ name: "H", type: "swap", rate: "3%", notional: 1 }] }, "hedges[0].pays: is missing"],
  [{ liquidityFacility: { limit: 1, draws: "interest" } }, "liquidityFacility.share: is missing"],
  [{ reserves: [{ name: "R", balance: 1, covers: "Z" }] }, '"Z" is not a note'],
  [{ fees: { other: [{ name: "trustee", amount: 1 }] } }, "is already in use"],
  [{ triggers: [{ name: "T", defers: "B" }] }, "is never hit"],
  [{ triggers: [{ name: "T", poolFactor: "10%" }] }, "changes nothing"],
  [{ triggers: [{ name: "T", poolFactor: "10%", defers: "A" }] }, 'no class ranks above "A"'],
  [
    { triggers: [{ name: "T", poolFactor: "10%", defers: "B" }], tranches: [A, { ...B, deferrable: false }] },
    "would stop the interest of B",
  ],
  [{ proRata: { until: "T" } }, '"T" is not a trigger'],
  [{ proRata: { classes: "A" } }, "has nobody to share with"],
  [{ fees: { seniorExpenseCap: 5 } }, "has nothing to cap"],
  [{ fees: { incentive: { hurdle: "12%", share: "20%" } }, tranches: [A, B] }, "has no equity"],
  [{ reserves: [{ name: "R", balance: 0 }] }, "never holds any cash"],
  [{ hedges: [{ name: "H", type: "cap", rate: "3%", notional: 1, start: "2034-01-15" }] }, "is not before maturity"],
  [{ tranches: [A, B, { ...EQUITY, pariPassuWith: "B" }] }, "cannot rank with a note"],
  [withA({ stepUp: { date: "2034-01-15", spread: "2%" } }), "is not before maturity"],
  [withA({ schedule: { instalments: 8 }, oc: "120%" }), "tests no debt"],
  [withA({ schedule: { instalments: 8, from: "2025-04-15" } }), "schedule.from: has passed"],
  [{ eventOfDefault: {} }, "never happens"],
  [
    { dates: { ...sample().dates, nonCallEnd: "2028-01-15" }, call: { date: "2027-01-15" } },
    "is in the non-call period",
  ],
  [{ refinancing: { date: "2028-01-15", tranches: [{ name: "Equity", spread: "1%" }] } }, '"Equity" is not a note'],
])("refuses %j", (changes, message) => {
  expect(faults(changes)).toEqual([expect.stringContaining(message)]);
});

import { describe, expect, it } from "vitest";
import { createEngine } from "../src/index.js";
import { A, B, DEAL, defaults, EQUITY, each, POOL, REINVESTING, run, schedule, YEAR_1, YEAR_2 } from "./small-deal.js";

/** Leaves 20 of the first year's interest, so that A is 10 short. */
const SHORT = { losses: [{ at: 1, cash: 80 }] };

describe("notes", () => {
  const X = { name: "X", balance: 30, coupon: 0.1 };

  it("repays a Class X from interest, outside the OC tests", () => {
    const { paid, ratio } = run({ tranches: [{ ...X, schedule: { instalments: 2 } }, A, { ...B, oc: 1.24 }, EQUITY] });
    expect(paid[0]).toEqual({
      "X interest": 3,
      "X principal": 15,
      "A interest": 30,
      "B interest": 16,
      "Sub distribution": 36,
    });
    expect(each(paid, "X principal")).toEqual([15, 15, 0]);
    expect(ratio("B OC")[0]).toBe(1000 / 800);
  });

  it("makes up a missed instalment, and never cures with a Class X", () => {
    const tranches = [{ ...X, schedule: schedule(20, 10) }, A, { ...B, oc: 1.3 }, EQUITY];
    const { paid } = run({ tranches, scenario: { losses: [{ at: 1, cash: 92 }] } });
    expect(each(paid, "X principal")).toEqual([5, 25, 0]);
    expect(run({ tranches }).paid[0]).toMatchObject({ "X principal": 20, "A principal": 30.77 });
  });

  it("turbos a class with its share of spare interest", () => {
    const { paid } = run({ tranches: [A, { ...B, turbo: 0.5 }, EQUITY] });
    expect(paid[0]).toMatchObject({ "B principal": 27, "Sub distribution": 27 });
    expect(paid[1]["B interest"]).toBe(13.84); // 173 x 8%
  });

  it.each([{ date: YEAR_2 }, { poolFactor: 0.7 }])("pays pro rata until %o", (criterion) => {
    const triggers = [{ name: "Sequential", ...criterion }];
    const { paid } = run({ triggers, proRata: { until: "Sequential" }, pool: { schedule: schedule(200, 200, 600) } });
    expect([each(paid, "A principal"), each(paid, "B principal")]).toEqual([
      [150, 200, 250],
      [50, 0, 150],
    ]);
  });

  it("cures a failing test from principal before it pays pro rata", () => {
    // 54 of interest leaves debt of 746. (1.35 x 746 - 1,000) / 0.35 = 20.29, and 179.71 is shared 525.71 to 200.
    const changes = { tranches: [A, { ...B, oc: 1.35 }, EQUITY], pool: { schedule: schedule(200, 0, 800) } };
    expect(run({ ...changes, proRata: {} }).paid[0]).toMatchObject({ "A principal": 204.47, "B principal": 49.53 });
  });

  it("steps a margin up, and floors the index", () => {
    const floating = { name: "A", balance: 600, spread: 0.016, floor: 0.02, stepUp: { date: YEAR_1, spread: 0.052 } };
    expect(each(run({ tranches: [floating, EQUITY] }).paid, "A interest")).toEqual([21.9, 43.8, 43.8]);
    const unfloored = { name: "A", balance: 600, spread: 0.046, floor: -0.05 };
    expect(run({ tranches: [unfloored, EQUITY], rates: { forward: -0.01 } }).paid[0]["A interest"]).toBe(21.9);
  });

  it("takes unfunded and revolving notes as drawn", () => {
    const first = (terms, changes = {}) =>
      run({ ...REINVESTING, tranches: [{ ...A, undrawn: 100, ...terms }, B, EQUITY], ...changes }).paid[0];
    expect(first({})).toMatchObject({ "A interest": 30, Collateral: 100 });
    expect(first({ revolving: true })).toEqual({ "A interest": 30, "B interest": 16, "Sub distribution": 54 });
    const ramping = { dates: { ...REINVESTING.dates, effective: "2025-06-01" }, covenants: { targetPar: 1040 } };
    expect(first({}, ramping).Collateral).toBe(40);
  });

  it("repays a class at its own maturity, ahead of its seniors, or marks it as missed", () => {
    const tranches = [A, { ...B, maturity: YEAR_2 }, EQUITY];
    const { paid, classes } = run({ tranches, pool: { schedule: schedule(0, 250, 750) } });
    expect(paid[1]).toMatchObject({ "B principal": 200, "A principal": 50 });
    expect(classes[1].whole).toBe(true);
    expect(createEngine({ ...DEAL, tranches }, POOL).run({}).notes[1]).toMatchObject({
      missedMaturity: true,
      whole: false,
    });
  });
});

describe("accounts and counterparties", () => {
  it("draws a reserve, tops it up and releases it", () => {
    const { paid, got, periods, classes } = run({ reserves: [{ name: "R", balance: 20 }], scenario: SHORT });
    expect([got[0]["Drawn from R"], paid[0]["A interest"], paid[0]["B interest"]]).toEqual([10, 30, undefined]);
    expect([paid[1].R, got[2]["Released from R"]]).toEqual([10, 20]);
    expect(periods.map(({ reserves }) => reserves[0].amount)).toEqual(["10.00", "20.00", "0.00"]);
    expect(classes[0].whole).toBe(true);
  });

  it("lets a reserve's target follow the debt down to its floor, or end at a date", () => {
    const pool = { schedule: schedule(400, 0, 600) };
    const reserves = [{ name: "R", balance: 50, targetShare: 0.05, target: 25 }];
    expect(each(run({ reserves, pool }).got, "Released from R")).toEqual([10, 15, 25]);
    const dated = [{ name: "R", balance: 50, releaseDate: YEAR_2, releaseTo: "principal" }];
    expect(each(run({ reserves: dated }).paid, "A principal")).toEqual([0, 50, 550]);
  });

  it("meets a shortfall from the liquidity facility, and repays it first", () => {
    const { got, periods } = run({
      liquidityFacility: { limit: 50, spread: 0.072, commitmentFee: 0.036 },
      scenario: SHORT,
    });
    // The fee of 1.825 comes first, so A is 11.825 short. That costs 7.3%, and the rest of the limit 3.65%.
    expect(got[0]["Drawn from liquidityFacility"]).toBeCloseTo(11.825, 1);
    expect(periods[1].uses[0]).toMatchObject({ name: "Liquidity facility", amount: "14.08", step: 1 });
    expect(run({ liquidityFacility: { limit: 4 }, scenario: SHORT }).periods[0].notes[0].arrears).toBe("6.00");
  });

  it("flushes draws on a share of interest to the equity (Moody's 3.2)", () => {
    const { paid } = run({ liquidityFacility: { limit: 10, spread: 0.072, draws: "interest", share: 0.1 } });
    expect(each(paid, "Sub distribution")).toEqual([64, 53.27, 243.27]);
  });

  it("reports what the facility lends and is owed", () => {
    const engine = createEngine({ ...DEAL, liquidityFacility: { limit: 50, spread: 0.072 } }, POOL);
    // The second year's interest is lost too, so nothing is repaid and all of A's coupon is drawn.
    const { drawn, owed } = engine.flows({ losses: [...SHORT.losses, { at: 2, cash: 100 }] }).facility;
    expect([[...drawn], [...owed]]).toEqual([
      [10, 30, 0],
      [10, expect.closeTo(40.73, 9), 0],
    ]);
  });

  it("buys collateral, which defaults too, with draws on par loss (Moody's 3.2)", () => {
    const liquidityFacility = { limit: 100, draws: "parLoss" };
    const { par } = run({ ...REINVESTING, liquidityFacility, scenario: defaults(0.2, [0.5, 0.5], 0.4, 1) });
    expect([par("purchased")[0], par("defaults")[1]]).toEqual([60, 106]);
  });

  it.each([
    // On 200, 5% fixed is 10 and the index is 7.30.
    [{ type: "swap", pays: "fixed", rate: 0.05 }, 54 - 2.7],
    [{ type: "swap", pays: "floating", rate: 0.05 }, 54 + 2.7],
    [{ type: "cap", rate: 0.018 }, 54 + 3.65],
    [{ type: "cap", rate: 0.05 }, 54],
  ])("settles %o with the right sign", (terms, equity) => {
    const { paid } = run({ rates: { forward: 0.036 }, hedges: [{ name: "H", notional: 200, ...terms }] });
    expect(paid[0]["Sub distribution"]).toBeCloseTo(equity, 9);
  });

  it("follows a hedge's notional and dates, and nets it in the IC test", () => {
    const swap = { name: "H", type: "swap", pays: "fixed", rate: 0.04, notional: schedule(200, 100) };
    expect(each(run({ hedges: [swap] }).paid, "H")).toEqual([0, 8, 4]);
    const { paid, ratio } = run({
      hedges: [{ ...swap, notional: 200, start: YEAR_1, end: YEAR_2 }],
      tranches: [A, { ...B, ic: 1.1 }, EQUITY],
    });
    expect(each(paid, "H")).toEqual([0, 8, 0]);
    expect(ratio("B IC")[1]).toBe(2);
  });

  it("pays expenses above the cap below the notes", () => {
    const { periods } = run({
      fees: { seniorExpenses: 70, seniorExpenseCap: 4, other: [{ name: "Tax", amount: 1, senior: true }] },
    });
    expect(periods[0].uses.map(({ name, amount }) => `${name} ${amount}`)).toEqual([
      "Senior expenses 4.00",
      "Tax 1.00",
      "A interest 30.00",
      "B interest 16.00",
      "Expenses above the cap 49.00",
    ]);
    expect(periods[0].unpaid).toEqual([{ name: "Expenses above the cap", amount: "17.00" }]);
  });

  it("shares what is left once the equity has earned its hurdle", () => {
    // At 10% the equity is owed 166, 128.60 and 87.46 after each year's 54. 20% of 200 - 87.46 is 22.51.
    const { paid } = run({ fees: { incentive: { hurdle: 0.1, share: 0.2 } } });
    expect(each(paid, "Incentive fee")).toEqual([0, 0, 22.51]);
    const earned = run({ fees: { incentive: { hurdle: 0.1, share: 0.2, invested: 0 } } });
    expect(earned.paid[0]["Incentive fee"]).toBe(10.8);
  });
});

describe("events", () => {
  it("defers junior interest once cumulative defaults pass the trigger", () => {
    const triggers = [{ name: "T", cumulativeDefaults: 0.1, defers: "B" }];
    const { paid, periods } = run({ triggers, scenario: defaults(0.2, [0.5, 0.5]) });
    expect(paid[0]["B interest"]).toBe(16);
    expect(paid[1]).toEqual({ "A interest": 30, "A principal": 55 });
    expect(periods[1].events).toEqual(["Trigger T is hit"]);
    const seasoned = [{ ...triggers[0], defaultsToDate: 0.01 }];
    expect(run({ triggers: seasoned, scenario: defaults(0.2, [0.5, 0.5]) }).paid[0]["B interest"]).toBeUndefined();
  });

  it("draws no reserve for interest that any trigger defers", () => {
    const C = { name: "C", balance: 100, coupon: 0.1, deferrable: true };
    const { paid } = run({
      tranches: [A, B, C, EQUITY],
      reserves: [{ name: "R", balance: 50, covers: ["A", "B", "C"] }],
      triggers: [
        { name: "Late", date: YEAR_2, defers: "B" },
        { name: "Early", date: YEAR_1, defers: "C" },
      ],
    });
    expect(paid[0]).toEqual({ "A interest": 30, "B interest": 16, "A principal": 54 });
  });

  it("lets only a curable trigger be cured", () => {
    const hits = (curable) =>
      run({
        tranches: [A, { ...B, oc: 1.3 }, EQUITY],
        triggers: [{ name: "T", failing: "B", defers: "B", curable }],
      }).periods.map(({ triggers }) => triggers[0].hit);
    expect([hits(true), hits(false)]).toEqual([
      [true, false, false],
      [true, true, true],
    ]);
  });

  it("accelerates on an OC event of default, and may liquidate", () => {
    const scenario = defaults(0.5, [1]);
    expect(run({ eventOfDefault: { oc: 1.025 }, scenario }).paid[0]).toEqual({ "A interest": 30, "A principal": 45 });
    expect(run({ eventOfDefault: { oc: 0.8 }, scenario }).paid[0]["B interest"]).toBe(16);
    expect(run({ eventOfDefault: { oc: 0.8, class: "B" }, scenario }).paid[0]["B interest"]).toBeUndefined();
    const { paid } = run({ eventOfDefault: { oc: 1.025, liquidationPrice: 0.8 }, scenario });
    expect(paid).toEqual([{ "A interest": 30, "A principal": 445 }]);
  });

  it("records the ratio that caused the acceleration, not the one after the release and the sale", () => {
    const { periods } = run({
      eventOfDefault: { oc: 1.025, liquidationPrice: 0.99 },
      reserves: [{ name: "R", balance: 50 }],
      scenario: defaults(0.4, [1]),
    });
    expect(periods[0].tests).toMatchObject([{ name: "Event of default OC", ratio: 1, passes: false }]);
  });

  it("accelerates, and stops reinvesting, on the date after senior interest is missed", () => {
    const { paid, periods } = run({ ...REINVESTING, eventOfDefault: { missedPayment: true }, scenario: SHORT });
    expect(periods[0].events).toEqual(["A misses interest that it cannot defer"]);
    expect(paid[1]).toEqual({ "A interest": 40.5, "A principal": 59.5 });
    expect(periods.map(({ reinvesting }) => reinvesting)).toEqual([true, false, false]);
  });

  it("lets the pool repay and prepay once an acceleration has ended reinvestment", () => {
    const { par } = run({
      ...REINVESTING,
      eventOfDefault: { oc: 2 },
      pool: { schedule: schedule(0, 300, 700) },
      projection: { cpr: 0.1 },
    });
    expect([par("scheduled"), par("prepaid")]).toEqual([
      [0, 300, 630],
      [0, 70, 0],
    ]);
  });

  it("keeps the modelled WAL when reinvestment ends early", () => {
    // A WAL of 2.5 spreads principal over years 1.25 to 3.75. The date in year 2 takes 1.5 to 2.5, which is 1 part
    // in the 2.25 that are left after the first.
    const { par } = run({ ...REINVESTING, eventOfDefault: { oc: 2 }, pool: { wal: 2.5 } });
    expect(par("scheduled")).toEqual([0, 444.44, 555.56]);
    expect(run({ ...REINVESTING, eventOfDefault: { oc: 2 }, pool: { wal: 4 } }).par("scheduled")).toEqual([0, 0, 1000]);
  });

  it("calls the notes with one pass of the waterfall", () => {
    const { paid, got } = run({ ...REINVESTING, call: { date: "2026-06-01", price: 0.99, noticeGiven: true } });
    expect(got.slice(1)).toEqual([{ "Interest on loans": 100, "Sale of collateral": 990 }]);
    expect(paid[1]).toEqual({
      "A interest": 30,
      "B interest": 16,
      "A principal": 600,
      "B principal": 200,
      "Sub distribution": 244,
    });
  });

  it("leaves the equity's options unused unless the scenario exercises them", () => {
    const options = { call: { date: YEAR_2 }, refinancing: { date: YEAR_1, tranches: [{ name: "A", coupon: 0.03 }] } };
    expect(run(options).paid).toEqual(run().paid);
    expect(each(run({ ...options, scenario: { exerciseOptions: true } }).paid, "A interest")).toEqual([30, 18]);
    const engine = createEngine({ ...DEAL, ...options }, POOL);
    expect([true, false].map((exerciseOptions) => engine.run({ exerciseOptions }).notes[0].life)).toEqual([2, 3]);
  });

  it("makes no call that would not repay the notes", () => {
    expect(run({ call: { date: YEAR_1, price: 0.79, noticeGiven: true } }).paid).toEqual(run().paid);
  });

  it("refinances after the date's payments, at a cost, and only while the tests pass", () => {
    const refinancing = { date: YEAR_1, tranches: [{ name: "A", coupon: 0.03 }], cost: 5, noticeGiven: true };
    const { paid } = run({ refinancing });
    expect([each(paid, "A interest"), each(paid, "Senior expenses")]).toEqual([
      [30, 18, 18],
      [0, 5, 0],
    ]);
    expect(run({ refinancing, tranches: [A, { ...B, oc: 2 }, EQUITY] }).paid[1]["A interest"]).toBe(27.3); // 546 x 5%
  });
});

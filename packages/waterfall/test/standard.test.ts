import { describe, expect, it } from "vitest";
import { createEngine, equityIrr } from "../src/index.js";
import { A, B, DEAL, defaults, EQUITY, POOL, REINVESTING, run, schedule, YEAR_1 } from "./small-deal.js";

describe("a deal worked by hand", () => {
  // The pool earns 7.3% a year and A 3.65%. 100 defaults in each of two years, and half comes back a year later.
  const { paid, got, periods, classes } = run({
    dates: { ...DEAL.dates, reinvestmentEnd: YEAR_1 },
    rates: { forward: 0.036 },
    fees: { seniorExpenses: 20, seniorManagement: 0.0036, subordinatedManagement: 0.0072 },
    tranches: [
      { name: "A", balance: 7000, spread: 0 },
      { name: "B", balance: 1500, coupon: 0.1, deferrable: true, oc: 1.14 },
      { name: "Sub", balance: 1500, equity: true },
    ],
    pool: { par: 10_000, was: 0.036, fixedRate: 0 },
    scenario: defaults(0.2, [0.5, 0.5], 0.5, 1),
  });

  it("cures the OC test in year 1, and leaves part of the junior fee unpaid", () => {
    expect(got[0]).toEqual({ "Interest on loans": 693.5 }); // 9,500 x 7.3%
    expect(paid[0]).toEqual({
      "Senior expenses": 20,
      "Senior management fee": 36.5,
      "A interest": 255.5,
      "B interest": 150,
      "A principal": 166.67, // 8,500 - (9,000 + 500) / 1.14
      "Subordinated management fee": 64.83, // of 73
    });
    expect(periods[0].unpaid).toEqual([{ name: "Subordinated management fee", amount: "8.17" }]);
  });

  it("diverts all spare interest in year 2, and redeems with the recovery", () => {
    expect(got[1]).toEqual({ "Interest on loans": 620.5, Recoveries: 500 });
    expect(paid[1]).toEqual({
      "Senior expenses": 20,
      "Senior management fee": 32.85,
      "A interest": 249.42, // 6,833.33 x 3.65%
      "B interest": 150,
      "A principal": 668.23, // 168.23 toward a cure of 438.60, and the 500
    });
  });

  it("repays everything in year 3", () => {
    expect(got[2]).toEqual({ "Interest on loans": 584, "Scheduled principal": 8000, Recoveries: 500 });
    expect(paid[2]).toEqual({
      "Senior expenses": 20,
      "Senior management fee": 29.2,
      "A interest": 225.03, // 6,165.10 x 3.65%
      "B interest": 150,
      "A principal": 6165.1,
      "B principal": 1500,
      "Subordinated management fee": 132.27, // 8.17 + 65.70 + 58.40
      "Sub distribution": 862.4,
    });
    expect(classes[0].life).toBeCloseTo((166.67 + 2 * 668.23 + 3 * 6165.1) / 7000, 5);
    expect(classes[1]).toMatchObject({ loss: 0, whole: true, life: 3 });
    expect(classes[1].yield).toBeCloseTo(0.1, 12);
  });
});

describe("pari passu classes", () => {
  const B1 = { ...B, name: "B1", balance: 100 };
  const B2 = { ...B, name: "B2", balance: 100, coupon: 0.12, pariPassuWith: "B1" };

  it("share interest by the amount due", () => {
    const { paid, periods } = run({ tranches: [A, B1, B2, EQUITY], pool: { wac: 0.04 } });
    expect(paid[0]).toEqual({ "A interest": 30, "B1 interest": 4, "B2 interest": 6 });
    expect(periods[0].notes.map(({ deferred }) => deferred)).toEqual(["0.00", "4.00", "6.00"]);
  });

  it("share principal by debt", () => {
    const { paid } = run({ tranches: [A, B1, { ...B2, balance: 300 }], pool: { schedule: schedule(700, 0, 300) } });
    expect(paid[0]).toMatchObject({ "A principal": 600, "B1 principal": 25, "B2 principal": 75 });
  });

  it("are tested together by a trigger on either", () => {
    // 800 - 1,000 / 1.3
    expect(run({ tranches: [A, { ...B1, oc: 1.3 }, B2, EQUITY] }).paid[0]["A principal"]).toBe(30.77);
  });
});

describe("cures", () => {
  it("redeems until the coupon is income over the IC trigger", () => {
    // The coupon must fall from 46 to 45, which takes 20 of A.
    const { periods } = run({ tranches: [A, { ...B, ic: 100 / 45 }, EQUITY] });
    expect(periods[0].uses[2]).toMatchObject({ name: "A principal", amount: "20.00", reason: "IC cure", step: 3 });
  });

  it("does not also reinvest the principal that it spends on a cure", () => {
    // Interest just meets the coupons. (1.13 x 800 - 900) / 0.13 = 30.77.
    const pool = { par: 800, wac: 0.0575, principalCash: 100 };
    const { paid, periods } = run({ ...REINVESTING, tranches: [A, { ...B, oc: 1.13 }, EQUITY], pool });
    expect(paid[0]).toEqual({ "A interest": 30, "B interest": 16, "A principal": 30.77, Collateral: 69.23 });
    expect(periods[0].tests[0].ratioAfter).toBeCloseTo(1.13, 12);
  });

  it("buys loans with the reinvestment test's share of spare interest", () => {
    const deal = { ...REINVESTING, reinvestmentTest: { oc: 1.3, divert: 0.5 } };
    const { paid, got, periods } = run(deal);
    expect(periods[0].transfers).toMatchObject([{ amount: "27.00", reason: "reinvestment test" }]);
    expect(paid[0]).toMatchObject({ Collateral: 27, "Sub distribution": 27 });
    expect(got[1]["Interest on loans"]).toBe(102.7);
    expect(paid[1].Collateral).toBe(13); // 1.3 x 800 - 1,027
    expect(run({ ...deal, scenario: { reinvestmentTest: false } }).paid[0]["Sub distribution"]).toBe(54);
  });

  it.each([
    ["always", [30.77, undefined]],
    ["afterReinvestment", [undefined, 30.77]],
    ["never", [undefined, undefined]],
  ])("runs the OC tests %s", (ocTests, cures) => {
    const dates = { ...DEAL.dates, reinvestmentEnd: YEAR_1 };
    const { paid } = run({ dates, tranches: [A, { ...B, oc: 1.3 }, EQUITY], scenario: { ocTests } });
    expect(paid.slice(0, 2).map((date) => date["A principal"])).toEqual(cures);
  });
});

describe("what goes unpaid", () => {
  it("earns the coupon if it is a note's interest", () => {
    const { periods, classes } = run({ pool: { wac: 0.02 } });
    expect(periods[0].notes).toMatchObject([{ arrears: "10.00", deferred: "0.00" }, { deferred: "16.00" }]);
    // A: 10 x 1.05 + 30 - 20. B: 16 + 216 x 8%.
    expect(periods[1].notes).toMatchObject([{ arrears: "20.50", balance: "600.00" }, { deferred: "33.28" }]);
    expect(classes).toMatchObject([{ loss: 0, whole: false }, { loss: 0, whole: true }, {}]);
  });

  it("earns nothing if it is a fee", () => {
    const { periods } = run({ fees: { seniorExpenses: 30 }, pool: { wac: 0.02 } });
    expect(periods.slice(0, 2).map(({ unpaid }) => unpaid[0].amount)).toEqual(["10.00", "20.00"]);
  });

  it("is no missed interest if principal pays it on the day", () => {
    const { paid, classes } = run({ pool: { wac: 0.02, schedule: schedule(100, 100, 800) } });
    expect(paid[0]).toEqual({ "A interest": 30, "A principal": 90 });
    expect(classes[0].whole).toBe(true);
  });

  it("does not upset a note below it that is owed no interest", () => {
    // B defers 14, and the second year's cash runs out while that is being repaid. Z gets 200 of its 250 in the end.
    const engine = createEngine({ ...DEAL, tranches: [A, B, { name: "Z", balance: 250, coupon: 0 }] }, POOL);
    for (let cash = 39; cash < 53; cash += 0.25) {
      const losses = [
        { at: 1, cash: 68 },
        { at: 2, cash },
      ];
      expect(engine.run({ losses }).notes[2].loss).toBeCloseTo(0.2, 12);
    }
  });

  it("is the loss, discounted at the coupon", () => {
    // The last year's defaults leave 700 of par, so B gets 100 of its 200.
    const [, b] = createEngine(DEAL, POOL).run(defaults(0.3, [0, 0, 1])).notes;
    expect(b.loss).toBeCloseTo(100 / 1.08 ** 3 / 200, 14);
  });
});

it("gives the equity's IRR", () => {
  expect(equityIrr(DEAL, POOL, {})).toBeCloseTo(54 / 200, 12);
  expect(equityIrr(DEAL, { ...POOL, par: 700, wac: 0.01 }, {})).toBe(-1);
  expect(equityIrr({ ...DEAL, tranches: [A, B] }, POOL, {})).toBeNull();
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createEngine, extended, ledgerOf, periodsOf } from "../src/index.js";
import { featuredDeal, richScenario } from "./arbitraries.js";
import {
  A,
  B,
  DEAL,
  defaults,
  EQUITY,
  each,
  POOL,
  REINVESTING,
  run,
  schedule,
  YEAR_1,
  YEAR_2,
  YEAR_3,
} from "./small-deal.js";

const outcome = (changes, scenario = {}, pool = {}) =>
  createEngine({ ...DEAL, ...changes }, { ...POOL, ...pool }).run(scenario).notes;
const TOTAL_LOSS = { losses: [{ at: 0, par: 1000 }] };

describe("the calendar", () => {
  const dates = (firstPayment, maturity, paymentDay) =>
    periodsOf({ dates: { asOf: "2026-01-31", firstPayment, maturity, paymentDay }, paymentsPerYear: 4 }).dates;

  it("pays on month-ends when the first payment and maturity both are", () => {
    expect(dates("2026-04-30", "2027-01-31")).toEqual(["2026-04-30", "2026-07-31", "2026-10-31", "2027-01-31"]);
    expect(dates("2026-04-30", "2027-01-30")).toEqual(["2026-04-30", "2026-07-30", "2026-10-30", "2027-01-30"]);
  });

  it("takes a stated day over that", () => {
    expect(dates("2026-02-28", "2026-11-30", 30)).toEqual(["2026-02-28", "2026-05-30", "2026-08-30", "2026-11-30"]);
    expect(dates("2026-04-30", "2026-09-15", 31)).toEqual(["2026-04-30", "2026-07-31", "2026-09-15"]);
  });
});

describe("opening state", () => {
  it("counts deferred interest as debt, pays it from spare interest and measures loss on the whole claim", () => {
    const tranches = [A, { ...B, deferredInterest: 50, oc: 1.1 }, EQUITY];
    const { paid, ratio, classes } = run({ tranches });
    expect(ratio("B OC")[0]).toBe(1000 / 850);
    expect(paid[0]).toEqual({ "A interest": 30, "B interest": 20, "B deferred interest": 50 });
    expect(classes[1].yield).toBeCloseTo(0.08, 10);
    expect(outcome({ tranches }, TOTAL_LOSS)[1].loss).toBeCloseTo(1, 12);
  });

  it("pays arrears with interest, unpaid fees and a drawn facility on the first date", () => {
    const { paid } = run({
      tranches: [{ ...A, arrears: 20 }, B, EQUITY],
      fees: { seniorExpenses: 2, subordinatedManagement: 0, unpaid: { seniorExpenses: 3, subordinatedManagement: 40 } },
      liquidityFacility: { limit: 10, drawn: 8 },
    });
    expect(paid[0]).toEqual({
      "Liquidity facility": 8,
      "Senior expenses": 5,
      "A interest": 51,
      "B interest": 16,
      "Subordinated management fee": 20,
    });
    expect(paid[1]["Subordinated management fee"]).toBe(20);
  });

  it("pays the same from mid-period, given the period's start and the interest in hand", () => {
    const fees = { seniorExpenses: 4 };
    const dates = { ...DEAL.dates, asOf: "2025-10-15", accrualStart: DEAL.dates.asOf };
    const later = run({ fees, dates, portfolio: { interestCash: 75 } });
    expect(later.got[0]).toEqual({ "Opening interest cash": 75, "Interest on loans": 25 });
    expect(later.paid).toEqual(run({ fees }).paid);
  });

  it("passes over a repaid class", () => {
    const { paid, classes, ratio } = run({ tranches: [{ ...A, balance: 0, oc: 1.5 }, B, EQUITY] });
    expect(paid[0]).toEqual({ "B interest": 16, "Sub distribution": 84 });
    expect(ratio("A OC")[0]).toBeUndefined();
    expect(classes[0]).toMatchObject({ repaid: true, life: null, loss: 0, whole: true, yield: null });
  });
});

describe("an interest-only class", () => {
  const strip = (notional, terms = {}) => [
    A,
    { name: "IO", balance: 0, coupon: 0.01, notional, pariPassuWith: "A", ...terms },
    { ...B, ic: 1.1 },
    EQUITY,
  ];

  it("earns on the classes that it follows, and counts in the IC test", () => {
    const { paid, ratio, classes } = run({
      tranches: strip({ of: ["A"] }),
      pool: { schedule: schedule(200, 200, 600) },
    });
    expect(each(paid, "IO interest")).toEqual([6, 4, 2]);
    expect(ratio("B IC")[0]).toBe(100 / 52);
    expect(classes[1].life).toBeCloseTo((6 + 8 + 6) / 12, 12);
  });

  it("earns on a stated notional until its maturity, or until the notes are repaid", () => {
    const coupons = (tranches, pool) => each(run({ tranches, pool }).paid, "IO interest");
    expect(coupons(strip(500, { maturity: YEAR_2 }))).toEqual([5, 5, 0]);
    expect(coupons(strip([{ date: YEAR_1, amount: 300 }]))).toEqual([0, 3, 3]);
    expect(coupons(strip(500), { schedule: schedule(900, 0, 100) })).toEqual([5, 0, 0]);
  });

  it("is repaid once it has no notional left", () => {
    const repaid = (tranches) => run({ tranches }).classes[1].repaid;
    const [past, ended] = [
      { date: "2023-01-15", amount: 500 },
      { date: "2024-01-15", amount: 0 },
    ];
    expect(repaid(strip({ of: ["A"] }).with(0, { ...A, balance: 0 }))).toBe(true);
    expect([repaid(strip([past, ended])), repaid(strip(500, { maturity: ended.date }))]).toEqual([true, true]);
    expect([repaid(strip([past])), repaid(strip({ of: ["A"] }))]).toEqual([undefined, undefined]);
  });

  it("loses the coupons that a pool which has run out will never pay", () => {
    const [, io] = outcome({ tranches: strip(500) }, { losses: [{ at: 2, par: 1000 }] });
    const [first, second, third] = [1, 2, 3].map((year) => 5 / 1.01 ** year);
    expect(io.loss).toBeCloseTo((second + third) / (first + second + third), 12);
    expect(io.whole).toBe(false);
  });
});

describe("later terms", () => {
  it("steps a coupon several times", () => {
    const couponSteps = [
      { date: YEAR_1, coupon: 0.06 },
      { date: YEAR_2, coupon: 0.1 },
    ];
    expect(each(run({ tranches: [{ ...A, couponSteps }, B, EQUITY] }).paid, "A interest")).toEqual([30, 36, 60]);
  });

  it("neither draws on a facility nor pays for it after its expiry", () => {
    const terms = (expiry) => ({
      liquidityFacility: { limit: 100, commitmentFee: 0.036, expiry },
      scenario: { losses: [{ at: 2, cash: 80 }] },
    });
    expect(run(terms(YEAR_2)).got[1]["Drawn from liquidityFacility"]).toBe(13.65);
    const { got, paid } = run(terms(YEAR_1));
    expect(got[1]["Drawn from liquidityFacility"]).toBeUndefined();
    expect(each(paid, "Liquidity facility")).toEqual([3.65, 0, 0]);
  });

  it("sells loans to call part of a class", () => {
    const call = { date: YEAR_1, noticeGiven: true, classes: ["B"], share: 0.4, price: 0.8 };
    const { paid, par } = run({ call });
    expect(each(paid, "B principal")).toEqual([80, 0, 120]);
    expect(par("closing")).toEqual([900, 900, 0]);
    expect(run({ call, tranches: [A, { ...B, oc: 2 }, EQUITY] }).par("sold")[0]).toBe(0);
  });
});

describe("a refinancing", () => {
  const refinancing = (tranches, terms) => ({ refinancing: { date: YEAR_1, noticeGiven: true, tranches, ...terms } });

  it("pays what a larger class raises to the equity, or buys loans with it", () => {
    const larger = [{ name: "A", coupon: 0.04, balance: 750 }];
    const { paid, classes } = run(refinancing(larger));
    expect(paid[0]["Sub distribution"]).toBe(54 + 150);
    expect([each(paid, "A interest"), each(paid, "A principal")]).toEqual([
      [30, 30, 30],
      [0, 0, 750],
    ]);
    expect(classes[0].yield).toBeLessThan(0.05);
    expect(run(refinancing(larger, { proceedsTo: "collateral" })).par("closing")[0]).toBe(1150);
  });

  it("dilutes the holders of a larger class", () => {
    // They have had one coupon, and then hold 600 of 750 notes that share 300 and its interest of 30.
    const [a] = outcome(
      refinancing([{ name: "A", balance: 750 }]),
      { losses: [{ at: 2, par: 700 }] },
      { schedule: schedule(0, 1) },
    );
    expect(a.loss).toBeCloseTo(1 - (30 / 1.05 + (0.8 * (300 + 30)) / 1.05 ** 2) / 600, 12);
  });

  it("sells loans to pay for a smaller class", () => {
    const { paid, par } = run(refinancing([{ name: "B", balance: 50 }]));
    expect([each(paid, "B principal"), par("sold")[0]]).toEqual([[150, 0, 50], 150]);
  });

  it("extends the dates only in a run in which it is made", () => {
    const reset = {
      ...REINVESTING,
      ...refinancing([{ name: "A", coupon: 0.04 }], { dates: { reinvestmentEnd: YEAR_3, maturity: "2030-01-15" } }),
    };
    const phases = (changes) => run({ ...reset, ...changes }).periods.map(({ reinvesting }) => reinvesting);
    expect(phases()).toEqual([true, true, true, false, false]);
    expect(phases({ tranches: [A, { ...B, oc: 2 }, EQUITY] })).toEqual([true, true, false]);
    const optional = { refinancing: { ...reset.refinancing, noticeGiven: false } };
    expect(phases(optional)).toEqual([true, true, false]);
    expect(phases({ ...optional, scenario: { exerciseOptions: true } })).toHaveLength(5);
    expect(() => outcome({ ...reset, ...optional }, { exerciseOptions: true })).toThrow("extended");
  });

  it("lapses if its new sizes cannot be made on its own date", () => {
    const short = { scenario: { losses: [{ at: 1, cash: 60 }] } };
    const events = (terms) => run({ ...short, ...refinancing([{ name: "A", ...terms }]) }).periods[1].events;
    expect(events({ coupon: 0.04 })).toEqual(["Refinanced: A"]);
    expect(events({ balance: 700 })).toEqual([]);
  });

  it("is not made while defaults fail a test", () => {
    const { periods } = run({
      ...refinancing([{ name: "A", balance: 700 }]),
      tranches: [A, { ...B, oc: 1.2 }, EQUITY],
      scenario: defaults(0.3, [1]),
    });
    expect(periods.flatMap(({ events }) => events)).not.toContain("Refinanced: A");
  });
});

it("ties the ledger, the flows and the receipts of any seasoned deal", () => {
  const cents = (lines) => lines.reduce((sum, { amount }) => sum + BigInt(amount.replace(".", "")), 0n);
  const terms = fc.record({
    size: fc.constantFrom(0, 0.5, 1.4),
    share: fc.constantFrom(0.2, 1),
    repaid: fc.boolean(),
    proceedsTo: fc.constantFrom("equity", "collateral"),
  });
  const seasoned = (structure, { size, share, repaid, proceedsTo }) => {
    const notes = structure.tranches.map((note, at) => {
      if (note.equity) return note;
      return at === 1 && repaid
        ? { ...note, balance: 0 }
        : { ...note, [note.deferrable ? "deferredInterest" : "arrears"]: 1e4 };
    });
    const last = notes.at(-2);
    return extended({
      ...structure,
      dates: { ...structure.dates, accrualStart: "2025-02-15" },
      portfolio: { interestCash: 3e6 },
      tranches: notes.toSpliced(-1, 0, {
        name: "IO",
        balance: 0,
        coupon: 0.002,
        notional: repaid ? 5e7 : { of: ["N0"] },
      }),
      call: { date: "2026-06-01", noticeGiven: true, classes: ["N0"], share, price: 0.97 },
      refinancing: {
        date: "2026-01-01",
        noticeGiven: true,
        proceedsTo,
        tranches: [{ name: last.name, balance: Math.round(last.balance * size) }],
        dates: { reinvestmentEnd: "2031-01-01", maturity: "2037-03-31" },
      },
    });
  };
  const ties = ({ structure: plain, pool }, changes, scenario) => {
    const structure = seasoned(plain, changes);
    const { periods } = ledgerOf(structure, pool, scenario);
    for (const { sources, uses } of periods) expect(cents(uses)).toBe(cents(sources));
    expect(periods.at(-1).pool.closing).toBe("0.00");
    const engine = createEngine(structure, pool);
    const { classes, notes } = engine.flows(scenario);
    const losses = notes.map(({ loss }) => loss);
    const { paid, periodsRun } = engine.receipts(scenario);
    for (const [at, cash] of paid.entries()) {
      const { interest, principal, periodRate } = classes[at];
      const { balance, deferredInterest = 0, arrears = 0 } = structure.tranches[at];
      const gaps = interest.map((amount, p) => Math.abs(amount + principal[p] - (p < periodsRun ? cash[p] : 0)));
      expect(Math.max(...gaps)).toBeLessThan(0.005);
      expect(notes[at].loss).toBeCloseTo(losses[at], 9);
      const value = periodRate.reduceRight((later, rate, p) => (later + interest[p] + principal[p]) / (1 + rate), 0);
      if (balance > 0) expect(losses[at]).toBeCloseTo(1 - value / (balance + deferredInterest + arrears), 9);
    }
  };
  const mild = richScenario.chain((scenario) => fc.constantFrom(scenario, { ...scenario, defaults: { cdr: 0.01 } }));
  fc.assert(fc.property(featuredDeal, terms, mild, ties), { seed: 16, numRuns: 60, endOnFailure: true });
});

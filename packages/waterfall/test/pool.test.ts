import { describe, expect, it } from "vitest";
import {
  actualDays,
  addMonths,
  createEngine,
  forwardRate,
  ledgerOf,
  periodsOf,
  repaymentShares,
  years30E360,
} from "../src/index.js";
import { A, B, DEAL, defaults, EQUITY, POOL, REINVESTING, run, schedule } from "./small-deal.js";

const FLOATING = { was: 0.036, fixedRate: 0 };
const TESTED = { tranches: [A, { ...B, oc: 1.01 }, EQUITY] };
const interest = ({ got }) => got.map((date) => date["Interest on loans"]);

describe("the calendar", () => {
  it("steps from the first payment without drifting at month ends, and ends at maturity", () => {
    const dates = {
      asOf: "2023-10-01",
      firstPayment: "2023-11-30",
      maturity: "2024-07-01",
      reinvestmentEnd: "2024-02-29",
    };
    const periods = periodsOf({ dates, paymentsPerYear: 4 });
    expect(periods.dates).toEqual(["2023-11-30", "2024-02-29", "2024-05-30", "2024-07-01"]);
    expect([...periods.actual360]).toEqual([60 / 360, 91 / 360, 91 / 360, 32 / 360]);
    expect([...periods.thirty360]).toEqual([59 / 360, 89 / 360, 91 / 360, 31 / 360]);
    expect(periods.reinvesting).toBe(2);
  });

  it("counts days as the Gregorian calendar does", () => {
    for (let months = 0; months < 2400; months++) {
      const date = addMonths("1999-01-31", months);
      expect(Date.parse(date)).toBe(Date.UTC(1999, months + 1, 0));
      expect(actualDays("1970-01-01", date)).toBe(Date.parse(date) / 86_400_000);
    }
    expect(years30E360("2025-01-31", "2026-07-31")).toBe(1.5);
  });
});

describe("the index", () => {
  it("is linear between the curve's points and flat beyond them", () => {
    const curve = [
      { date: "2025-01-01", rate: 0.02 },
      { date: "2025-01-11", rate: 0.03 },
    ];
    const rates = ["2024-01-01", "2025-01-05", "2030-01-01"].map((date) => forwardRate(curve, date));
    expect(rates).toEqual([0.02, expect.closeTo(0.024, 15), 0.03]);
  });

  it("moves by sigmas, by a shift or along a path, in any order of runs", () => {
    const engine = createEngine({ ...DEAL, rates: { forward: 0.04, volatility: 0.2 } }, POOL);
    const index = (rates) => [...engine.flows({ rates }).index];
    expect(index({ omega: 2 })).toEqual([0.04, 0.04 * Math.exp(0.4), 0.04 * Math.exp(0.4 * Math.SQRT2)]);
    expect(index({ shift: 0.01 })).toEqual([0.05, 0.05, 0.05]);
    expect(index({ path: [0.01, 0.02] })).toEqual([0.01, 0.02, 0.02]);
    expect(index(undefined)).toEqual([0.04, 0.04, 0.04]);
  });
});

describe("Moody's examples", () => {
  it("footnote 31: a WAL of 10 repays 20% in half-years 18 to 22", () => {
    const periods = periodsOf({
      dates: { asOf: "2020-01-15", firstPayment: "2020-07-15", maturity: "2033-01-15" },
      paymentsPerYear: 2,
    });
    const expected = periods.dates.map((_, p) => expect.closeTo(p + 1 >= 18 && p + 1 <= 22 ? 0.2 : 0, 14));
    expect([...repaymentShares({ ...POOL, wal: 10 }, periods)]).toEqual(expected);
  });

  it("Appendix 3: par bought at the start of each year defaults at 20%, 10%, 8%, 6%, 4% and 2%", () => {
    const dates = { ...DEAL.dates, reinvestmentEnd: "2032-01-15", maturity: "2033-01-15" };
    const scenario = defaults(0.2, [0.5, 0.1, 0.1, 0.1, 0.1, 0.1]);
    const defaulted = (pool) => {
      const { periods } = ledgerOf({ ...DEAL, dates }, { ...POOL, ...pool }, scenario);
      return periods.reduce((sum, period) => sum + Number(period.pool.defaults), 0);
    };
    const bought = [1, 2, 3, 4, 5].map((lag) => ({ defaulted: [{ carrying: 100, recovery: 100, lag }] }));
    expect([{ par: 1100 }, ...bought].map((pool) => defaulted(pool) - defaulted({}))).toEqual([20, 10, 8, 6, 4, 2]);
  });
});

describe("defaults and recoveries", () => {
  it("follow a CDR vector, and a recovery vector by year of default", () => {
    const scenario = { defaults: { cdr: [0.1, 0.5] }, recoveries: [{ rate: [0.6, 0.2, 0], lag: 1 }] };
    const { par, got } = run({ scenario });
    expect(par("defaults")).toEqual([100, 450, 225]);
    expect(got.map((date) => date.Recoveries)).toEqual([undefined, 60, 90]);
  });

  it("spread over spans, with what falls after maturity in the last period", () => {
    const timing = [
      { from: 0, to: 2.5, share: 0.5 },
      { from: 2.5, to: 5, share: 0.5 },
    ];
    expect(run({ scenario: defaults(0.1, timing) }).par("defaults")).toEqual([20, 20, 60]);
  });

  it("come in stages, each carried until it arrives and sold at maturity if it has not", () => {
    const recoveries = [
      { rate: 0.135, lag: 1 },
      { rate: 0.265, lag: 4, carrying: 0.2 },
    ];
    const { par, got } = run({ scenario: { defaults: { cumulative: 0.1, timing: [1] }, recoveries } });
    expect(par("carried")).toEqual([33.5, 20, 0]);
    expect([got[1].Recoveries, got[2]["Sale of collateral"]]).toEqual([13.5, 20]);
  });

  it("count holdings already in default", () => {
    const { got, ratio } = run({ ...TESTED, pool: { defaulted: [{ carrying: 40, recovery: 55, lag: 2 }] } });
    expect(ratio("B OC").slice(0, 2)).toEqual([1040 / 800, 1055 / 800]);
    expect(got[1].Recoveries).toBe(55);
  });

  it("are not escaped by amortisation or prepayment", () => {
    const scenario = { ...defaults(0.8, [0, 0, 1]), cpr: 0.2 };
    const { par } = run({ pool: { schedule: schedule(500, 0, 500) }, scenario });
    expect([par("scheduled"), par("prepaid"), par("defaults")]).toEqual([
      [100, 0, 64],
      [20, 16, 0],
      [0, 0, 800],
    ]);
  });

  it("never take the pool below nothing after reinvestment", () => {
    // The 900 recovered is bought and joins the base, which would ask for 1,710 more.
    const { par } = run({ ...REINVESTING, scenario: defaults(1, [0.9, 0.9], 1) });
    expect(par("defaults")).toEqual([900, 1000, 0]);
    expect(par("closing")).toEqual([1000, 1000, 0]);
  });
});

describe("the pool's terms", () => {
  it("prepays only after reinvestment, at the deal's rate unless the scenario has one", () => {
    const deal = { dates: { ...DEAL.dates, reinvestmentEnd: "2026-01-15" }, projection: { cpr: 0.2 } };
    expect(run(deal).par("prepaid")).toEqual([0, 200, 0]);
    expect(run({ ...deal, scenario: { cpr: [0.9, 0.1] } }).par("prepaid")).toEqual([0, 100, 0]);
  });

  it("buys at the reinvestment price and spread", () => {
    const projection = { reinvestmentPrice: 0.8, reinvestmentSpread: 0.072 };
    const result = run({ ...REINVESTING, projection, tranches: [EQUITY], pool: { ...FLOATING, principalCash: 100 } });
    expect(result.par("purchased")[0]).toBe(125);
    expect(result.got[1]["Interest on loans"]).toBeCloseTo(36.5 + 125 * 0.073, 1);
  });

  it("earns loan floors and a spread for each period", () => {
    const floors = [{ share: 0.5, floor: 0.036 }];
    expect(interest(run({ pool: { ...FLOATING, was: [0.036, 0.072], floors } }))).toEqual([54.75, 91.25, 91.25]);
    expect(interest(run({ pool: FLOATING, projection: { loanFloor: 0.036 } }))[0]).toBe(73);
    expect(interest(run({ pool: FLOATING, rates: { forward: -0.01 } }))[0]).toBe(36.5);
  });

  it("sells long-dated par at its value", () => {
    for (const pool of [{ schedule: schedule(0, 0, 800, 200) }, { wal: 3, longDatedShare: 0.2 }]) {
      const { got, par } = run({ pool: { ...pool, longDatedValue: 0.75 } });
      expect([got[2]["Sale of collateral"], par("sold")[2]]).toEqual([150, 200]);
    }
  });

  it.each([undefined, "2027-01-15"])("counts long-dated par in the WAL, with reinvestment to %s", (reinvestmentEnd) => {
    const dates = { asOf: "2026-01-15", firstPayment: "2026-04-15", maturity: "2036-01-15" };
    const periods = periodsOf({ dates: { ...dates, reinvestmentEnd }, paymentsPerYear: 4 });
    for (const longDatedShare of [0, 0.05, 0.3]) {
      const shares = repaymentShares({ par: 1, was: 0, wal: 5, longDatedShare }, periods);
      expect(shares.reduce((life, share, p) => life + share * periods.times[p], 0)).toBeCloseTo(5, 2);
    }
  });

  it.each([1, 2.5])("keeps the long-dated share when reinvestment swallows the schedule of a WAL of %d", (wal) => {
    expect(run({ ...REINVESTING, pool: { wal, longDatedShare: 0.02 } }).par("sold")).toEqual([0, 0, 20]);
  });

  it("takes a haircut in the OC tests alone", () => {
    const result = run({ ...TESTED, pool: { haircut: 0.1 } });
    expect([result.ratio("B OC")[0], interest(result)[0]]).toEqual([900 / 800, 100]);
  });

  it("loses par or cash outright", () => {
    expect(interest(run({ scenario: { losses: [{ at: 1.5, par: 100 }] } }))).toEqual([100, 90, 90]);
    const { paid } = run({ scenario: { losses: [{ at: 0, cash: 130 }] } });
    expect(paid.map((date) => date["Collections lost"])).toEqual([100, 30, undefined]);
  });

  it("converts a second pool, with its own defaults and index, at each date's exchange rate", () => {
    const second = { ...defaults(0.5, [0, 1], 0.4), indexPath: [0.036], exchangeRates: [0.8, 0.5] };
    const result = run({ pool: { second: { par: 1000, was: 0.036 } }, scenario: { second } });
    expect(interest(result)).toEqual([100 + 73 * 0.8, expect.closeTo(100 + 54.75 * 0.5, 1), 100 + 36.5 * 0.5]);
    expect(result.par("closing")).toEqual([1800, 1250, 0]);
    expect(result.got[1].Recoveries).toBe(100);
  });
});

it.each([
  [{ par: Number.NaN }, {}],
  [{ was: Number.NaN }, {}],
  [{ wal: Number.NaN }, {}],
  [{}, { defaults: { cdr: Number.NaN } }],
  [{}, defaults(Number.NaN, [1])],
  [{}, defaults(0.1, [Number.NaN])],
  [{}, defaults(0.1, [1], Number.NaN)],
  [{}, { rates: { omega: Number.NaN } }],
])("refuses a NaN in %o or %o rather than give a loss", (pool, scenario) => {
  expect(() => createEngine(DEAL, { ...POOL, ...pool }).run(scenario)).toThrow("must be a finite number");
});

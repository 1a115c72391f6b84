// Three yearly periods of 365 days, so that every figure can be worked by hand. Untouched, each year the pool
// earns 100, A takes 30, B takes 16 and the equity 54; all par comes back on the third date.
// A floating rate of 3.6% accrues 3.65% a year.
import { ledgerOf } from "../src/index.js";

export const A = { name: "A", balance: 600, coupon: 0.05 };
export const B = { name: "B", balance: 200, coupon: 0.08, deferrable: true };
export const EQUITY = { name: "Sub", balance: 200, equity: true };
export const [YEAR_1, YEAR_2, YEAR_3] = ["2026-01-15", "2027-01-15", "2028-01-15"];

export const DEAL = {
  dates: { asOf: "2025-01-15", firstPayment: YEAR_1, maturity: YEAR_3 },
  paymentsPerYear: 1,
  rates: { forward: 0 },
  tranches: [A, B, EQUITY],
};
export const POOL = { par: 1000, was: 0, wac: 0.1, fixedRate: 1 };
export const REINVESTING = { dates: { ...DEAL.dates, reinvestmentEnd: YEAR_2 } };

export const schedule = (...amounts) => amounts.map((amount, year) => ({ date: `${2026 + year}-01-15`, amount }));

export const defaults = (cumulative, timing, rate = 0, lag = 0) => ({
  defaults: { cumulative, timing },
  recoveries: [{ rate, lag }],
});

function byName(lines) {
  const cents = {};
  for (const { name, amount } of lines) cents[name] = (cents[name] ?? 0) + Math.round(Number(amount) * 100);
  return Object.fromEntries(Object.entries(cents).map(([name, amount]) => [name, amount / 100]));
}

/** The small deal's ledger after some changes. `paid` and `got` give each date's uses and sources by name. */
export function run({ pool = {}, scenario = {}, ...changes } = {}) {
  const ledger = ledgerOf({ ...DEAL, ...changes }, { ...POOL, ...pool }, scenario);
  const { periods } = ledger;
  return {
    ...ledger,
    paid: periods.map(({ uses }) => byName(uses)),
    got: periods.map(({ sources }) => byName(sources)),
    par: (line) => periods.map(({ pool }) => Number(pool[line])),
    ratio: (name) => periods.map(({ tests }) => tests.find((test) => test.name === name)?.ratio),
  };
}

/** One name's amount on every date of `paid` or `got`. */
export const each = (dates, name) => dates.map((date) => date[name] ?? 0);

// Terms beyond the standard waterfall. Each clause gives the keys that it adds or replaces.

import type { Deal } from "@clo-ratings/deal";
import type { Draw } from "@clo-ratings/methodology";
import { addMonths, waterfallOf } from "@clo-ratings/waterfall";
import { monthsOn } from "./quirks.js";

/** `par` is the size of the pool. Every generated deal has the notes A, B, C and D, and Equity. */
type Clause = (deal: Deal, par: number, draw: Draw) => Partial<Deal> | undefined;

const withNote = (deal: Deal, name: string, terms: object): Pick<Deal, "tranches"> => ({
  tranches: deal.tranches.map((note) => (note.name === name ? { ...note, ...terms } : note)),
});

export const CLAUSES: Readonly<Record<string, Clause>> = {
  "class X": ({ tranches }, par) => ({
    tranches: [{ name: "X", balance: par / 200, spread: 0.01, schedule: { instalments: 4 } }, ...tranches],
  }),
  "dated class X": ({ tranches }, par) => {
    const schedule = [12, 24].map((months) => ({ date: monthsOn(months), amount: par / 400 }));
    return { tranches: [{ name: "Y", balance: par / 200, spread: 0.01, schedule }, ...tranches] };
  },
  "fixed-rate twin": ({ tranches }) => ({
    tranches: tranches.flatMap((note) => {
      const half = { ...note, balance: note.balance / 2 };
      return note.name === "B"
        ? [half, { name: "B2", balance: half.balance, coupon: 0.055, pariPassuWith: "B" }]
        : note;
    }),
  }),
  "step-up": (deal) => withNote(deal, "A", { floor: 0.01, stepUp: { date: monthsOn(24), spread: 0.025 } }),
  "step to a coupon": (deal) => withNote(deal, "C", { stepUp: { date: monthsOn(24), coupon: 0.07 } }),
  turbo: (deal, _, draw) => withNote(deal, "D", { turbo: draw.between(0.1, 0.5) }),
  "early maturity": (deal, _, draw) => withNote(deal, "A", { maturity: monthsOn(draw.whole(84, 108)) }),
  "delayed draw": (deal, par, draw) => withNote(deal, "A", { undrawn: par / 50, revolving: draw.chance(0.5) }),
  fees: ({ fees }, par) => ({
    fees: {
      ...fees,
      trustee: 0.0002,
      seniorExpenseCap: par / 1500,
      incentive: { hurdle: 0.08, share: 0.2 },
      other: [{ name: "Servicer", amount: par / 5000, rate: 0.0005, senior: true }],
    },
  }),
  reserve: (_, par, draw) => ({
    reserves: [{ name: "Reserve", balance: par / 100, targetShare: 0.01, releaseDate: monthsOn(draw.whole(24, 60)) }],
  }),
  facility: (_, par) => ({ liquidityFacility: { limit: par / 50, spread: 0.015, commitmentFee: 0.004 } }),
  "drawn facility": (_, par) => ({
    liquidityFacility: { limit: par / 50, spread: 0.02, draws: "interest", share: 0.1 },
  }),
  hedges: (_, par) => ({
    hedges: [
      { name: "Swap", type: "swap", pays: "fixed", rate: 0.035, notional: par / 10, end: monthsOn(48) },
      { name: "Cap", type: "cap", rate: 0.02, notional: [{ date: monthsOn(6), amount: par / 10 }], end: monthsOn(36) },
    ],
  }),
  "pro rata": () => ({
    triggers: [{ name: "Sequential", cumulativeDefaults: 0.04, defaultsToDate: 0.005, poolFactor: 0.5 }],
    proRata: { classes: ["A", "B", "C"], until: "Sequential" },
  }),
  "deferral trigger": ({ triggers = [] }) => ({
    triggers: [...triggers, { name: "Deferral", failing: "C", curable: true, defers: "D" }],
  }),
  "event of default": (_, __, draw) => ({
    eventOfDefault: { oc: 1.025, missedPayment: true, ...(draw.chance(0.3) && { liquidationPrice: 0.7 }) },
  }),
  call: (_, __, draw) => ({ call: { date: monthsOn(36), price: 0.99, noticeGiven: draw.chance(0.3) } }),
  refinancing: (_, par, draw) => {
    const tranches = [
      { name: "A", spread: 0.009 },
      { name: "C", coupon: 0.05 },
    ];
    return { refinancing: { date: monthsOn(30), tranches, cost: par / 1000, noticeGiven: draw.chance(0.3) } };
  },
  projection: () => ({ projection: { cpr: 0.1, reinvestmentPrice: 0.995, loanFloor: 0.005 } }),
  instruments: (_, par) => ({
    instruments: [
      { name: "Through", kind: "pass-through", holds: [{ tranche: "C", share: 0.5 }] },
      {
        name: "Combination",
        kind: "combination",
        holds: ["C", "Equity"].map((tranche) => ({ tranche, amount: par / 100 })),
        coupon: 0.02,
      },
    ],
  }),
  repack: (_, par) => {
    const notes = [
      { name: "Senior", balance: par / 100, spread: 0.02 },
      { name: "Junior", balance: par / 200, coupon: 0.06, deferrable: true },
    ];
    return {
      instruments: [{ name: "Repack", kind: "repack", vertical: 0.005, holds: [{ tranche: "D", share: 0.3 }], notes }],
    };
  },
  "coupon steps": (deal) =>
    withNote(deal, "D", {
      couponSteps: [
        { date: monthsOn(12), spread: 0.06 },
        { date: monthsOn(36), coupon: 0.09 },
      ],
    }),
  "interest-only class": ({ tranches }, par, draw) => {
    const notional = draw.pick([
      { of: ["A"] },
      [par / 10, 0].map((amount, at) => ({ date: monthsOn(6 + 18 * at), amount })),
    ]);
    const strip = { name: "IO", balance: 0, coupon: 0.002, notional, pariPassuWith: "A" };
    return { tranches: tranches.flatMap((note) => (note.name === "A" ? [note, strip] : note)) };
  },
  arrears: (deal, par) => withNote(deal, "B", { arrears: par / 2000 }),
  "interest owed": (deal, par) => ({
    ...withNote(deal, "D", { deferredInterest: par / 500 }),
    fees: { ...deal.fees, unpaid: { seniorManagement: par / 2000 } },
  }),
  "between payments": ({ dates, paymentsPerYear, portfolio }, par) => ({
    portfolio: { ...portfolio, interestCash: par / 500 },
    dates: { ...dates, accrualStart: addMonths(dates.firstPayment, -12 / paymentsPerYear) },
  }),
  targets: (deal) => withNote(deal, "B", { target: "Aa2/AA" }),
  "partial call": () => ({ call: { date: monthsOn(24), classes: ["A"], share: 0.3 } }),
  reset: (deal, par, draw) => {
    const tranches = [{ name: "C", spread: 0.02, balance: par / 9 }];
    const dates = { reinvestmentEnd: monthsOn(66), maturity: addMonths(deal.dates.maturity, 12) };
    return {
      refinancing: { date: monthsOn(18), tranches, dates, proceedsTo: "collateral", noticeGiven: draw.chance(0.3) },
    };
  },
  matrix: ({ covenants }) => {
    const { maxWarf, minWas, minDiversity } = covenants;
    if (!maxWarf || !minWas || !minDiversity) return undefined;
    const matrix = {
      was: [minWas / 2, minWas * 1.5],
      diversity: [Math.ceil(minDiversity / 2), minDiversity * 2],
      maxWarf: [0.85, 1.05].map((row) => [0.95, 1.05].map((column) => Math.round(maxWarf * row * column))),
      modifier: { above: 0.4, upTo: 0.6, points: 40 },
    };
    return { covenants: { ...covenants, maxWarf: Math.round(maxWarf * 1.2), matrix } };
  },
  // It writes out what the others have set, so it comes last.
  "own waterfall": (deal) => ({ waterfall: waterfallOf(deal) as Deal["waterfall"] }),
};

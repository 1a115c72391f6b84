// The pool as the waterfall sees it: what it earns, and when it repays.
import { groupBy, type Holding } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { addMonths, forwardRate, type Loans, periodsOf } from "@clo-ratings/waterfall";
import type { ScheduledLoan } from "../pool/obligors.js";
import { eachRepayment } from "../pool/schedule.js";
import type { Tenor } from "../pool/tenor.js";
import { parOf, sumOf, type Workings } from "../workings.js";

export interface Mix extends Pick<Loans, "floors"> {
  readonly was: number;
  readonly wac: number;
  readonly fixedRate: number;
}

export interface Repayments {
  /** Shares of par by payment date. */
  readonly schedule: NonNullable<Loans["schedule"]>;
  /** The share that is due after the notes mature. */
  readonly longDated: number;
  /** The share that is due within a year of `asOf`. */
  readonly firstYear: number;
  /** In years: the last repayment, and the mean time of the last quarter of par. */
  readonly ends: { readonly last: number; readonly tail: number };
}

const TAIL = 0.25;

function endsOf(byDay: readonly number[]): Repayments["ends"] {
  let [left, weighted] = [TAIL, 0];
  for (let day = byDay.length - 1; day >= 0 && left > 0; day--) {
    const taken = Math.min(left, byDay[day] as number);
    weighted += taken * day;
    left -= taken;
  }
  return { last: (byDay.length - 1) / 360, tail: weighted / TAIL / 360 };
}

export function repaymentsOf(loans: readonly ScheduledLoan[], tenor: Tenor, deal: Deal): Repayments {
  const { dates, times } = periodsOf(deal);
  const stretch = (tenor.tenor - tenor.revolving) / tenor.wal;
  const byDay: number[] = [];
  let firstYear = 0;
  for (const { share, schedule } of loans) {
    eachRepayment(schedule, (time, part) => {
      if (part === 0) return;
      const day = Math.max(0, Math.ceil((tenor.revolving + time * stretch) * 360 - 1e-6));
      while (byDay.length <= day) byDay.push(0);
      byDay[day] = (byDay[day] as number) + share * part;
      if (time <= 1) firstYear += share * part;
    });
  }
  let day = 0;
  const schedule = dates.map((date, period) => {
    let amount = 0;
    for (; day <= Math.round((times[period] as number) * 360); day++) amount += byDay[day] ?? 0;
    return { date, amount };
  });
  const longDated = sumOf(byDay.slice(day), (amount) => amount);
  return {
    schedule: [...schedule, { date: addMonths(deal.dates.maturity, 1), amount: longDated }],
    longDated,
    firstYear,
    ends: endsOf(byDay),
  };
}

function marginOf(holdings: readonly Holding[]): number | undefined {
  return holdings.length > 0 ? sumOf(holdings, ({ par, margin = 0 }) => par * margin) / parOf(holdings) : undefined;
}

/** Floors are rounded down to 5bp, so that a large pool has few. */
function floorsOf(floating: readonly Holding[]): Loans["floors"] {
  const floored = floating.filter(({ loan }) => (loan.floor ?? 0) > 0);
  const groups = [...groupBy(floored, ({ loan }) => Math.floor((loan.floor ?? 0) * 2000 + 1e-9) / 2000)];
  const par = parOf(floating);
  return groups.length > 0 ? groups.map(([floor, some]) => ({ floor, share: parOf(some) / par })) : undefined;
}

/** One mix of fixed and floating loans, or the two extremes that a revolving pool's covenant allows. */
export function mixesOf(performing: readonly Holding[], deal: Deal, workings: Workings): Mix[] {
  const revolves = isReinvesting(deal.dates);
  const { minWas, minWac, maxFixedRate } = revolves ? deal.covenants : ({} as Deal["covenants"]);
  const [fixed, floating] = [performing.filter((loan) => loan.fixed), performing.filter((loan) => !loan.fixed)];
  const index = Math.max(0, forwardRate(deal.rates.forward, deal.dates.asOf));
  const worse = (actual: number | undefined, least: number | undefined): number | undefined =>
    actual === undefined || least === undefined ? (actual ?? least) : Math.min(actual, least);
  const [spread, coupon] = [worse(marginOf(floating), minWas), worse(marginOf(fixed), minWac)];
  const variation = deal.sme?.permittedVariations?.rate;
  const cut = variation ? variation.share * variation.cut : 0;
  // A kind of loan that the pool lacks would be bought at the other kind's yield.
  const was = Math.max(0, (spread ?? (coupon ?? 0) - index) - cut);
  const wac = Math.max(0, (coupon ?? (spread ?? 0) + index) - cut);
  const actual = parOf(fixed) / parOf(performing);
  const shares = maxFixedRate === undefined ? [actual] : [...new Set([0, Math.max(actual, maxFixedRate)])];

  const source = (figure: number | undefined, key: "minWas" | "minWac"): string =>
    (revolves && figure !== undefined && figure === deal.covenants[key] ? `covenants.${key}` : workings.origin) +
    (cut > 0 ? ", less sme.permittedVariations.rate" : "");
  if (shares.some((share) => share < 1)) workings.assume("WAS", was, "rate", "user", source(spread, "minWas"));
  if (shares.some((share) => share > 0)) workings.assume("WAC", wac, "rate", "user", source(coupon, "minWac"));
  workings.assume(
    "Fixed-rate share",
    shares,
    "rate",
    "user",
    maxFixedRate === undefined ? workings.origin : "covenants.maxFixedRate",
  );
  const floors = revolves ? undefined : floorsOf(floating);
  return shares.map((fixedRate) => ({ was, wac, fixedRate, floors }));
}

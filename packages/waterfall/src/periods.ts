import { actualDays, addMonths, paymentDayOf, years30E360 } from "./dates.js";
import type { DatedAmount, Structure } from "./structure.js";

/** The deal's calendar. Every list has one entry for each period. */
export interface Periods {
  readonly count: number;
  readonly starts: readonly string[];
  /** Payment dates. */
  readonly dates: readonly string[];
  /** 30E/360 years from `asOf` to each payment date. */
  readonly times: Float64Array;
  readonly actual360: Float64Array;
  readonly thirty360: Float64Array;
  /** The same periods as the liabilities accrue over them: the first runs from `dates.accrualStart`. */
  readonly accrual: Pick<Periods, "starts" | "actual360" | "thirty360">;
  /** How many periods reinvest. The last period never does. */
  readonly reinvesting: number;
}

export function periodsOf({ dates: deal, paymentsPerYear }: Pick<Structure, "dates" | "paymentsPerYear">): Periods {
  const months = 12 / paymentsPerYear;
  if (!Number.isInteger(months) || months < 1) throw new RangeError("paymentsPerYear must divide 12.");
  const dates: string[] = [];
  const day = paymentDayOf(deal);
  for (let date = deal.firstPayment; date < deal.maturity; ) {
    dates.push(date);
    date = addMonths(deal.firstPayment, dates.length * months, day);
  }
  const reinvesting = dates.filter((date) => date <= (deal.reinvestmentEnd ?? "")).length;
  dates.push(deal.maturity);
  const from = (first: string): Periods["accrual"] => {
    const starts = [first, ...dates.slice(0, -1)];
    const each = (measure: (start: string, end: string) => number): Float64Array =>
      new Float64Array(dates.map((end, p) => measure(starts[p] as string, end)));
    return { starts, actual360: each((start, end) => actualDays(start, end) / 360), thirty360: each(years30E360) };
  };
  const own = from(deal.asOf);
  return {
    count: dates.length,
    starts: own.starts,
    dates,
    times: new Float64Array(dates.map((end) => years30E360(deal.asOf, end))),
    actual360: own.actual360,
    thirty360: own.thirty360,
    accrual: deal.accrualStart === undefined ? own : from(deal.accrualStart),
    reinvesting,
  };
}

/** The first period paid on or after a date, or `count` if there is none. */
export function periodFrom(periods: Periods, date: string): number {
  const found = periods.dates.findIndex((end) => end >= date);
  return found < 0 ? periods.count : found;
}

/** The last period paid on or before a date, or -1 if there is none. */
export function periodUntil(periods: Periods, date: string): number {
  return periods.dates.findLastIndex((end) => end <= date);
}

/** The period in which a time falls. What falls after maturity falls in the last. */
export function periodAt(periods: Periods, years: number): number {
  const found = periods.times.findIndex((time) => time >= years - 1e-9);
  return found < 0 ? periods.count - 1 : found;
}

/** One amount, or the one in force on a date. */
export function amountOn(amounts: number | readonly DatedAmount[], day: string): number {
  return typeof amounts === "number" ? amounts : (amounts.findLast(({ date }) => date <= day)?.amount ?? 0);
}

export function startTime(periods: Periods, period: number): number {
  return period === 0 ? 0 : (periods.times[period - 1] as number);
}

/** Discount factors from the first period's start at the risk-free rate: the index with no floor, actual/360. */
export function riskFreeDiscounts(
  index: ArrayLike<number>,
  { count, accrual: { actual360 } }: Periods,
  into: Float64Array = new Float64Array(count),
): Float64Array {
  let discount = 1;
  for (let period = 0; period < count; period++) {
    discount /= 1 + (index[period] ?? 0) * (actual360[period] ?? 0);
    into[period] = discount;
  }
  return into;
}

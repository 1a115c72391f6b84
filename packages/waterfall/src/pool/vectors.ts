// Spreads a pool's and a scenario's inputs over the periods.
import { finite } from "../finite.js";
import { type Periods, periodFrom, startTime } from "../periods.js";
import type { Defaults, Loans, TimingSpan } from "../scenario.js";
import type { ByYear } from "../structure.js";

/** Half the width of the amortisation window, in years (Moody's 2.3.2.2). */
const HALF_WINDOW = 1.25;

/** The entry at a position, where the last one goes on for ever. */
export function entryAt(values: number | ArrayLike<number>, position: number): number {
  return typeof values === "number" ? values : (values[Math.min(position, values.length - 1)] ?? 0);
}

/** A period belongs to the year in which its middle falls. */
export function inPeriod(values: ByYear, periods: Periods, p: number): number {
  if (typeof values === "number") return values;
  return entryAt(values, Math.floor((startTime(periods, p) + (periods.times[p] as number)) / 2));
}

/** Turns a yearly rate of default or prepayment into each period's. */
export function fillPeriodRates(into: Float64Array, yearly: ByYear, periods: Periods): void {
  let lastYearly = Number.NaN;
  let lastLength = Number.NaN;
  let rate = 0;
  for (let p = 0; p < periods.count; p++) {
    const now = Math.min(1, inPeriod(yearly, periods, p));
    const length = periods.thirty360[p] as number;
    if (now !== lastYearly || length !== lastLength) rate = 1 - (1 - finite(now, "A CDR or CPR")) ** length;
    lastYearly = now;
    lastLength = length;
    into[p] = rate;
  }
}

/** The part of an even spread over `from` to `to` that has passed by `time`. */
function passed(from: number, to: number, time: number): number {
  if (time >= to) return 1;
  return time <= from ? 0 : (time - from) / (to - from);
}

export function spansOf(timing: readonly number[] | readonly TimingSpan[]): TimingSpan[] {
  return timing.map((entry, year) =>
    typeof entry === "number" ? { from: year, to: year + 1, share: entry } : { ...entry },
  );
}

/** Each period's share of defaults, and the share still to come after it. */
export function fillTiming(shares: Float64Array, after: Float64Array, spans: TimingSpan[], periods: Periods): void {
  let left = finite(
    spans.reduce((sum, span) => sum + span.share, 0),
    "A share of default timing",
  );
  for (let p = 0; p < periods.count; p++) {
    const time = p === periods.count - 1 ? Number.POSITIVE_INFINITY : (periods.times[p] as number);
    let later = 0;
    for (const span of spans) later += span.share * (1 - passed(span.from, span.to, time));
    shares[p] = left - later;
    after[p] = later;
    left = later;
  }
}

/** Each period's share of all defaults or, for a CDR, the share of the par left that defaults in it. */
export function defaultShares(defaults: Defaults, periods: Periods): Float64Array {
  const shares = new Float64Array(periods.count);
  if ("cdr" in defaults) fillPeriodRates(shares, defaults.cdr, periods);
  else fillTiming(shares, new Float64Array(periods.count), spansOf(defaults.timing), periods);
  return shares;
}

/**
 * The middle of the even profile. A WAL counts the long-dated loans, so where they are more than the profile's own
 * tail, the rest repay sooner, as far as reinvestment lets them.
 */
function middleOf(wal: number, longDatedShare: number, { count, times, reinvesting }: Periods): number {
  const [half, end] = [Math.min(HALF_WINDOW, wal), times[count - 1] as number];
  const amortises = reinvesting > 0 ? ((times[reinvesting - 1] as number) + (times[reinvesting] as number)) / 2 : 0;
  const extra = longDatedShare - (1 - passed(Math.max(wal - half, amortises), wal + half, end));
  if (extra < 1e-9 || extra >= 1 || wal >= end) return wal;
  return Math.max((wal - extra * end) / (1 - extra), Math.min(wal, (times[0] as number) / 2));
}

/** Principal due in each period, with what is long-dated as one more entry. */
function principalDue({ schedule, wal, longDatedShare = 0 }: Loans, periods: Periods): Float64Array {
  const { count, times } = periods;
  const due = new Float64Array(count + 1);
  if (schedule) {
    for (const { date, amount } of schedule) {
      const p = periodFrom(periods, date);
      due[p] = (due[p] as number) + amount;
    }
    return due;
  }
  const life = wal === undefined ? Number.MAX_VALUE : middleOf(wal, longDatedShare, periods);
  const half = Math.min(HALF_WINDOW, life);
  let before = 0;
  for (let p = 0; p < count; p++) {
    const edge = ((times[p] as number) + (times[p + 1] ?? Number.POSITIVE_INFINITY)) / 2;
    const now = passed(life - half, life + half, edge);
    due[p] = now - before;
    before = now;
  }
  // What falls within reinvestment is dropped, which must not enlarge the long-dated share.
  due.fill(0, 0, periods.reinvesting);
  const kept = due.reduce((sum, share) => sum + share, 0);
  if (kept === 0) due[periods.reinvesting] = 1;
  // The long-dated share comes first out of what the profile puts after the notes' maturity.
  const tail = Math.min(longDatedShare * kept, 1 - passed(life - half, life + half, times[count - 1] as number));
  due[count - 1] = Math.max(0, (due[count - 1] as number) - tail);
  const inTime = due.reduce((sum, share) => sum + share, 0);
  for (let p = 0; p < count && inTime > 0; p++) due[p] = ((due[p] as number) * (1 - longDatedShare)) / inTime;
  due[count] = longDatedShare;
  return due;
}

/** Each period's share of the schedule that remains. What the last period leaves is long-dated. */
export function amortisationOf(loans: Loans, periods: Periods): Float64Array {
  const due = principalDue(loans, periods);
  const shares = new Float64Array(periods.count);
  let remaining = due[periods.count] as number;
  for (let p = periods.count - 1; p >= periods.reinvesting; p--) {
    remaining += finite(due[p] as number, "The pool's WAL or schedule");
    shares[p] = remaining > 0 ? (due[p] as number) / remaining : 1;
  }
  return shares;
}

/** The share of opening par repaid on each date with no defaults. What is long-dated counts on the last. */
export function repaymentShares(loans: Loans, periods: Periods): Float64Array {
  let left = 1;
  return amortisationOf(loans, periods).map((share, p) => {
    const repaid = p === periods.count - 1 ? left : left * share;
    left -= repaid;
    return repaid;
  });
}

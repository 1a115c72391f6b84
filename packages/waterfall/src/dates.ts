// Calendar arithmetic on ISO dates, with no time zone and no business days.
import type { Forward, Structure } from "./structure.js";

const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Solvers lay out thousands of calendars, so dates are read digit by digit, with no `Date` and no slicing. */
function pair(date: string, at: number): number {
  return (date.charCodeAt(at) - 48) * 10 + date.charCodeAt(at + 1) - 48;
}

/** Months since January of the year 0. */
function monthNumber(date: string): number {
  return (pair(date, 0) * 100 + pair(date, 2)) * 12 + pair(date, 5) - 1;
}

function dayNumber(date: string): number {
  // A year that starts in March has its leap day last.
  const months = monthNumber(date) - 2;
  const year = Math.floor(months / 12);
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays + Math.floor((153 * (months % 12) + 2) / 5) + pair(date, 8);
}

export function actualDays(from: string, to: string): number {
  return dayNumber(to) - dayNumber(from);
}

/** Years between two dates on 30E/360, which is model time. */
export function years30E360(from: string, to: string): number {
  return (30 * (monthNumber(to) - monthNumber(from)) + Math.min(pair(to, 8), 30) - Math.min(pair(from, 8), 30)) / 360;
}

/** The same day, or the day given, of a later or earlier month; or that month's last day if it is shorter. */
export function addMonths(date: string, months: number, dayOfMonth: number = pair(date, 8)): string {
  const count = monthNumber(date) + months;
  const year = Math.floor(count / 12);
  const month = (count % 12) + 1;
  const leapDay = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const day = Math.min(dayOfMonth, (MONTH_LENGTHS[month - 1] as number) + leapDay);
  return `${year}-${month < 10 ? "0" : ""}${month}-${day < 10 ? "0" : ""}${day}`;
}

/** The day of the month on which a deal pays: the last if its first payment and maturity both are month-ends. */
export function paymentDayOf({ paymentDay, firstPayment, maturity }: Structure["dates"]): number {
  const isMonthEnd = (date: string): boolean => addMonths(date, 0, 31) === date;
  return paymentDay ?? (isMonthEnd(firstPayment) && isMonthEnd(maturity) ? 31 : pair(firstPayment, 8));
}

/** The forward curve at a date: linear in actual days between its points, and flat beyond them. */
export function forwardRate(forward: Forward, date: string): number {
  if (typeof forward === "number") return forward;
  const next = forward.findIndex((point) => point.date >= date);
  const after = forward.at(next);
  if (!after) throw new RangeError("The forward curve has no points.");
  const before = forward[next - 1];
  if (!before) return after.rate;
  return (
    before.rate + ((after.rate - before.rate) * actualDays(before.date, date)) / actualDays(before.date, after.date)
  );
}

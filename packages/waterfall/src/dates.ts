// Calendar arithmetic on ISO dates, with no time zone and no business days.
import type { Forward } from "./structure.js";

const MS_PER_DAY = 86_400_000;

function parts(date: string): [year: number, month: number, day: number] {
  return [Number(date.slice(0, 4)), Number(date.slice(5, 7)), Number(date.slice(8, 10))];
}

function dayNumber(date: string): number {
  const [year, month, day] = parts(date);
  return Date.UTC(year, month - 1, day) / MS_PER_DAY;
}

export function actualDays(from: string, to: string): number {
  return dayNumber(to) - dayNumber(from);
}

/** Years between two dates on 30E/360, which is model time. */
export function years30E360(from: string, to: string): number {
  const [y1, m1, d1] = parts(from);
  const [y2, m2, d2] = parts(to);
  return (360 * (y2 - y1) + 30 * (m2 - m1) + Math.min(d2, 30) - Math.min(d1, 30)) / 360;
}

/** The same day of a later or earlier month, or that month's last day if it is shorter. */
export function addMonths(date: string, months: number): string {
  const [year, month, day] = parts(date);
  const count = year * 12 + month - 1 + months;
  const [y, m] = [Math.floor(count / 12), (count % 12) + 1];
  const length = (Date.UTC(y, m, 1) - Date.UTC(y, m - 1, 1)) / MS_PER_DAY;
  return `${String(y).padStart(4, "0")}-${String(m).padStart(2, "0")}-${String(Math.min(day, length)).padStart(2, "0")}`;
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

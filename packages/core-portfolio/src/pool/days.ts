// Dates as whole days since 1970.
const DAY = 86_400_000;

export const DAYS_A_YEAR = 365.25;

export function dayOf(date: string): number {
  return Date.parse(date) / DAY;
}

export function dateOf(day: number): string {
  return new Date(day * DAY).toISOString().slice(0, 10);
}

/** The same day of another month, or that month's last. */
export function monthsFrom(date: string, months: number): number {
  const year = Number(date.slice(0, 4));
  const month = Number(date.slice(5, 7)) - 1 + months;
  return Math.min(Date.UTC(year, month, Number(date.slice(8))), Date.UTC(year, month + 1, 0)) / DAY;
}

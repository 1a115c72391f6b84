// The values that people type in deal files. Each schema accepts its own output, so parsing twice is harmless.
import { distance } from "fastest-levenshtein";
import * as z from "zod";

/** The known word closest to `word`, ignoring case, spaces and punctuation, if it is `within` so many edits. */
export function nearest(word: string, known: Iterable<string>, within: number = Infinity): string | undefined {
  const fold = (text: string): string => text.toLowerCase().replace(/[\s_.,:'&]/g, "");
  const wanted = fold(word.slice(0, 200));
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const candidate of known) {
    const folded = fold(candidate);
    const edits = distance(wanted, folded);
    // One word inside the other, as in "warf" for "maxWarf", is closer than its edits suggest.
    const nested = Math.min(wanted.length, folded.length) > 2 && (folded.includes(wanted) || wanted.includes(folded));
    const cost = nested ? Math.min(edits, 1 + edits / 100) : edits;
    if (cost < least) [best, least] = [candidate, cost];
  }
  return least <= within ? best : undefined;
}

/** Reports a fault from inside a zod transform, with the fix that the user sees after it. */
export function refuse(context: z.core.ParsePayload, message: string, fix: string): never {
  context.issues.push({ code: "custom", input: context.value, message, params: { fix } });
  return z.NEVER;
}

export interface RateBounds {
  /** Least value, as a fraction. Default 0. */
  readonly min?: number;
  /** Greatest value, as a fraction. Default 1. Keep it tight: it is what catches `spread: 0.95` for 0.95%. */
  readonly max?: number;
}

const RATE = /^([+-]?(?:\d+\.?\d*|\.\d+))\s*(%|bps?)?$/i;

const percent = (fraction: number): string => `${Number((fraction * 100).toPrecision(12))}%`;

/** `3.5%`, `350bp` or the fraction `0.035`, read as a fraction. */
export function rate({ min = 0, max = 1 }: RateBounds = {}): z.ZodType<number, number | string> {
  const within = (value: number): boolean => value >= min && value <= max;
  const range = `${percent(min)} to ${percent(max)}`;
  return z.union([z.number(), z.string()]).transform((written, context) => {
    const match = typeof written === "string" ? RATE.exec(written.trim()) : null;
    if (typeof written === "string" && !match) {
      return refuse(context, `"${written}" is not a rate`, "Write it as 3.5%, 350bp or the fraction 0.035.");
    }
    const unit = match?.[2];
    // Shifting the exponent in text keeps 1.3% exactly 0.013.
    const value = Number(unit ? `${match?.[1]}e-${unit === "%" ? 2 : 4}` : written);
    if (within(value)) return value;
    const meant = [within(value / 100) ? `${value}%` : "", within(value / 10_000) && value >= 1 ? `${value}bp` : ""];
    const spellings = meant.filter(Boolean).join(" or ");
    if (unit || !spellings) return refuse(context, `${written} is out of range`, `Give a rate from ${range}.`);
    return refuse(context, `${written} would mean ${percent(value)}`, `Write it with its unit: ${spellings}.`);
  });
}

/** Doubles hold every cent up to about 9e13. */
const MAX_AMOUNT = 1e13;

/** A sum of money in currency units, zero or more. Text may group thousands: `310,000,000` or `310_000_000`. */
export function amount(): z.ZodType<number, number | string> {
  return z.union([z.number(), z.string()]).transform((written, context) => {
    const text = String(written).trim();
    // A single comma could be a decimal comma, so it needs a second comma or a decimal point to settle it.
    const plain = /^-?(\d+(_\d{3})*(\.\d+)?|\d{1,3}(,\d{3}){2,}|\d{1,3}(,\d{3})+\.\d+|[1-9]\d{0,2},000)$/;
    if (typeof written === "string" && !plain.test(text)) {
      return refuse(context, `"${written}" is not an amount`, "Write it in currency units, such as 250000.");
    }
    const value = Number(text.replace(/[,_]/g, ""));
    if (value < 0) return refuse(context, `${written} is negative`, "Give an amount of zero or more.");
    if (value > MAX_AMOUNT) return refuse(context, `${written} is too large`, "The limit is 10,000,000,000,000.");
    return value;
  });
}

/** Whether `text` is a day of the calendar written as YYYY-MM-DD. */
export function isIsoDate(text: unknown): text is string {
  if (typeof text !== "string" || !/^(19|20|21)\d\d-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/.test(text)) return false;
  const day = Number(text.slice(8));
  return day <= 28 || new Date(`${text}T00:00:00Z`).getUTCDate() === day;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** 15 Jan 2034, January 15th, 2034 or 2034/1/15 as 2034-01-15. Other text is left as it is. */
function yearFirst(text: string): string {
  const plain = text
    .slice(0, 40)
    .toLowerCase()
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .replace(/[-/.,\s]+/g, " ");
  const {
    year,
    month = "",
    day = "",
  } = (
    /^(?<year>\d{4}) (?<month>\d\d?|[a-z]{3,}) (?<day>\d\d?)$/.exec(plain) ??
    /^(?<day>\d\d?) ?(?<month>[a-z]{3,}) ?(?<year>\d{4})$/.exec(plain) ??
    /^(?<month>[a-z]{3,}) (?<day>\d\d?) (?<year>\d{4})$/.exec(plain)
  )?.groups ?? {};
  const number = Number(month) || MONTHS.findIndex((name) => name.startsWith(month)) + 1;
  return year ? `${year}-${String(number).padStart(2, "0")}-${day.padStart(2, "0")}` : text;
}

/** A date, read as YYYY-MM-DD. 01/02/2034 is refused, since one value cannot tell the day from the month. */
export function isoDate(): z.ZodType<string, string> {
  return z.string().transform((written, context) => {
    const text = /^\d{4}-\d\d-\d\d$/.test(written)
      ? written
      : yearFirst(written.trim().replace(/[T ]00:00(:00(\.0+)?)?Z?$/, ""));
    if (isIsoDate(text)) return text;
    return refuse(context, `"${written}" is not a date`, "Write a real date as YYYY-MM-DD, such as 2026-01-15.");
  });
}

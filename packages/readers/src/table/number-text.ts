// One number as written. Whether a point or a comma is its decimal mark is left to the column.
import type { Cell } from "./sheet.js";

export type Mark = "point" | "comma";

export interface WrittenNumber {
  /** The value if the point is the decimal mark, or NaN if it cannot be. */
  readonly point: number;
  readonly comma: number;
  /** The power of ten that a suffix such as %, bp or k stands for. */
  readonly power?: number;
  /** An ISO code, or "$". */
  readonly currency?: string;
}

const POWERS: Readonly<Record<string, number>> = {
  "%": -2,
  pct: -2,
  bp: -4,
  bps: -4,
  x: 0,
  k: 3,
  m: 6,
  mm: 6,
  mn: 6,
  mio: 6,
  bn: 9,
};

export const CURRENCY_SIGNS: Readonly<Record<string, string>> = {
  "€": "EUR",
  "£": "GBP",
  "¥": "JPY",
  $: "$",
  US$: "USD",
};
export const CURRENCY_CODES = "USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|SEK|NOK|DKK|PLN|CZK|HUF|SGD|HKD";

const CURRENCY = new RegExp(`US\\$|[$€£¥]|(?<![a-z])(?:${CURRENCY_CODES})(?![a-z])`, "i");
const PARTS = /^([-+]?) ?([\d.,][\d.,' _]*?)(e[-+]?\d{1,3})?(-?) ?(%|[a-z]{1,3})?$/i;
/** Groups of three, or of two as in India. A space, apostrophe or underscore may also group. */
const WITH_POINT = /^(?:\d*|[1-9]\d{0,2}([,' _])(?:\d{3}\1)*\d{3}|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const WITH_COMMA = /^(?:\d*|[1-9]\d{0,2}([.' _])(?:\d{3}\1)*\d{3})(?:,\d*)?$/;

function decorated(written: string): WrittenNumber | undefined {
  const money = CURRENCY.exec(written)?.[0].toUpperCase();
  const text = (money ? written.replace(CURRENCY, "") : written)
    .replace(/[−–]/g, "-")
    .replace(/’/g, "'")
    .trim()
    .replace(/^\( ?(.*?) ?\)( ?%)?$/, "-$1$2");
  const [, sign, digits, exponent = "", minus, suffix] = PARTS.exec(text) ?? [];
  const power = suffix === undefined ? undefined : POWERS[suffix.toLowerCase()];
  if (!digits || (suffix !== undefined && typeof power !== "number")) return undefined;
  const read = (plain: string): number => (sign === "-" || minus ? -1 : 1) * Number(plain + exponent) + 0;
  const point = WITH_POINT.test(digits) ? read(digits.replace(/[,' _]/g, "")) : Number.NaN;
  const comma = WITH_COMMA.test(digits) ? read(digits.replace(/[.' _]/g, "").replace(",", ".")) : Number.NaN;
  if (!Number.isFinite(point) && !Number.isFinite(comma)) return undefined;
  return { point, comma, power, currency: money && (CURRENCY_SIGNS[money] ?? money) };
}

export function parseNumber(cell: Cell): WrittenNumber | undefined {
  if (typeof cell === "number") return { point: cell, comma: cell };
  if (typeof cell === "object") return { point: cell.fraction, comma: cell.fraction, power: 0 };
  if (/^\d{1,15}$/.test(cell)) return { point: Number(cell), comma: Number(cell) };
  if (/^\d{1,15}\.\d\d?$/.test(cell)) return { point: Number(cell), comma: Number.NaN };
  return cell.length > 60 ? undefined : decorated(cell);
}

/** The decimal mark that this number proves, if it can be read one way only. */
export function markOf({ point, comma }: WrittenNumber): Mark | undefined {
  if (Number.isNaN(comma)) return "point";
  return Number.isNaN(point) ? "comma" : undefined;
}

// What the CSV and XLSX readers have in common: rows of cells, and the limits on them.
import { InputError } from "@clo-ratings/deal";

/** Text is trimmed. Only a workbook gives numbers, and a fraction for a cell that it shows as a percentage. */
export type Cell = string | number | { readonly fraction: number };

/** What a workbook shows of a cell, beside its value. */
export interface Shown {
  /** An ISO code, or "$". */
  readonly currency?: string;
  /** The power of ten by which the format has scaled the number already, as `#,##0,` does by 3. */
  readonly scale?: number;
  /** The value is that of a merged cell which starts elsewhere. */
  readonly merged?: boolean;
  /** A formula's zero, which may be its result or a stand-in for one. */
  readonly doubtful?: boolean;
}

/** Stands for a formula that has no result. */
export const UNCALCULATED = "#UNCALCULATED!";

export interface Row {
  /** The line of the file on which the row starts, or the row of the sheet. */
  readonly line: number;
  readonly cells: Cell[];
  readonly hidden?: boolean;
  /** By column. */
  shown?: (Shown | undefined)[];
}

/** One way to see the file as rows: a sheet of a workbook, or a text split at one separator. */
export interface Sheet {
  readonly name?: string;
  readonly hidden?: boolean;
  readonly separator?: string;
  /** Whether the workbook counts days from 1904. */
  readonly from1904?: boolean;
  /** The first rows that are not blank. */
  head(count: number): Row[];
  /** Visits every row that is not blank. */
  scan(visit: (row: Row) => void): void;
}

export const LIMITS = {
  fileBytes: 250_000_000,
  unpackedBytes: 500_000_000,
  rows: 1_000_000,
  columns: 2_000,
  cells: 50_000_000,
} as const;

/** Titles, headers and totals do not count against the limit on rows. */
export const MAX_LINES: number = LIMITS.rows + 100;

export const grouped = (value: number): string => value.toLocaleString("en-US", { maximumFractionDigits: 2 });

export function refusal(file: string, message: string, fix: string, line?: number): InputError {
  return new InputError([{ file, ...(line && { line }), message, fix }]);
}

export function tooMany(file: string, what: "rows" | "columns" | "cells"): InputError {
  return refusal(file, `has over ${grouped(LIMITS[what])} ${what}, the limit`, "Remove what is not needed.");
}

/** Fifteen digits are all that a spreadsheet keeps, and rounding to them undoes the error of scaling. */
export const tidy = (value: number): number => Number(value.toPrecision(15));

const MOST_KEPT = 20_000;

/** Most columns repeat a few thousand values. For one that does not, such as ids or par, the cache is given up. */
export function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new Map<Key, Value>();
  let givenUp = false;
  return (key) => {
    if (givenUp) return compute(key);
    const known = cache.get(key);
    if (known !== undefined) return known;
    const value = compute(key);
    cache.set(key, value);
    if (cache.size === MOST_KEPT) {
      givenUp = true;
      cache.clear();
    }
    return value;
  };
}

export function textOf(cell: Cell | undefined): string {
  if (typeof cell === "string") return cell;
  if (cell === undefined) return "";
  return typeof cell === "number" ? String(tidy(cell)) : `${tidy(cell.fraction * 100)}%`;
}

/** A cell or header, short enough to quote in a message. */
export function quoted(cell: Cell | undefined): string {
  const text = textOf(cell);
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

const UNTIDY = /[^ -~]| {2}|^[='"]/;

/** Trims, makes every run of white space one space, and drops invisible marks, colour codes and Excel's guards. */
export function cleaned(written: string): string {
  const text = written.trim();
  if (!UNTIDY.test(text)) return text;
  return text
    .normalize("NFC")
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\p{Cc}\[[\d;]*m|(?![\s\u200d])[\p{Cc}\p{Cf}]|\ufeff/gu, "")
    .replace(/\s+/g, " ")
    .replace(/^="(.*)"$|^'(?=[-+\d])/, "$1")
    .trim();
}

const NO_VALUE =
  /^(?:n\/?a|n\.a\.?|nap|nav|n\/?m|n\.?r\.?|wr\.?|n\/r|nd|nd ?,? ?[1-7](?:-.*)?|null|nil|none|nan|nat|<na>|\\n|tbd|not (?:available|applicable|rated)|#n\/?[av](?: .*)?|\*+|[$€£]? ?[-–—]+ ?[$€£]?|\.)$/i;

/** Whether the cell is empty or one of the ways to write "no value". */
export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || cell === "" || (typeof cell === "string" && NO_VALUE.test(cell));
}

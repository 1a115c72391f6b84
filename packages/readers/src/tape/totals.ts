// Checks the totals that a tape prints against the rows that were read.
import { Decimal } from "decimal.js";
import { parseNumber } from "../table/number-text.js";
import { powerOfScale, scaled } from "../table/numbers.js";
import type { TapeReport } from "../table/report.js";
import { grouped, isBlank, quoted, type Row } from "../table/sheet.js";
import type { Column, Table } from "../table/table.js";
import { labelOf, type RowKind } from "./rows.js";

export interface Entry {
  readonly line: number;
  readonly par: number;
}

export interface TotalRow {
  readonly row: Row;
  readonly kind: RowKind;
}

/** The par of a row that is not a loan, read as the loans' was. */
function parOf(column: Column, row: Row): number | undefined {
  const number = parseNumber(row.cells[column.index] ?? "");
  const readings = column.unit?.includes("decimal-comma")
    ? [number?.comma, number?.point]
    : [number?.point, number?.comma];
  const value = readings.find(Number.isFinite);
  return value === undefined ? undefined : scaled(value, number?.power ?? powerOfScale(column, row));
}

/** Gives the exact sum of the entries between two lines, both left out. */
function summer(entries: readonly Entry[]): (after: number, before: number) => number {
  const sums = [new Decimal(0)];
  for (const [at, { par }] of entries.entries()) sums.push((sums[at] as Decimal).plus(par));
  const upTo = (line: number): Decimal => {
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((entries[middle] as Entry).line < line) low = middle + 1;
      else high = middle;
    }
    return sums[low] as Decimal;
  };
  return (after, before) =>
    upTo(before)
      .minus(upTo(after + 1))
      .toNumber();
}

/** How far a total may be from the sum of rows that were each rounded for printing. */
function roundingOf(column: Column, loans: readonly Entry[]): number {
  const unit = 10 ** powerOfScale(column);
  const step =
    [unit, unit / 10].find((size) => loans.every(({ par }) => Number.isInteger(scaled(par / size, 0)))) ?? unit / 100;
  return step * (Math.sqrt(loans.length) + 0.5);
}

/** A total that is dressed as a loan would double the pool. One that lacks the others' maturity is too like one to go on. */
export function checkHiddenTotal(table: Table, loans: readonly Entry[]): void {
  const half = loans.reduce((sum, { par }) => sum + par, 0) / 2;
  const suspect = [loans.at(-1), loans[0]].find((loan) => loan && loans.length > 2 && Math.abs(loan.par - half) < 1);
  if (!suspect || half === 0) return;
  const dated = table.cells("maturity").map((cell) => !isBlank(cell));
  const skip = `If it is a total, ${table.skipping(suspect.line)}.`;
  if (dated.includes(true) && !dated[table.rows.findIndex(({ line }) => line === suspect.line)]) {
    const message = "the par is the sum of all the others, and the row has no maturity";
    table.fault(table.column("par")?.header, suspect.line, message, `${skip} If it is a loan, give its maturity.`);
  } else if (loans.length > 3) {
    const message = `The par on line ${suspect.line} is the sum of all the others, and was read as a loan.`;
    table.warn("hidden-total", `${message} ${skip}`);
  }
}

const MOST_NESTED = 80;

/** `others` are the rows with a par that were not read as loans, which a printed total may or may not count. */
export function checkTotals(
  table: Table,
  totals: readonly TotalRow[],
  loans: readonly Entry[],
  others: readonly Row[],
): TapeReport["total"] {
  const column = table.column("par");
  if (!column || totals.length === 0) return undefined;
  const extra = others.map((row) => ({ line: row.line, par: parOf(column, row) ?? 0 })).sort((a, b) => a.line - b.line);
  const [sumOfLoans, sumOfOthers, rounding] = [summer(loans), summer(extra), roundingOf(column, loans)];
  const match = (printed: number, after: number, before: number): number | undefined => {
    const sum = sumOfLoans(after, before);
    const tolerance = Math.max(Math.min(rounding, sum / 500), 1);
    return [sum, sum + sumOfOthers(after, before)].find((each) => Math.abs(each - printed) <= tolerance);
  };
  const END = Number.MAX_SAFE_INTEGER;
  /** The total of a section covers several subtotals. */
  const nested = (printed: number, at: number): number | undefined => {
    const end = totals[at]?.row.line ?? 0;
    const start = totals.slice(Math.max(0, at - MOST_NESTED), at).findLast(({ row }) => match(printed, row.line, end));
    return start && printed;
  };
  const checked = totals.map(({ row, kind }, at) => {
    const { line } = row;
    const printed = parOf(column, row);
    if (printed === undefined) return { row, kind };
    const [previous, next] = [totals[at - 1]?.row.line ?? 0, totals[at + 1]?.row.line ?? END];
    const whole = match(printed, 0, END);
    const part =
      match(printed, previous, line) ?? match(printed, 0, line) ?? match(printed, line, next) ?? nested(printed, at);
    return { row, kind, printed, whole, agrees: (whole ?? part) !== undefined, above: sumOfLoans(previous, line) };
  });
  const grand = checked.findLast(({ whole }) => whole !== undefined);
  let total = grand && { line: grand.row.line, printed: grand.printed ?? 0, read: grand.whole ?? 0 };
  // What follows a grand total that agrees is a summary by rating or the like.
  const end = checked.find(({ row, whole }) => whole !== undefined && sumOfLoans(row.line, END) === 0)?.row.line ?? END;
  const last = checked.findLast(({ kind }) => kind === "total");
  for (const each of checked) {
    const { row, kind, printed, agrees, above = 0 } = each;
    const { line } = row;
    const skip = table.skipping(line);
    if (kind === "bare" && line > end) {
      table.skipped.push({ line, reason: `below the total, with none of a loan's terms: ${quoted(labelOf(row))}` });
      continue;
    }
    if (kind === "bare" && !agrees) {
      const message = `${quoted(labelOf(row))} has a par but none of a loan's terms, and is not the sum of the rows above`;
      table.fault(column.header, line, message, `Fill in its terms, or if it is no loan ${skip}.`);
      continue;
    }
    table.skipped.push({ line, reason: printed === undefined ? "a total, with no par to check" : "a total" });
    if (printed === undefined || agrees) continue;
    if (each === last && !grand) {
      total = { line, printed, read: sumOfLoans(0, END) };
      const message = `the total is ${grouped(printed)}, but the loans add up to ${grouped(total.read)}`;
      table.fault(
        column.header,
        line,
        message,
        `Look for rows that were lost or added. If the total is stale, ${skip}.`,
      );
    } else
      table.warn(
        "subtotal",
        `The total on line ${line} is ${grouped(printed)}, but the loans above it add up to ${grouped(above)}.`,
      );
  }
  if (!total && last?.agrees && sumOfLoans(totals.at(-1)?.row.line ?? END, END) > 0) {
    table.warn("after-total", `The rows after the total on line ${last.row.line} were read as loans too.`);
  }
  return total;
}

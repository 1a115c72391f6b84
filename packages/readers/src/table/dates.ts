// A column of dates, with one order of day and month for all of it.
import { isNullDate, parseDate, type WrittenDate } from "./date-text.js";
import { unitIn } from "./header-names.js";
import { type Cell, isBlank, memoised, quoted, textOf } from "./sheet.js";
import type { Column, ColumnName, Table } from "./table.js";

export const DATE_ORDERS = ["day-first", "month-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export function inOrder(date: WrittenDate, order: DateOrder): string | undefined {
  if (typeof date === "string") return date;
  return order === "day-first" ? date.dayFirst : date.monthFirst;
}

/** The separator and the length of the year: "/4" for 02/11/2033. */
function styleOf(cell: Cell | undefined): string | undefined {
  const [, mark, year] = /^\d\d?([-/. ]) ?\d\d?\1 ?(\d+)/.exec(textOf(cell)) ?? [];
  return year && `${mark}${year.length}`;
}

/**
 * The order that the user set for all dates, or that the file's dates agree on. Only those written in the style of
 * `like` count: another style may come from another system, or be no date at all.
 */
export function orderOfFile(table: Table, like: Cell | undefined): DateOrder | undefined {
  const style = styleOf(like);
  const written = [...new Set(table.sample.flat())].filter((cell) => styleOf(cell) === style);
  const twoWay = written.map((cell) => parseDate(cell)).filter((date) => typeof date === "object");
  const fitting = DATE_ORDERS.filter((order) => twoWay.every((date) => inOrder(date, order)));
  return table.unit("dates", DATE_ORDERS) ?? (fitting.length === 1 ? fitting[0] : undefined);
}

/** Read day-first, 31-03-14 and 29-11-02 are years apart and long past: their first figures look more like years. */
function looksYearFirst(cells: readonly Cell[]): boolean {
  const triples = [...new Set(cells)].map((cell) => /^(\d\d)\W(?:0\d|1[0-2])\W([0-2]\d|3[01])$/.exec(textOf(cell)));
  const short = triples.filter((triple) => triple !== null);
  if (short.length <= triples.length / 2) return false;
  const least = (part: number): number => short.reduce((low, triple) => Math.min(low, Number(triple[part])), 99);
  return least(1) >= 20 && least(2) < 15;
}

function chooseOrder(
  table: Table,
  column: Column,
  cells: readonly Cell[],
  read: readonly (WrittenDate | undefined)[],
): DateOrder | undefined {
  const twoWay = read.filter((date) => typeof date === "object");
  const [first] = twoWay;
  if (!first) return undefined;
  const set = table.unit(column.field, DATE_ORDERS) ?? table.unit("dates", DATE_ORDERS);
  const stated = set ?? DATE_ORDERS.find((order) => order === unitIn(column.header));
  if (stated) return stated;
  const at = read.indexOf(first);
  if (looksYearFirst(cells)) {
    const fix = table.advice("units", column.field, ["day-first"], "Write the years in full");
    return table.faultAt(column, at, `${quoted(cells[at])} could start with its year or its day`, fix);
  }
  const dayFirst = twoWay.filter(({ monthFirst }) => !monthFirst).length;
  const monthFirst = twoWay.filter((date) => !date.dayFirst).length;
  if (dayFirst + monthFirst > 0) return dayFirst > monthFirst ? "day-first" : "month-first";
  const elsewhere = orderOfFile(table, cells[at]);
  const assumed = elsewhere ?? (twoWay.every(({ dotted }) => dotted) ? "day-first" : undefined);
  if (assumed) {
    const why = elsewhere ? "like the file's other dates" : "as dates with dots are";
    const others = DATE_ORDERS.filter((order) => order !== assumed);
    const fix = table.advice("units", column.field, others, "If that is wrong, write the dates as YYYY-MM-DD");
    table.warn("date-order", `${quoted(column.header)} was read ${assumed}, ${why}. ${fix}`);
    return assumed;
  }
  const message = `${quoted(cells[at])} could be ${first.dayFirst} or ${first.monthFirst}, and no other row settles whether the day or the month comes first`;
  return table.faultAt(
    column,
    at,
    message,
    table.advice("units", column.field, DATE_ORDERS, "Write the dates as YYYY-MM-DD"),
  );
}

/** A spreadsheet set to the other order swaps the dates that it can, and leaves those with a day over 12 as text. */
function looksHalfConverted(cells: readonly Cell[], read: readonly (WrittenDate | undefined)[]): boolean {
  const left = read.filter((date) => typeof date === "object");
  if (left.length < 2 || left.some(({ dayFirst, monthFirst }) => dayFirst && monthFirst)) return false;
  const converted = read.filter((date, at): date is string => typeof date === "string" && !styleOf(cells[at]));
  return converted.length > 1 && converted.every((date) => date.slice(8) <= "12");
}

/** Dates as YYYY-MM-DD. */
export function dates(table: Table, name: ColumnName): (string | undefined)[] {
  const column = table.column(name);
  if (!column) return table.rows.map(() => undefined);
  const cells = table.cells(name);
  const parse = memoised((cell: Cell) => (cell === "" ? undefined : parseDate(cell, table.from1904)));
  const read = cells.map((cell, at) => {
    const date = parse(cell);
    if (date || isBlank(cell) || isNullDate(cell)) return date;
    return table.faultAt(column, at, `${quoted(cell)} is not a date`, "Write a real date, such as 2031-03-14.");
  });
  const order = chooseOrder(table, column, cells, read);
  if (order) column.unit = order;
  if (looksHalfConverted(cells, read)) {
    const seen = `${quoted(column.header)} holds text for days over 12, and a spreadsheet's dates for the rest.`;
    table.warn("swapped-dates", `${seen} The spreadsheet may have swapped their days and months: check the source.`);
  }
  return read.map((date, at) => {
    if (typeof date !== "object") return date;
    const message = `does not fit a column whose dates are ${order}`;
    return (
      order &&
      (inOrder(date, order) ??
        table.faultAt(column, at, `${quoted(cells[at])} ${message}`, "Write every date in the column the same way."))
    );
  });
}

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

/** The order that the user set for all dates, or that the dates in all the file's columns agree on. */
export function orderOfFile(table: Table): DateOrder | undefined {
  const written = table.sample.flatMap((cells) => cells.filter((cell) => /^\d\d?[-/]/.test(textOf(cell))));
  const twoWay = [...new Set(written)].map((cell) => parseDate(cell)).filter((date) => typeof date === "object");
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
  // No convention puts the month first between dots.
  if (twoWay.every(({ dotted }) => dotted)) return "day-first";
  const elsewhere = orderOfFile(table);
  if (elsewhere) {
    table.warn("date-order", `${quoted(column.header)} was read ${elsewhere}, like the file's other dates.`);
    return elsewhere;
  }
  const message = `${quoted(cells[at])} could be ${first.dayFirst} or ${first.monthFirst}, and no other row settles whether the day or the month comes first`;
  return table.faultAt(
    column,
    at,
    message,
    table.advice("units", column.field, DATE_ORDERS, "Write the dates as YYYY-MM-DD"),
  );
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

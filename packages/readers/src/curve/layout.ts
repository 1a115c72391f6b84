// Finds the dates and the rates in a file as a central bank, a benchmark's administrator or a desk lays it out.
import { reportMissing } from "../table/choose-columns.js";
import { parseDate } from "../table/date-text.js";
import { fold } from "../table/header-names.js";
import { parseNumber } from "../table/number-text.js";
import { type Cell, isBlank, quoted, type Row, textOf } from "../table/sheet.js";
import type { Table } from "../table/table.js";

const isDay = (cell: Cell | undefined): boolean => typeof cell === "string" && parseDate(cell) !== undefined;

/** The term in "3M SOFR", "Euribor 6 months" or "1w", in months. */
function tenorIn(text: string): number | undefined {
  const [, count, unit = ""] =
    /(?<![\d.])(\d\d?)[ -]?(w|m|y)(?:eeks?|k|onths?|onate?|ths?|os?|ears?|r)?(?![a-z])/i.exec(text) ?? [];
  return count === undefined ? undefined : Number(count) * ({ w: 0.25, y: 12 }[unit.toLowerCase()] ?? 1);
}

function headerRow({ origin, headers }: Table): Row {
  return { line: origin.headerLine ?? 1, cells: [...headers] };
}

/** Euribor's yearly histories have a column for each day and a row for each tenor. */
function turn(table: Table): boolean {
  const all = [...table.title, headerRow(table), ...table.rows];
  const top = all.slice(0, table.title.length + 1).findIndex(({ cells }) => {
    const days = cells.filter(isDay).length;
    return days > 1 && cells.slice(1).every((cell) => cell === "" || isDay(cell)) && !isDay(cells[0]);
  });
  const [days, ...series] = top < 0 ? [] : all.slice(top);
  if (!days || series.some(({ cells }) => isDay(cells[0]))) return false;
  const named = series.filter(({ cells }) => cells.slice(1).some(parseNumber)).slice(0, 100);
  table.headers = ["date", ...named.map(({ cells }) => textOf(cells[0]))];
  table.rows = days.cells.slice(1).flatMap((day, at) => {
    return day === "" ? [] : { line: days.line, cells: [day, ...named.map(({ cells }) => cells[at + 1] ?? "")] };
  });
  table.columns.clear();
  take(table, "date", [0]);
  return true;
}

/** With no name that we know, the widest row passes for the header, though it may be one of the rates. */
function restoreRows(table: Table): void {
  const isRate = ({ cells }: Row): boolean => isDay(cells.find((cell) => cell !== ""));
  const above = [...table.title, headerRow(table)];
  const first = above.findIndex((row) => isRate(row) && row.cells.some((cell) => !isDay(cell) && parseNumber(cell)));
  if (!table.headers.some(isDay)) return;
  table.rows = [...above.slice(first < 0 ? -1 : first), ...table.rows];
  table.headers = table.headers.map(() => "");
}

function fitting(table: Table, fits: (cell: Cell) => unknown): number[] {
  const taken = [...table.columns.values()].map(({ index }) => index);
  const isNote = table.cells("date").map((cell) => table.columns.has("date") && !parseDate(cell));
  return [...table.headers.keys()].filter((index) => {
    const filled = table.cells(index).filter((cell, at) => !isNote[at] && !isBlank(cell));
    return !taken.includes(index) && filled.filter(fits).length > filled.length / 2;
  });
}

function take(table: Table, field: string, indexes: readonly number[]): void {
  const column = indexes.length === 1 ? table.column(indexes[0] ?? 0) : undefined;
  if (column) table.columns.set(field, { ...column, field });
  else reportMissing(table, field);
}

/** Among several columns of rates, the one for the deal's own period. */
function takeRates(table: Table, months: number | undefined): void {
  const all = fitting(table, parseNumber);
  const ofTenor = all.filter((index) => months && tenorIn(table.headers[index] ?? "") === months);
  const [index] = all.length > 1 && ofTenor.length === 1 ? ofTenor : [];
  take(table, "rate", index === undefined ? all : [index]);
  if (index === undefined) return;
  const fix = table.advice("columns", "rate", ["its header"]);
  table.warn(
    "curve-tenor",
    `${quoted(table.headers[index])} was read, since it matches the deal's payments. For another: ${fix}`,
  );
}

/** A file may also list every tenor of each day, one to a row. */
function keepTenor(table: Table, months: number | undefined): void {
  const [index] = fitting(table, (cell) => tenorIn(textOf(cell)));
  if (index === undefined || !months) return;
  const tenors = table.cells(index).map((cell) => tenorIn(textOf(cell)));
  const days = table.cells("date");
  if (!tenors.includes(months) || new Set(days).size === days.length) return;
  if (tenors.every((tenor) => (tenor ?? months) === months)) return;
  table.rows = table.rows.filter((_, at) => tenors[at] === months);
  const name = quoted(table.cells(index)[0]);
  table.warn("curve-tenor", `Only the rows for ${name} were read, since it matches the deal's payments.`);
}

/** A curve is often headed by its index's name, or not at all: then the only column that fits is taken. */
export function findColumns(table: Table, months: number | undefined): void {
  if (!turn(table)) restoreRows(table);
  if (!table.columns.has("date")) take(table, "date", fitting(table, parseDate));
  if (!table.columns.has("rate")) takeRates(table, months);
  keepTenor(table, months);
}

/** Takes the row that the user named in a file with a column for each day. False if there is no such row. */
export function takeRow(table: Table, name: string): boolean {
  const index = turn(table) ? table.headers.map(fold).indexOf(fold(name)) : -1;
  if (index > 0) take(table, "rate", [index]);
  return index > 0;
}

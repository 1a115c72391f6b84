// A column of numbers, with one decimal mark for all of it.
import { unitIn } from "./header-names.js";
import { type Mark, markOf, parseNumber, type WrittenNumber } from "./number-text.js";
import { type Cell, isBlank, memoised, quoted, type Row, type Shown, tidy } from "./sheet.js";
import { type Column, type ColumnName, linesIn, type Table } from "./table.js";

export interface Figure {
  /** With its suffix applied: 0.035 for 3.5%. */
  readonly value: number;
  /** Whether the cell gave its own unit. */
  readonly explicit: boolean;
  readonly currency?: string;
}

export const MARKS = ["decimal-point", "decimal-comma"] as const;

export function scaled(value: number, power: number): number {
  if (power === 0) return value;
  return tidy(power < 0 ? value / 10 ** -power : value * 10 ** power);
}

function votes(numbers: Iterable<WrittenNumber | undefined>): Record<Mark, number> {
  const count = { point: 0, comma: 0 };
  for (const number of numbers) {
    const mark = number && markOf(number);
    if (mark) count[mark]++;
  }
  return count;
}

/** The mark of the file's other numbers, if they agree. Ids such as 3.01 are no evidence. */
function markOfFile(table: Table): Mark | undefined {
  const indexes = [...table.columns.values()].filter(({ field }) => field !== "id").map(({ index }) => index);
  const cells = new Set<Cell>();
  for (const row of table.rows.slice(0, 2000)) for (const index of indexes) cells.add(row.cells[index] ?? "");
  const { point, comma } = votes([...cells].map(parseNumber));
  if (point > 0 && comma > 0) return undefined;
  if (comma > 0) return "comma";
  return point > 0 || table.origin.separator === "," ? "point" : undefined;
}

/** For a column whose only marks have three digits after them, as in 750,000 or 6.125. */
function markOfDoubtful(table: Table, doubtful: readonly WrittenNumber[], isMoney: boolean): Mark | undefined {
  const asDecimal = new Set(
    doubtful.map(({ point, comma }): Mark => (Math.abs(point) < Math.abs(comma) ? "point" : "comma")),
  );
  const [only] = asDecimal.size === 1 ? asDecimal : [];
  const elsewhere = markOfFile(table);
  if (!isMoney) return elsewhere ?? only;
  // Money seldom has three decimals, so 750.000 in a file of decimal points is not taken for 750.
  return only && elsewhere !== only ? elsewhere : undefined;
}

function chooseMark(
  table: Table,
  column: Column,
  cells: readonly Cell[],
  numbers: readonly (WrittenNumber | undefined)[],
  isMoney: boolean,
): Mark | undefined {
  const set = table.unit(column.field, MARKS) ?? table.unit("numbers", MARKS);
  if (set) return set === "decimal-point" ? "point" : "comma";
  const { point, comma } = votes(numbers);
  if (point + comma > 0) return point >= comma ? "point" : "comma";
  const doubtful = [...new Set(numbers)]
    .filter((number) => number !== undefined)
    .filter((number) => number.point !== number.comma);
  const [first] = doubtful;
  if (!first) return "point";
  const mark = markOfDoubtful(table, doubtful, isMoney);
  if (mark) return mark;
  const at = numbers.indexOf(first);
  const message = `${quoted(cells[at])} could be ${first.point} or ${first.comma}, and no other row settles the decimal mark`;
  return table.faultAt(
    column,
    at,
    message,
    table.advice("units", column.field, MARKS, "Write it with no thousands separator"),
  );
}

function warnOfShown(table: Table, { field, header, index }: Column): void {
  if (table.origin.format !== "xlsx") return;
  const warn = (code: string, mark: keyof Shown, says: string, fix: string): void => {
    const lines = table.rows.filter(({ shown }) => shown?.[index]?.[mark]).map(({ line }) => line);
    if (lines.length > 0) table.warn(code, `${quoted(header)} ${says} ${linesIn(lines)}. ${fix}`);
  };
  const recalculate = "The workbook asks to be calculated anew, so if that is not the result, open it and save it.";
  warn("formula-zero", "doubtful", "has a formula that was read as 0 on", recalculate);
  if (!table.request.amounts?.includes(field)) return;
  const split = "If the rows share it, give each its part.";
  warn("merged-amount", "merged", "has a merged amount, which counts in its first row and not on", split);
}

/** `prepare` takes off what is not part of the number, such as the index before a spread. */
export function figures(
  table: Table,
  column: Column,
  cells: readonly Cell[],
  { isMoney = false, prepare = (cell) => cell }: { isMoney?: boolean; prepare?: (cell: string) => string } = {},
): (Figure | undefined)[] {
  const parse = memoised((cell: Cell) => {
    const prepared = typeof cell === "string" ? prepare(cell) : cell;
    return isBlank(prepared) ? null : parseNumber(prepared);
  });
  const numbers = cells.map((cell, at) => {
    const number = parse(cell);
    if (number !== undefined) return number ?? undefined;
    return table.faultAt(column, at, `${quoted(cell)} is not a number`, "Correct it, or leave it empty.");
  });
  warnOfShown(table, column);
  const mark = chooseMark(table, column, cells, numbers, isMoney);
  if (mark === "comma") column.unit = "decimal-comma";
  const figureOf = memoised(({ point, comma, power, currency }: WrittenNumber): Figure => {
    return { value: scaled(mark === "comma" ? comma : point, power ?? 0), explicit: power !== undefined, currency };
  });
  return numbers.map((number, at) => {
    if (!number || !mark) return undefined;
    const figure = figureOf(number);
    if (Number.isFinite(figure.value)) return figure;
    const message = `${quoted(cells[at])} does not fit a column whose decimal mark is the ${mark}`;
    return table.faultAt(column, at, message, "Write every number in the column the same way.");
  });
}

export function noteUnit(column: Column, unit: string): void {
  column.unit = column.unit?.includes("decimal-comma") ? `${unit} decimal-comma` : unit;
}

const SCALES = { units: 0, thousands: 3, millions: 6 } as const;
type Scale = keyof typeof SCALES;
export const SCALE_WORDS: readonly Scale[] = ["units", "thousands", "millions"];

/** The power of ten in which a column of amounts was read, less what the format of its cell in `row` has applied. */
export function powerOfScale(column: Column | undefined, row?: Row): number {
  return unapplied(
    SCALE_WORDS.find((scale) => column?.unit?.includes(scale)) ?? "units",
    column && row?.shown?.[column.index],
  );
}

/** Under "($000s)", 4,000,000 shown as 4,000 is in units already. */
function unapplied(scale: Scale, shown: Shown | undefined): number {
  return Math.max(0, SCALES[scale] - (shown?.scale ?? 0));
}

/** Doubles hold every cent up to about 9e13. */
const MAX_AMOUNT = 1e13;
const SCALE_IN_TITLE = /\bin (?:[$€£]|[A-Z]{3})? ?(?:thousands|millions|'?000'?s?)\b(?: of)?|\([$€£]? ?'?000'?s?\)/i;

function scaleOf(table: Table, column: Column): Scale {
  const title = SCALE_IN_TITLE.exec(table.title.flatMap(({ cells }) => cells).join(" "))?.[0] ?? "";
  const stated = unitIn(column.header) ?? unitIn(title);
  const chosen = table.unit(column.field, SCALE_WORDS);
  // A lone M is a million to most, and a thousand to desks that write a million as MM.
  if (!chosen && stated === "millions" && /\bm\b/i.test(column.header)) {
    const advice = table.advice("units", column.field, ["thousands"]);
    table.warn("scale-assumed", `${quoted(column.header)} was read as millions. If its M means thousands: ${advice}`);
  }
  return chosen ?? SCALE_WORDS.find((scale) => scale === stated) ?? "units";
}

/** Sums of money in currency units, each with the currency that its cell showed. */
export function money(table: Table, name: ColumnName, { signed = false } = {}): (Figure | undefined)[] {
  const column = table.column(name);
  if (!column) return table.rows.map(() => undefined);
  const cells = table.cells(name);
  const scale = scaleOf(table, column);
  const read = figures(table, column, cells, { isMoney: scale === "units" });
  noteUnit(column, scale);
  const refuse = (at: number, why: string, fix: string): undefined =>
    table.faultAt(column, at, `${quoted(cells[at])} ${why}`, fix);
  return read.map((figure, at) => {
    if (!figure) return undefined;
    const cell = cells[at];
    const shown = table.rows[at]?.shown?.[column.index];
    const value = figure.explicit ? figure.value : scaled(figure.value, unapplied(scale, shown));
    if (typeof cell === "object" || (figure.explicit && /(%|pct|bps?|x)\)?$/i.test(String(cell)))) {
      return refuse(at, "is a rate, not an amount", "Give an amount, or take another column.");
    }
    if (value < 0 && !signed) return refuse(at, "is negative", "Give an amount of zero or more.");
    if (Math.abs(value) > MAX_AMOUNT) return refuse(at, "is too large", "The limit is 10,000,000,000,000.");
    const currency = figure.currency ?? shown?.currency;
    return value === figure.value && currency === figure.currency ? figure : { ...figure, value, currency };
  });
}

export function amounts(table: Table, name: ColumnName, options: { signed?: boolean } = {}): (number | undefined)[] {
  return money(table, name, options).map((figure) => figure?.value);
}

/** Counts, terms and factors: numbers from `min` to `max` that have no unit to settle. */
export function plainNumbers(
  table: Table,
  name: ColumnName,
  { min = 0, max = 1e9, whole = false } = {},
): (number | undefined)[] {
  const column = table.column(name);
  if (!column) return table.rows.map(() => undefined);
  const cells = table.cells(name);
  return figures(table, column, cells).map((figure, at) => {
    if (!figure || (figure.value >= min && figure.value <= max && (!whole || Number.isInteger(figure.value))))
      return figure?.value;
    const fix = `Give a ${whole ? "whole " : ""}number from ${min} to ${max}.`;
    return table.faultAt(column, at, `${quoted(cells[at])} is out of range`, fix);
  });
}

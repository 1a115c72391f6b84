// A forward curve: a column of dates and a column of rates.
import { reportMissing } from "./table/choose-columns.js";
import { parseDate } from "./table/date-text.js";
import { DATE_ORDERS } from "./table/dates.js";
import { dates, openTable, rates, type Table } from "./table/index.js";
import { parseNumber } from "./table/number-text.js";
import { MARKS } from "./table/numbers.js";
import { RATE_UNITS, type RateRange } from "./table/rates.js";
import type { TableReport, TableSettings } from "./table/report.js";
import { checkSettings } from "./table/settings.js";
import { type Cell, isBlank } from "./table/sheet.js";

export interface CurveOptions extends Pick<TableSettings, "sheet" | "columns" | "units"> {
  /** The name to give in messages. */
  readonly file: string;
}

export interface Curve {
  /** In order of date, with rates as fractions. */
  readonly points: { date: string; rate: number }[];
  readonly report: TableReport;
}

const FIELDS = {
  date: ["Reset Date", "Fixing Date", "Start Date", "Period Start", "Forward Date", "Payment Date", "Datum"],
  rate: ["Forward Rate", "Forward", "Fwd Rate", "Fwd", "Index Rate", "Base Rate", "Reference Rate"],
};

const RANGE: RateRange = { min: -0.05, max: 0.3, typical: [0.0025, 0.1], bp: true, wide: true };

/** A curve is often headed by its index's name, or not at all: then take the only column that fits. */
function takeOnlyFit(table: Table, field: string, fits: (cell: Cell) => unknown): void {
  if (table.columns.has(field)) return;
  const taken = [...table.columns.values()].map(({ index }) => index);
  const fitting = [...table.headers.keys()].filter((index) => {
    const filled = table.cells(index).filter((cell) => !isBlank(cell));
    return !taken.includes(index) && filled.filter(fits).length > filled.length / 2;
  });
  const column = fitting.length === 1 ? table.column(fitting[0] ?? 0) : undefined;
  if (column) table.columns.set(field, { ...column, field });
  else reportMissing(table, field);
}

/** Reads a forward curve from CSV, TSV or XLSX. Throws a `TapeError` with every fault. */
export async function readCurve(bytes: Uint8Array, options: CurveOptions): Promise<Curve> {
  const table = await openTable(bytes, { ...options, fields: FIELDS, required: [], settingsAt: "rates" });
  if (table.headers.some((header) => parseDate(header))) {
    table.rows = [{ line: table.origin.headerLine ?? 1, cells: [...table.headers] }, ...table.rows];
    table.headers = table.headers.map(() => "");
  }
  takeOnlyFit(table, "date", parseDate);
  takeOnlyFit(table, "rate", parseNumber);
  checkSettings(table, (field) => (field === "date" ? DATE_ORDERS : [...RATE_UNITS, ...MARKS]));
  table.stopOnFaults();
  const [dateCells, rateCells] = [table.cells("date"), table.cells("rate")];
  table.rows = table.rows.filter(({ line }, at) => {
    const isNote = (rateCells[at] ?? "") === "" && !parseDate(dateCells[at] ?? "");
    if (isNote) table.skipped.push({ line, reason: "a note" });
    return !isNote;
  });
  const [days, levels] = [dates(table, "date"), rates(table, "rate", RANGE)];
  table.stopOnFaults();
  const curve = new Map<string, number>();
  for (const [at, { line }] of table.rows.entries()) {
    const [date, rate] = [days[at], levels[at]];
    if (date === undefined || rate === undefined) {
      table.fault(undefined, line, `has no ${date ? "rate" : "date"}`, "Fill it in, or remove the row.");
    } else if ((curve.get(date) ?? rate) !== rate)
      table.fault(undefined, line, `gives ${date} a second rate`, "Keep one.");
    else curve.set(date, rate);
  }
  if (table.rows.length === 0) table.fault(undefined, undefined, "has no rates", "Give a date and a rate on each row.");
  table.stopOnFaults();
  const points = [...curve].map(([date, rate]) => ({ date, rate })).sort((a, b) => (a.date < b.date ? -1 : 1));
  return { points, report: table.report() };
}

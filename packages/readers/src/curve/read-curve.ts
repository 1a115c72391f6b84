// A forward curve: a column of dates and a column of rates.
import { parseDate } from "../table/date-text.js";
import { DATE_ORDERS } from "../table/dates.js";
import { dates, openTable, type Table } from "../table/index.js";
import { parseNumber } from "../table/number-text.js";
import { MARKS } from "../table/numbers.js";
import { RATE_UNITS } from "../table/rates.js";
import type { TableReport, TableSettings } from "../table/report.js";
import { checkSettings } from "../table/settings.js";
import { isBlank } from "../table/sheet.js";
import { linesIn } from "../table/table.js";
import { findColumns, takeRow } from "./layout.js";
import { levelsOf } from "./unit.js";

export interface CurveOptions extends Pick<TableSettings, "sheet" | "columns" | "units"> {
  /** The name to give in messages. */
  readonly file: string;
  /** The months between the deal's payments, which choose among the tenors of a file that has several. */
  readonly months?: number;
}

export interface Curve {
  /** In order of date, with rates as fractions. */
  readonly points: { date: string; rate: number }[];
  readonly report: TableReport;
  /** `percent`, `fraction` or `bp`, if neither the file nor the options said which. */
  readonly unitTaken?: string;
}

const FIELDS = {
  date: [
    "Reset Date",
    "Fixing Date",
    "Start Date",
    "Period Start",
    "Forward Date",
    "Payment Date",
    "Datum",
    "observation_date",
    "Effective Date",
    "TIME_PERIOD",
  ],
  rate: ["Forward Rate", "Forward", "Fwd Rate", "Fwd", "Index Rate", "Base Rate", "Reference Rate", "OBS_VALUE"],
};

/** No market closes for longer. */
const HOLIDAY_MS = 7 * 86_400_000;

/** Sets aside notes, and the lines of description with which a central bank opens a series. */
function skipNotes(table: Table): void {
  const [days, levels] = [table.cells("date"), table.cells("rate")];
  const first = days.findIndex((day) => parseDate(day));
  table.rows = table.rows.filter(({ line }, at) => {
    const [day = "", level = ""] = [days[at], levels[at]];
    const isLabel = at < first && /^\p{L}\D*$/u.test(String(day));
    const isNote =
      !parseDate(day) && (isBlank(level) || (parseNumber(level) ? isLabel && first > 1 : isLabel || day === ""));
    if (isNote) table.skipped.push({ line, reason: "a note" });
    return !isNote;
  });
}

/** A day with no rate is a holiday, unless it is far from every day that has one. */
function skipBlanks(table: Table, blanks: readonly { date: string; line: number }[], points: Curve["points"]): void {
  const times = points.map(({ date }) => Date.parse(date));
  let next = 0;
  const gaps = blanks
    .toSorted((a, b) => (a.date < b.date ? -1 : 1))
    .filter(({ date, line }) => {
      const time = Date.parse(date);
      while ((times[next] ?? Infinity) < time - HOLIDAY_MS) next++;
      const isGap = (times[next] ?? Infinity) > time + HOLIDAY_MS;
      table.skipped.push({ line, reason: isGap ? "no rate" : "a holiday" });
      return isGap;
    });
  if (gaps.length === 0) return;
  const lines = linesIn([...new Set(gaps.map(({ line }) => line))]);
  table.warn("curve-gap", `No rate on ${lines}, so the curve runs straight across, or flat past its end.`);
}

async function openCurve(bytes: Uint8Array, options: CurveOptions): Promise<Table> {
  const request = { ...options, fields: FIELDS, required: [], settingsAt: "rates" } as const;
  try {
    const table = await openTable(bytes, request);
    findColumns(table, options.months);
    return table;
  } catch (error) {
    // What the user named may head a row, and not a column.
    const name = options.columns?.rate;
    const table = name ? await openTable(bytes, { ...request, columns: undefined }) : undefined;
    if (!name || !table || !takeRow(table, name)) throw error;
    return table;
  }
}

/** Reads a forward curve from CSV, TSV or XLSX. Throws a `TapeError` with every fault. */
export async function readCurve(bytes: Uint8Array, options: CurveOptions): Promise<Curve> {
  const table = await openCurve(bytes, options);
  checkSettings(table, (field) => (field === "date" ? DATE_ORDERS : [...RATE_UNITS, ...MARKS]));
  table.stopOnFaults();
  skipNotes(table);
  const days = dates(table, "date");
  const { levels, unitTaken } = levelsOf(table, days);
  table.stopOnFaults();
  const curve = new Map<string, number>();
  const blanks: { date: string; line: number }[] = [];
  for (const [at, { line }] of table.rows.entries()) {
    const [date, rate] = [days[at], levels[at]];
    if (date === undefined) table.fault(undefined, line, "has no date", "Fill it in, or remove the row.");
    else if (rate === undefined) blanks.push({ date, line });
    else if ((curve.get(date) ?? rate) === rate) curve.set(date, rate);
    else table.fault(undefined, line, `gives ${date} a second rate`, "Keep one.");
  }
  if (curve.size === 0) table.fault(undefined, undefined, "has no rates", "Give a date and a rate on each row.");
  table.stopOnFaults();
  const points = [...curve].map(([date, rate]) => ({ date, rate })).sort((a, b) => (a.date < b.date ? -1 : 1));
  skipBlanks(table, blanks, points);
  return { points, report: table.report(), ...(unitTaken && { unitTaken }) };
}

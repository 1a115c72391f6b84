// A tape may say one thing in two columns, such as Moody's industry and S&P's. The lesser fills the better one's gaps.
import { quoted } from "../table/sheet.js";
import { type Column, linesIn, Table } from "../table/table.js";
import { readColumn } from "./columns.js";
import type { Context } from "./context.js";

const MOODYS_RATINGS = ["cfr", "facility_rating", "default_probability_rating"];
const FILLED = [...MOODYS_RATINGS, "industry", "lien", "country", "maturity", "price", "defaulted", "pik"];

/** Read apart from the tape, with units of its own: what cannot be read in a column that was not taken stops nothing. */
function readApart(table: Table, column: Column, context: Context): readonly unknown[] {
  const units = Object.entries(table.request.units ?? {}).filter(([key]) => key === "dates" || key === "numbers");
  const apart = new Table({ ...table.request, units: Object.fromEntries(units) });
  Object.assign(apart, { origin: table.origin, from1904: table.from1904, title: table.title, rows: table.rows });
  for (const each of [...table.columns.values(), column]) apart.columns.set(each.field, each);
  return readColumn(apart, column, context);
}

export function withBackups(
  table: Table,
  field: string,
  values: readonly unknown[],
  context: Context,
): readonly unknown[] {
  const backups = FILLED.includes(field) ? (table.backups.get(field) ?? []) : [];
  // A loan that any column calls defaulted has defaulted.
  const isGap = (value: unknown): boolean => value === undefined || value === false;
  let filled = values;
  for (const column of backups) {
    // A bare "Rating" beside a column of Moody's is someone else's.
    if (!filled.some(isGap) || (MOODYS_RATINGS.includes(field) && !/mood/i.test(column.header))) continue;
    const other = readApart(table, column, context);
    const fills = (at: number): boolean => isGap(filled[at]) && !isGap(other[at]);
    const lines = table.rows.filter((_, at) => fills(at)).map(({ line }) => line);
    if (lines.length === 0) continue;
    filled = filled.map((value, at) => (fills(at) ? other[at] : value));
    table.alsoRead.add(column.index);
    const source = `${quoted(column.header)} gave ${field} on ${linesIn(lines)}`;
    const header = quoted(table.column(field)?.header);
    table.warn(
      "second-column",
      `${source}, where ${header} does not. To read one alone, set portfolio.columns.${field}.`,
    );
  }
  return filled;
}

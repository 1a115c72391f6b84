// Plain tables as a workbook.
import { isCents, type Sheet } from "../sheets/sheet.js";
import { archiveOf } from "./xlsx/archive.js";
import type { Tab, TabCell, TabRow } from "./xlsx/worksheet.js";

/** Text that is still to come has no known width. */
function widthOf({ columns, rows, more }: Sheet, at: number): number {
  const { name = "", unit } = columns[at] ?? {};
  const longest = (widest: number, row: Sheet["rows"][number]): number =>
    Math.max(widest, String(row[at] ?? "").length);
  return 2 + Math.min(60, Math.max(name.length, unit === "text" ? rows.reduce(longest, more ? 18 : 0) : 15));
}

const MOST_ROWS = 1_000_000;
const CUT_SHORT = "A worksheet holds no more rows. The CSV file has them all.";

async function* rowsOf({ columns, rows, more, note }: Sheet): AsyncGenerator<TabRow> {
  const cellOf = (value: Sheet["rows"][number][number], at: number): TabCell | null => {
    const unit = columns[at]?.unit ?? "number";
    if (value === null) return null;
    if (typeof value === "string" && !isCents(value, unit)) return { value };
    return { value: Number(value), format: unit === "text" || unit === "number" ? "general" : unit };
  };
  async function* all(): AsyncGenerator<Sheet["rows"][number]> {
    yield* rows;
    for await (const some of more ?? []) yield* some;
  }
  yield { cells: columns.map(({ name }) => ({ value: name, look: "bold" })) };
  let written = 0;
  for await (const values of all()) {
    yield { cells: ++written > MOST_ROWS ? [{ value: CUT_SHORT }] : values.map(cellOf) };
    if (written > MOST_ROWS) break;
  }
  if (note) yield* [{ cells: [] }, { cells: [{ value: note }] }];
}

/** A workbook with a tab for each table, piece by piece. Numbers stay numbers, and text stays text. */
export function xlsxOf(sheets: readonly Sheet[]): AsyncGenerator<Uint8Array> {
  const tabOf = (sheet: Sheet): Tab => {
    const widths = sheet.columns.map((_, at) => widthOf(sheet, at));
    return { title: sheet.title, widths, frozenRows: 1, rows: rowsOf(sheet) };
  };
  return archiveOf(sheets.map(tabOf));
}

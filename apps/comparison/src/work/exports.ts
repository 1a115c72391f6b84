// The CSV files and workbooks that the command writes, from what the page has worked out.
import { compare, type StressReport } from "@clo-ratings/analysis";
import type { Cashflows, Report } from "@clo-ratings/methodology";
import type { Matrix } from "@clo-ratings/moodys-bet";
import {
  comparisonSheet,
  comparisonWorkbook,
  csvOf,
  longSheet,
  matrixSheet,
  matrixWorkbook,
  type Sheet,
  stressSheets,
  workbookSheets,
  xlsxOf,
} from "@clo-ratings/reports";

export type Format = "csv" | "xlsx";

export type Content =
  | { readonly report: Report; readonly countAll: boolean }
  | { readonly run: Cashflows }
  | { readonly stress: StressReport }
  | { readonly matrix: Matrix; readonly methodology: string; readonly notice: string };

function tablesOf(content: Content): Readonly<{ csv: () => Sheet; xlsx: () => readonly Sheet[] }> {
  if ("run" in content) return { csv: () => longSheet(content.run), xlsx: () => workbookSheets(content.run) };
  if ("stress" in content)
    return { csv: () => stressSheets(content.stress)[0], xlsx: () => stressSheets(content.stress) };
  if ("matrix" in content) {
    const { matrix, methodology, notice } = content;
    return { csv: () => matrixSheet(matrix), xlsx: () => matrixWorkbook(matrix, methodology, notice) };
  }
  const comparison = compare(content.report.results, { countAll: content.countAll });
  return { csv: () => comparisonSheet(comparison), xlsx: () => comparisonWorkbook(content.report, comparison) };
}

/** `moves` is the what-if in words. A file outlives the page, so each table names it in a column of its own. */
export async function exported(content: Content, format: Format, moves: string): Promise<Blob> {
  const marked = (sheet: Sheet): Sheet =>
    moves
      ? {
          ...sheet,
          columns: [...sheet.columns, { name: "What if", unit: "text" }],
          rows: sheet.rows.map((row) => [...row, moves]),
        }
      : sheet;
  const tables = tablesOf(content);
  return blobOf(format === "csv" ? csvOf(marked(tables.csv())) : xlsxOf(tables.xlsx().map(marked)), format);
}

export async function blobOf(file: AsyncIterable<string | Uint8Array>, format: Format): Promise<Blob> {
  const pieces: BlobPart[] = [];
  for await (const piece of file) pieces.push(piece as BlobPart);
  return new Blob(pieces, {
    type: format === "csv" ? "text/csv" : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  });
}

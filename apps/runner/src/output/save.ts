import { writeWhole } from "@clo-ratings/batch/files";
import { csvOf, type Sheet, xlsxOf } from "@clo-ratings/reports";
import { refuseInputAsOutput } from "../files.js";

export async function writeCsv(file: string, sheet: Sheet): Promise<void> {
  await refuseInputAsOutput(file);
  await writeWhole(file, csvOf(sheet));
}

export async function writeXlsx(file: string, sheets: readonly Sheet[]): Promise<void> {
  await refuseInputAsOutput(file);
  await writeWhole(file, xlsxOf(sheets));
}

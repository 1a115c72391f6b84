// `clo explain --xlsx`. It is loaded only when asked for.
import { writeWhole } from "@clo-ratings/batch/files";
import { InputError } from "@clo-ratings/deal";
import { type Methodology, marksKey, notesOf, type Report, ratingText } from "@clo-ratings/methodology";
import type { OpenedDeal } from "@clo-ratings/readers";
import { paragraph } from "@clo-ratings/reports/text";
import { ratingWorkbook, type WorkbookSettings } from "@clo-ratings/reports/workbook";
import { refuseInputAsOutput } from "../files.js";
import type { Chosen } from "../methodologies.js";
import { inDealFile } from "../rating.js";
import { printWarning } from "./terminal.js";

/** Writes the workbook of the report's one result, and gives what to print about it. */
export async function saveWorkbook(
  file: string,
  { deal, results }: Report,
  opened: OpenedDeal,
  { methodologies }: Chosen,
  settings: WorkbookSettings,
): Promise<string[]> {
  const [result] = results;
  if (!result || results.length > 1) {
    const fix = `Choose one with -m: ${results.map(({ methodology }) => methodology).join(", ")}.`;
    throw new InputError([{ key: "--xlsx", message: "a workbook rebuilds one methodology's rating", fix }]);
  }
  await refuseInputAsOutput(file);
  const methodology = methodologies.find(({ id }) => id === result.methodology) as Methodology;
  const { bytes, checked, differences } = inDealFile(opened, () =>
    ratingWorkbook(methodology, opened.deal, result, { ...settings, reading: opened }),
  );
  await writeWhole(file, bytes);
  if (differences > 0) printWarning(`${file}: some formulas differ from the product's figures. See its Check sheet.`);
  const ratings = notesOf(result).map((note) => `${note.name} ${ratingText(note, result)}`);
  const lines = [
    `${deal}, under ${result.name}: ${ratings.join(", ")}.`,
    ...marksKey(results),
    `Wrote ${file}. On its Check sheet, ${checked - differences} of ${checked} figures agree with the product's.`,
  ];
  return [lines.map((line) => paragraph(line)).join("\n")];
}

// Tables as CSV and XLSX. Numbers stay numbers, and users' text never becomes a formula.
import type { Exhibit, Unit } from "@clo-ratings/methodology";
import { refuseInputAsOutput, writeWhole } from "../files.js";

/** `cents` is money as a decimal string, as the ledger holds it. The title names the workbook's tab. */
export interface Sheet extends Omit<Exhibit, "columns"> {
  readonly columns: readonly { readonly name: string; readonly unit: Unit | "cents" }[];
}

export const NUMBER_FORMATS: Readonly<Record<Unit | "cents", string | undefined>> = {
  text: undefined,
  rate: "0.00%",
  loss: "0.000000%",
  amount: "#,##0",
  cents: "#,##0.00",
  years: "0.00",
  factor: "0.000",
  number: undefined,
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these
const NOT_IN_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff]/g;

/** As much of a text as a workbook's cell can hold. */
export const cellText = (text: string): string => text.replace(NOT_IN_XML, " ").slice(0, 32_767);

const isCents = (value: string, unit?: string): boolean => unit === "cents" && /^-?\d+\.\d\d$/.test(value);

/** A spreadsheet that opens a CSV reads these openings as a formula, and an apostrophe as "this is text". */
function asText(text: string): string {
  return /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/.test(text) ? `'${text}` : text;
}

/** One table, with its header on the first row. `more` adds rows a few at a time, so that they are never all held. */
export async function writeCsv(file: string, sheet: Sheet, more?: AsyncIterable<Sheet["rows"]>): Promise<void> {
  await refuseInputAsOutput(file);
  const { stringify } = await import("csv-stringify/sync");
  const { columns } = sheet;
  const record = (row: Sheet["rows"][number]) =>
    row.map((value, at) => (typeof value === "string" && !isCents(value, columns[at]?.unit) ? asText(value) : value));
  // Where the list separator is a semicolon, an unquoted one would start a new cell.
  const options = { quoted_match: /[;\t\r]/ };
  async function* lines(): AsyncGenerator<string> {
    yield stringify([columns.map(({ name }) => asText(name)), ...sheet.rows.map(record)], { ...options, bom: true });
    for await (const rows of more ?? []) yield stringify(rows.map(record), options);
  }
  await writeWhole(file, lines());
}

/** Excel allows 31 characters, none of `\/?*[]:`, and no name twice. */
function tabNames(sheets: readonly Sheet[]): string[] {
  const taken = new Set<string>();
  return sheets.map(({ title }, at) => {
    const cleaned = title
      .replace(/[\\/?*[\]:'"<>&\p{C}]/gu, " ")
      .slice(0, 31)
      .trim();
    const name = cleaned && !taken.has(cleaned.toLowerCase()) ? cleaned : `${cleaned.slice(0, 26)} ${at + 1}`.trim();
    taken.add(name.toLowerCase());
    return name;
  });
}

/** A workbook with a tab for each table. */
export async function writeXlsx(file: string, sheets: readonly Sheet[]): Promise<void> {
  await refuseInputAsOutput(file);
  const { default: writeExcelFile } = await import("write-excel-file/node");
  const text = (value: string) => ({ type: String, value: cellText(value) });
  const names = tabNames(sheets);
  const tabs = sheets.map(({ columns, rows, note }, tab) => ({
    sheet: names[tab],
    stickyRowsCount: 1,
    columns: columns.map(({ name, unit }, at) => {
      const longest = (widest: number, row: Sheet["rows"][number]) => Math.max(widest, String(row[at] ?? "").length);
      return { width: 2 + Math.min(60, Math.max(name.length, unit === "text" ? rows.reduce(longest, 0) : 15)) };
    }),
    data: [
      columns.map(({ name }) => ({ ...text(name), fontWeight: "bold" as const })),
      ...rows.map((row) =>
        row.map((value, at) => {
          const unit = columns[at]?.unit ?? "number";
          if (value === null) return null;
          if (typeof value === "string" && !isCents(value, unit)) return text(value);
          return { type: Number, value: Number(value), format: NUMBER_FORMATS[unit] };
        }),
      ),
      ...(note ? [[], [text(note)]] : []),
    ],
  }));
  await writeWhole(file, await writeExcelFile(tabs).toBuffer());
}

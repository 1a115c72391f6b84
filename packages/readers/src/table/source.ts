// Tells a file's kind from its bytes, never from its name: exports often call a CSV file ".xls".
import { decode, type Encoding } from "../decode-text.js";
import { csvSheets } from "./csv.js";
import { LIMITS, refusal, type Sheet } from "./sheet.js";

export interface Source {
  readonly format: "csv" | "xlsx";
  readonly encoding?: Encoding;
  /** Whether the text looks like another code page than the one that it was read in. */
  readonly garbled?: boolean;
  readonly sheets: readonly Sheet[];
}

const SAVE = "Open it in a spreadsheet and save it as .xlsx or CSV.";

const SIGNATURES: readonly (readonly [start: string, kind: string, fix: string])[] = [
  ["\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", `${SAVE} Remove any password.`],
  ["%PDF", "a PDF", "Ask its sender for the CSV or .xlsx file behind it."],
  ["\x1f\x8b", "a gzip archive", "Unpack it first."],
  ["\xff\xfe\0\0", "text in UTF-32", "Save it as UTF-8."],
  ["\0\0\xfe\xff", "text in UTF-32", "Save it as UTF-8."],
];

export async function openSource(bytes: Uint8Array, file: string): Promise<Source> {
  if (bytes.length > LIMITS.fileBytes) {
    throw refusal(file, `is over ${LIMITS.fileBytes / 1e6} MB, the limit`, "Remove the columns that are not needed.");
  }
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === "PK\x03\x04") {
    const { xlsxSheets } = await import("./xlsx.js");
    return { format: "xlsx", sheets: xlsxSheets(bytes, file) };
  }
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) throw refusal(file, `is ${known[1]}`, known[2]);
  const { text, encoding } = decode(bytes);
  if (!/\S/.test(text)) throw refusal(file, "is empty", "Give a file with a header row and the rows under it.");
  const opening = text.slice(0, 1000);
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(opening)) throw refusal(file, "is a web page or XML", SAVE);
  if ((opening.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 10)
    throw refusal(file, "is not text or a workbook", "Give a CSV, TSV or .xlsx file.");
  // Western names have an accent here and there. Cyrillic or Chinese, read in the wrong code page, has whole runs.
  const garbled = encoding === "windows-1252" && /[^\s -~]{4}/.test(text);
  return { format: "csv", garbled, encoding, sheets: csvSheets(text, file) };
}

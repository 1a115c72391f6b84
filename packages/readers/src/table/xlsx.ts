/// <reference path="./libraries.d.ts" />
// The sheets of a workbook. Read from the XML, since a cell's number format says whether it is a date or a rate.
import { decode } from "saxen";
import { dateOfSerial } from "./date-text.js";
import {
  type Cell,
  cleaned,
  LIMITS,
  MAX_LINES,
  memoised,
  type Row,
  refusal,
  type Sheet,
  tidy,
  tooMany,
} from "./sheet.js";
import { type Archive, damaged, openArchive } from "./xlsx-parts.js";

/** `percent-sign` is a format that prints a literal % after the number, and does not multiply it by 100. */
type Format = "date" | "percent" | "percent-sign" | "number";

interface Workbook {
  readonly file: string;
  readonly archive: Archive;
  readonly strings: readonly string[];
  readonly formats: readonly Format[];
  readonly from1904: boolean;
  readonly dateOf: (serial: number) => Cell;
}

const isSet = (flag: string | undefined): boolean => flag === "1" || flag === "true";

/** The built-in formats are those of ECMA-376 part 1, 18.8.30. */
function formatOf(id: number, code: string | undefined): Format {
  if (code === undefined) {
    if (id === 9 || id === 10) return "percent";
    return (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
  }
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, "");
  if (bare.includes("%")) return "percent";
  if (/"\s*%\s*"|\\%/.test(code)) return "percent-sign";
  return /[dy]|mmm/i.test(bare) && !/[0#]/.test(bare.replace(/s\.0+/i, "")) ? "date" : "number";
}

function readFormats(archive: Archive, part: string | undefined): Format[] {
  const codes = new Map<number, string>();
  const formats: Format[] = [];
  let section = "";
  archive.read(part, {
    open(name, attributes) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
      const { numFmtId = "0", formatCode = "" } = attributes();
      const id = Number(numFmtId);
      if (name === "numFmt" && section === "numFmts") codes.set(id, decode(formatCode));
      if (name === "xf" && section === "cellXfs") formats.push(formatOf(id, codes.get(id)));
    },
  });
  return formats;
}

/** A workbook writes a control character, such as a line break, as `_x000D_`. */
function unescaped(text: string): string {
  if (!text.includes("_x")) return cleaned(text);
  return cleaned(text.replace(/_x([0-9A-F]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))));
}

function readStrings(archive: Archive, part: string | undefined): string[] {
  const strings: string[] = [];
  let [text, inText, phonetic] = ["", false, false];
  archive.read(part, {
    open(name) {
      if (name === "si") text = "";
      if (name === "rPh") phonetic = true;
      inText = name === "t" && !phonetic;
    },
    text(piece) {
      if (inText) text += piece;
    },
    close(name) {
      inText = false;
      if (name === "rPh") phonetic = false;
      if (name === "si") strings.push(unescaped(text));
    },
  });
  return strings;
}

function cellOf(book: Workbook, { t: type, s: style }: Record<string, string>, value: string): Cell {
  if (value === "") return "";
  if (type === "s") return book.strings[Number(value)] ?? "#REF!";
  if (type === "b") return isSet(value) ? "TRUE" : "FALSE";
  const number = type === undefined || type === "n" ? Number(value) : Number.NaN;
  if (!Number.isFinite(number)) return unescaped(value);
  const format = book.formats[Number(style ?? 0)];
  if (format === "date") return book.dateOf(number);
  if (format === "percent-sign") return { fraction: tidy(number / 100) };
  // A formula leaves noise in the sixteenth digit, which the spreadsheet never shows.
  const shown = value.length > 15 ? tidy(number) : number;
  return format === "percent" ? { fraction: shown } : shown;
}

/** 0 for A1, 27 for AB7. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

function readRows(book: Workbook, part: string, visit: (row: Row) => void, done?: () => boolean): void {
  let row: Row = { line: 0, cells: [] };
  let cell: Record<string, string> = {};
  let [count, cells] = [0, 0];
  let [column, value, inValue, uncalculated] = [-1, "", false, false];
  const endCell = (): void => {
    const read = uncalculated && value === "" && cell.t !== "str" ? "#UNCALCULATED!" : cellOf(book, cell, value);
    if (read === "") return;
    if (column >= LIMITS.columns) throw tooMany(book.file, "columns");
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = read;
  };
  book.archive.read(part, {
    open(name, attributes) {
      inValue = name === "v" || name === "t";
      if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        value = "";
        uncalculated = false;
      } else if (name === "f") uncalculated = true;
      else if (name === "row") {
        const { r, hidden } = attributes();
        row = { line: Number(r) || row.line + 1, cells: [], hidden: isSet(hidden) };
        column = -1;
      }
    },
    text(piece) {
      if (inValue) value += piece;
    },
    close(name) {
      inValue = false;
      if (name === "c") endCell();
      if (name !== "row" || row.cells.length === 0) return;
      if (++count > MAX_LINES) throw tooMany(book.file, "rows");
      cells += row.cells.length;
      if (cells > LIMITS.cells) throw tooMany(book.file, "cells");
      visit(row);
    },
    done,
  });
}

function sheetAt(book: Workbook, part: string, name: string, hidden: boolean): Sheet {
  return {
    name,
    hidden,
    from1904: book.from1904,
    head(count) {
      const rows: Row[] = [];
      const enough = (): boolean => rows.length >= count;
      readRows(book, part, (row) => rows.push(row), enough);
      return rows.slice(0, count);
    },
    scan: (visit) => readRows(book, part, visit),
  };
}

export function xlsxSheets(bytes: Uint8Array, file: string): Sheet[] {
  const archive = openArchive(bytes, file);
  const partNamed = (ending: string): string | undefined =>
    archive.names.find((name) => `/${name.toLowerCase()}`.endsWith(`/${ending.toLowerCase()}`));
  if (!partNamed("workbook.xml")) {
    const kind = partNamed("workbook.bin")
      ? "a binary workbook (.xlsb)"
      : partNamed("content.xml") && "an OpenDocument file";
    if (kind) throw refusal(file, `is ${kind}`, "Save it as .xlsx or CSV.");
    throw refusal(file, "is a zip archive and not a workbook", "Unpack it, and give the CSV or .xlsx file inside.");
  }
  const targets = new Map<string | undefined, string>();
  archive.read(partNamed("workbook.xml.rels"), {
    open(name, attributes) {
      const { Id, Target = "" } = attributes();
      if (name === "Relationship") targets.set(Id, decode(Target).replace(/^[./]+/, ""));
    },
  });
  const listed: Record<string, string>[] = [];
  let from1904 = false;
  archive.read(partNamed("workbook.xml"), {
    open(name, attributes) {
      if (name === "workbookPr") from1904 ||= isSet(attributes().date1904);
      if (name === "sheet") listed.push(attributes());
    },
  });
  const strings = readStrings(archive, partNamed("sharedStrings.xml"));
  const dateOf = memoised((serial: number) => dateOfSerial(serial, from1904) ?? serial);
  const book = { file, archive, strings, formats: readFormats(archive, partNamed("styles.xml")), from1904, dateOf };
  return listed.map((sheet) => {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const part = partNamed(targets.get(id) ?? "?");
    if (!part) throw damaged(file);
    return sheetAt(book, part, decode(sheet.name ?? ""), (sheet.state ?? "visible") !== "visible");
  });
}

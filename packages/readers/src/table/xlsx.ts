/// <reference path="./libraries.d.ts" />
// The sheets of a workbook. Read from the XML, since a cell's number format says whether it is a date or a rate.
import { decode } from "saxen";
import { dateOfSerial } from "./date-text.js";
import { scaled } from "./numbers.js";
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
  UNCALCULATED,
} from "./sheet.js";
import { type Format, readFormats } from "./xlsx-formats.js";
import { mergeFiller, readMerges } from "./xlsx-merges.js";
import { type Archive, columnOf, damaged, openArchive } from "./xlsx-parts.js";

interface Workbook {
  readonly file: string;
  readonly archive: Archive;
  readonly strings: readonly string[];
  readonly formats: readonly Format[];
  readonly from1904: boolean;
  readonly dateOf: (serial: number) => Cell;
  /** Whether its writer left the formulas for the spreadsheet to calculate. */
  readonly awaitsCalculation: boolean;
  readonly calculatedIn: (part: string) => ReadonlySet<number>;
}

const PLAIN: Format = { kind: "number", power: 0 };

const isSet = (flag: string | undefined): boolean => flag === "1" || flag === "true";

function leavesFormulas({
  fullCalcOnLoad,
  calcOnSave = "1",
  calcCompleted = "1",
  calcId,
}: Record<string, string>): boolean {
  return isSet(fullCalcOnLoad) || !isSet(calcOnSave) || !isSet(calcCompleted) || calcId === "0";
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
  const { kind, power } = book.formats[Number(style ?? 0)] ?? PLAIN;
  if (kind === "date") return book.dateOf(number);
  // A formula leaves noise in the sixteenth digit, which the spreadsheet never shows.
  const shown = power !== 0 ? scaled(number, power) : value.length > 15 ? tidy(number) : number;
  return kind === "rate" ? { fraction: shown } : shown;
}

/** The columns in which some formula has a result other than zero. */
function calculatedColumns(book: Workbook, part: string): Set<number> {
  const columns = new Set<number>();
  let [column, isFormula, inValue] = [-1, false, false];
  book.archive.read(part, {
    open(name, attributes) {
      inValue = name === "v";
      if (name === "row") column = -1;
      if (name === "c") column = attributes().r ? columnOf(attributes().r ?? "") : column + 1;
      if (!inValue) isFormula = name === "f";
    },
    text(piece) {
      if (isFormula && inValue && Number(piece) !== 0) columns.add(column);
    },
  });
  return columns;
}

function readRows(book: Workbook, part: string, visit: (row: Row) => void, done?: () => boolean): void {
  let row: Row = { line: 0, cells: [] };
  let cell: Record<string, string> = {};
  let [count, cells] = [0, 0];
  let [column, value, inValue, isFormula] = [-1, "", false, false];
  const endCell = (): void => {
    // A program that cannot calculate writes no result, or writes 0 and asks the spreadsheet to calculate on opening.
    const doubtful = isFormula && book.awaitsCalculation && Number(value) === 0;
    const isEmpty = isFormula && value === "" && cell.t !== "str";
    const lacksResult = isEmpty || (doubtful && !book.calculatedIn(part).has(column));
    const read = lacksResult ? UNCALCULATED : cellOf(book, cell, value);
    if (read === "") return;
    if (column >= LIMITS.columns) throw tooMany(book.file, "columns");
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = read;
    const shown = typeof read === "number" ? book.formats[Number(cell.s ?? 0)]?.shown : undefined;
    if (!shown && (!doubtful || lacksResult)) return;
    row.shown ??= [];
    row.shown[column] = doubtful ? { ...shown, doubtful } : shown;
  };
  book.archive.read(part, {
    open(name, attributes) {
      inValue = name === "v" || name === "t";
      if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        value = "";
        isFormula = false;
      } else if (name === "f") isFormula = true;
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
    // The header is found with its merges as they are stored, or each name would be read twice.
    scan(visit) {
      const fillMerged = mergeFiller(readMerges(book.archive, part));
      readRows(book, part, (row) => {
        fillMerged(row);
        visit(row);
      });
    },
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
  let [from1904, awaitsCalculation] = [false, false];
  archive.read(partNamed("workbook.xml"), {
    open(name, attributes) {
      if (name === "workbookPr") from1904 ||= isSet(attributes().date1904);
      if (name === "calcPr") awaitsCalculation = leavesFormulas(attributes());
      if (name === "sheet") listed.push(attributes());
    },
  });
  const strings = readStrings(archive, partNamed("sharedStrings.xml"));
  const dateOf = memoised((serial: number) => dateOfSerial(serial, from1904) ?? serial);
  const formats = readFormats(archive, partNamed("styles.xml"));
  const calculatedIn = memoised((part: string) => calculatedColumns(book, part));
  const book: Workbook = { file, archive, strings, formats, from1904, dateOf, awaitsCalculation, calculatedIn };
  return listed.map((sheet) => {
    const id = Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1];
    const part = partNamed(targets.get(id) ?? "?");
    if (!part) throw damaged(file);
    return sheetAt(book, part, decode(sheet.name ?? ""), (sheet.state ?? "visible") !== "visible");
  });
}

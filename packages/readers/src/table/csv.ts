/// <reference path="./libraries.d.ts" />
import Papa from "papaparse";
import { cleaned, LIMITS, MAX_LINES, memoised, type Row, refusal, type Sheet, tooMany } from "./sheet.js";

/** A tie goes to the earlier, since a comma is also a decimal mark. */
const SEPARATORS = ["\t", ";", "|", ","];
/** Enough for the titles and headers of the widest file. */
const HEAD_CHARACTERS = 500_000;

function countOf(mark: string, text: string, from = 0, to = text.length): number {
  let count = 0;
  for (let at = text.indexOf(mark, from); at >= 0 && at < to; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

/** Counts before anything is parsed. A spreadsheet may save a million blank rows, which are let through. */
function checkRows(text: string, file: string): void {
  const lines = countOf("\n", text);
  if (lines <= MAX_LINES) return;
  if (lines > 3 * MAX_LINES) throw tooMany(file, "rows");
  const filled = /^[ ,;\t|"]*[^\s,;|"]/gm;
  for (let rows = 0; filled.test(text); rows++) if (rows >= MAX_LINES) throw tooMany(file, "rows");
}

/** A quote opens a cell only as its first character, so `a, "b, c"` would split in three. */
function unpadQuotes(text: string, separator: string): string {
  if (!text.includes(`${separator} "`) && !text.includes(`${separator}  `) && !/^ +"/m.test(text)) return text;
  const padded = new RegExp(`(^|[${separator}]) *("[^"]*(?:""[^"]*)*") *(?=[${separator}]|$)`, "gm");
  return text.replace(padded, "$1$2");
}

/** Stops when `visit` returns false. `badQuotes` marks a row that may have swallowed the ones after it. */
function split(written: string, separator: string, visit: (row: Row, badQuotes: boolean) => boolean): void {
  const text = unpadQuotes(written, separator);
  let [line, offset] = [1, 0];
  // One copy of each of a column's repeated texts, which also saves cleaning it again.
  const cleaners: ((text: string) => string)[] = [];
  Papa.parse(text, {
    delimiter: separator,
    newline: "\n",
    fastMode: false,
    step({ data, errors, meta }, parser) {
      while (cleaners.length < Math.min(data.length, LIMITS.columns)) cleaners.push(memoised(cleaned));
      const row = { line, cells: data.map((text, column) => text && (cleaners[column] ?? cleaned)(text)) };
      line += countOf("\n", text, offset, meta.cursor);
      offset = meta.cursor;
      if (row.cells.some((cell) => cell !== "") && !visit(row, errors.length > 0)) parser.abort();
    },
  });
}

function sheetAt(text: string, separator: string, file: string): Sheet {
  return {
    separator,
    head(count) {
      const rows: Row[] = [];
      split(text.slice(0, HEAD_CHARACTERS), separator, (row) => rows.push(row) < count);
      if (rows.some(({ cells }) => cells.findLastIndex(Boolean) >= LIMITS.columns)) throw tooMany(file, "columns");
      return rows;
    },
    scan(visit) {
      if (text.length > LIMITS.cells && countOf(separator, text) > LIMITS.cells) throw tooMany(file, "cells");
      split(text, separator, (row, badQuotes) => {
        if (badQuotes) {
          const fix = 'Close the quote, and write a quote inside a quoted cell twice ("").';
          throw refusal(file, "has a quote that is not closed where its cell ends", fix, row.line);
        }
        visit(row);
        return true;
      });
    },
  };
}

/** The text as split at each separator that it might use. The header decides among them. */
export function csvSheets(written: string, file: string): Sheet[] {
  // Excel writes `sep=;` on a line of its own to name the separator. Its line stays, to keep the numbering.
  const declared = /^"?sep=([,;\t|])"?[,;\t|]*(?=[\r\n])/i.exec(written);
  const text = written.slice(declared?.[0].length).replace(/\r\r\n|\r\n?/g, "\n");
  checkRows(text, file);
  const start = text.slice(0, HEAD_CHARACTERS);
  const present = SEPARATORS.filter((separator) => separator === "," || start.includes(separator));
  return (declared?.[1] ? [declared[1]] : present).map((separator) => sheetAt(text, separator, file));
}

// Columns of free text, and of words from a list.
import { nearest } from "@clo-ratings/core-portfolio";
import { grouped, isBlank, quoted, textOf } from "./sheet.js";
import type { ColumnName, Table } from "./table.js";

const SPREADSHEET_ERROR = /^#(REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|UNCALCULATED!|#+)$/;

export function texts(table: Table, name: ColumnName): (string | undefined)[] {
  const column = table.column(name);
  return table.cells(name).map((cell, at) => {
    if (!column || isBlank(cell)) return undefined;
    const text = textOf(cell);
    if (!SPREADSHEET_ERROR.test(text)) return text;
    return table.faultAt(column, at, `${text} is a spreadsheet's error`, "Mend the formula, and save the file again.");
  });
}

export interface Vocabulary<T> {
  /** With its article: "a lien". */
  readonly what: string;
  /** The spellings to suggest. */
  readonly known: readonly string[];
  /** Undefined for a word that is unknown, and null for one that says nothing. */
  parse(text: string): T | null | undefined;
}

/** Each unknown word is one fault, at its first row. */
export function words<T>(table: Table, name: ColumnName, vocabulary: Vocabulary<T>): (T | undefined)[] {
  const column = table.column(name);
  const meanings = new Map<string, T | null | undefined>();
  const unknown = new Map<string, { at: number; count: number }>();
  const read = table.cells(name).map((cell, at) => {
    const text = textOf(cell);
    if (!meanings.has(text)) meanings.set(text, isBlank(text) ? null : vocabulary.parse(text));
    const meaning = meanings.get(text);
    if (meaning === undefined) unknown.set(text, { at: unknown.get(text)?.at ?? at, count: (unknown.get(text)?.count ?? 0) + 1 });
    return meaning ?? undefined;
  });
  if (!column) return read;
  for (const [index, [text, { at, count }]] of [...unknown].entries()) {
    // Only the first faults are shown, and the search is slow.
    const near = index < 100 ? nearest(text, vocabulary.known) : undefined;
    const others = count > 1 ? ` (and on ${grouped(count - 1)} more row${count > 2 ? "s" : ""})` : "";
    const flag = `--value ${column.field}:${quoted(`${text}=${near}`)}`;
    const map = table.request.hasSettings ? `Correct it, or map it under portfolio.values.${column.field} (${flag}).` : "Correct it.";
    table.faultAt(column, at, `${quoted(text)} is not ${vocabulary.what} that we know${others}`, `The nearest is "${near}". ${map}`);
  }
  return read;
}

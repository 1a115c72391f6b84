// Columns of free text, and of words from a list.
import { grouped, isBlank, quoted, textOf } from "./sheet.js";
import type { ColumnName, Table } from "./table.js";

const SPREADSHEET_ERROR = /^#(REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|UNCALCULATED!|#+)$/;

export function texts(table: Table, name: ColumnName): (string | undefined)[] {
  const column = table.column(name);
  return table.cells(name).map((cell, at) => {
    // North Dakota and New Mexico are not "no data" and "not meaningful".
    if (!column || (isBlank(cell) && cell !== "ND" && cell !== "NM")) return undefined;
    const text = textOf(cell);
    if (!SPREADSHEET_ERROR.test(text)) return text;
    return table.faultAt(column, at, `${text} is a spreadsheet's error`, "Mend the formula, and save the file again.");
  });
}

/** A known word, whose value may be that there is none, or what helps with an unknown one. */
export type Meaning<T> = { readonly value: T | undefined } | Unknown;

interface Unknown {
  /** A known word that is near in meaning, if there is one. */
  readonly nearest?: string;
  readonly advice: string;
}

/** Past this many unknown words the column is the wrong one, and finding the nearest to each would be slow. */
const MOST_UNKNOWN = 1000;

/** Each unknown word is one fault, at its first row. */
export function words<T>(
  table: Table,
  name: ColumnName,
  what: string,
  parse: (text: string) => Meaning<T>,
): (T | undefined)[] {
  const column = table.column(name);
  const known = new Map<string, T | undefined>();
  const unknown = new Map<string, Unknown & { at: number; count: number }>();
  const read = table.cells(name).map((cell, at) => {
    const text = textOf(cell);
    const value = known.get(text);
    if (value !== undefined || known.has(text) || unknown.size >= MOST_UNKNOWN) return value;
    const seen = unknown.get(text);
    const meaning = seen ?? (isBlank(text) ? { value: undefined } : parse(text));
    if ("value" in meaning) known.set(text, meaning.value);
    else unknown.set(text, { ...meaning, at: seen?.at ?? at, count: (seen?.count ?? 0) + 1 });
    return known.get(text);
  });
  if (!column) return read;
  for (const [text, { at, nearest, advice, count }] of unknown) {
    const rows = count > 1 ? `, here and on ${grouped(count - 1)} more row${count > 2 ? "s" : ""}` : "";
    const flag = `--value ${column.field}:${quoted(`${text}=${nearest || "VALUE"}`)}`;
    const setting = table.setting(`values.${column.field}`, flag);
    const orMap = setting ? `, or map it under ${setting}` : "";
    table.faultAt(column, at, `${quoted(text)} is not a known ${what}${rows}`, `${advice} Correct it${orMap}.`);
  }
  return read;
}

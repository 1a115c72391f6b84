// The columns that methodologies declare.
import { type DeclaredColumn, type DeclaredColumns, declaredReader, watchIn } from "@clo-ratings/core-portfolio";
import type { Fields } from "../table/find-header.js";
import { dates, plainNumbers, rates, type Table } from "../table/index.js";
import { memoised, quoted, textOf } from "../table/sheet.js";
import { texts, words } from "../table/words.js";

export const declaredFields = (declared: DeclaredColumns): Fields =>
  Object.fromEntries(Object.entries(declared).map(([name, { headers = [] }]) => [name, headers]));

function watches(table: Table, name: string, { of }: DeclaredColumn, read: readonly unknown[]): readonly unknown[] {
  const [signs, ratings] = [table.cells(name), of === undefined ? [] : table.cells(of)];
  // "-" is no value, except beside "+".
  const isSigned = signs.includes("+");
  const suffixOf = memoised((text: string) => watchIn(text) ?? null);
  return read.map(
    (value, at) => value ?? (isSigned && signs[at] === "-" ? "down" : (suffixOf(textOf(ratings[at])) ?? undefined)),
  );
}

function valuesOf(table: Table, name: string, column: DeclaredColumn): readonly unknown[] {
  const { kind, min = 0, max, integer, typical, parse } = column;
  if (kind === "rate") return rates(table, name, { min, max: max ?? 1, typical, bp: (typical?.[1] ?? 1) <= 0.25 });
  if (kind === "number") return plainNumbers(table, name, { min, max, whole: integer });
  if (kind === "date") return dates(table, name);
  if (kind === "text" && !parse) return texts(table, name);
  const read = words(table, name, `value of ${name}`, declaredReader(column));
  return kind === "watch" ? watches(table, name, column, read) : read;
}

/** A value for each row, even where the tape lacks the column, since a watch may stand in its rating's cell. */
export function readDeclared(table: Table, name: string, column: DeclaredColumn): readonly unknown[] {
  const taken = table.column(name);
  if (!column.spare || taken?.chosenBy !== "name") return valuesOf(table, name, column);
  const read = table.attempt(() => valuesOf(table, name, column));
  if ("value" in read) return read.value;
  const { line, message } = read.fault;
  table.columns.delete(name);
  const where = line ? ` on line ${line}` : "";
  table.warn(
    "spare-column",
    `${quoted(taken.header)} was not read, since${where} ${message}. No methodology of this run needs it.`,
  );
  return [];
}

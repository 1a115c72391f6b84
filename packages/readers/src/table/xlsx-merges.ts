// A merged cell is stored in its first row and column alone, but is seen in all that it covers.
import { type Cell, LIMITS, type Row, type Shown } from "./sheet.js";
import { type Archive, columnOf } from "./xlsx-parts.js";

interface Merge {
  readonly lastLine: number;
  readonly first: number;
  readonly last: number;
}

/** A merge that runs down into rows still to come. */
interface Open {
  readonly lastLine: number;
  readonly cell: Cell;
  readonly shown: Shown | undefined;
  /** Whether its first row has text that is not merged down, as a loan has its maturity. */
  readonly besideText: boolean;
}

/** By the line on which they start. */
export type Merges = ReadonlyMap<number, readonly Merge[]>;

export function readMerges(archive: Archive, part: string): Merges {
  const merges = new Map<number, Merge[]>();
  const list = archive.textAfter(part, "sheetData>");
  const ranges = /<(?:\w{1,20}:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)/g;
  for (const [, from = "", line, to = "", lastLine] of list.matchAll(ranges)) {
    const merge = { lastLine: Number(lastLine), first: columnOf(from), last: columnOf(to) };
    if (merge.last >= LIMITS.columns) merge.last = merge.first;
    if (!merges.get(Number(line))?.push(merge)) merges.set(Number(line), [merge]);
  }
  return merges;
}

const isText = (cell: Cell | undefined): boolean => typeof cell === "string" && cell !== "";

function fill(row: Row, column: number, cell: Cell, shown: Shown | undefined): void {
  while (row.cells.length < column) row.cells.push("");
  row.cells[column] = cell;
  row.shown ??= [];
  row.shown[column] = { ...shown, merged: true };
}

/** Gives each row, taken in order, the values of the merged cells that cover it. */
export function mergeFiller(merges: Merges): (row: Row) => void {
  const open = new Map<number, Open>();
  return (row) => {
    const { line, cells } = row;
    const starting = merges.get(line) ?? [];
    if (open.size + starting.length === 0) return;
    for (const [column, { lastLine }] of open) if (lastLine < line) open.delete(column);
    const hasText = cells.some((cell, column) => isText(cell) && !open.has(column));
    for (const [column, { cell, shown, besideText }] of open) {
      // Bare figures under rows that have text are their subtotal, which a name and an industry would make a loan.
      if (hasText || !besideText) fill(row, column, cell, shown);
    }
    const down = new Set(starting.filter(({ lastLine }) => lastLine > line).map(({ first }) => first));
    const besideText = cells.some((cell, column) => isText(cell) && !down.has(column) && !open.has(column));
    // A title, a header or a total's label also runs across columns, and says nothing about them.
    const isRecord = cells.filter(isText).length > 2 && cells.some((cell) => typeof cell !== "string");
    let reached = -1;
    for (const { lastLine, first, last } of starting.toSorted((a, b) => a.first - b.first)) {
      const cell = cells[first] ?? "";
      if (cell === "" || first <= reached) continue;
      reached = isRecord && isText(cell) ? last : first;
      for (let column = first; column <= reached; column++) {
        if (column > first) fill(row, column, cell, undefined);
        if (lastLine > line) open.set(column, { lastLine, cell, shown: row.shown?.[first], besideText });
      }
    }
  };
}

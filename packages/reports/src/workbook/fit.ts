// Widths and heights. A spreadsheet cannot be relied on to fit a row to its text when it opens a file.
import type { Look } from "../files/xlsx/styles.js";
import type { TabCell, TabRow } from "../files/xlsx/worksheet.js";
import { type Block, isTable } from "./parts.js";

/** In characters. */
const [WIDEST_TEXT, LEAST_PAGE, MARGIN] = [70, 110, 3];

/** In points. */
const [LINE, TALLEST] = [15, 409];

/** `command` is the length of what stands before a scenario. */
export function widthsOf(blocks: readonly Block[], command: number): number[] {
  const terms = blocks.flatMap((block) =>
    isTable(block) ? [] : block.lines.map(({ term }) => term?.text.length ?? 0),
  );
  const widths = [Math.max(0, ...terms) + MARGIN];
  for (const { columns } of blocks.filter(isTable)) {
    for (const [at, { name, unit, cells = [] }] of columns.entries()) {
      const longest = cells.reduce<number>(
        (most, cell) => Math.max(most, typeof cell === "string" ? cell.length : 0),
        0,
      );
      const word = Math.max(...name.split(" ").map(({ length }) => length));
      const width =
        unit === "scenario"
          ? command + longest
          : Math.min(WIDEST_TEXT, Math.max(word + 1, longest, unit === "text" ? 10 : 12));
      widths[at] = Math.max(widths[at] ?? 0, width + MARGIN);
    }
  }
  // Notes run across the sheet, so a narrow one gets an empty column for them.
  const total = widths.reduce((sum, width) => sum + width, 0);
  return total < LEAST_PAGE ? [...widths, LEAST_PAGE - total] : widths;
}

function heightOf(text: string, room: number): number {
  let [lines, used] = [1, -1];
  for (const { length } of text.split(" ")) {
    if (used > 0 && used + 1 + length > room) [lines, used] = [lines + 1, -1];
    used += 1 + length;
  }
  return Math.min(TALLEST, 2 + LINE * lines);
}

const WRAPS: readonly (Look | undefined)[] = ["text", "strong", "textHead", "numberHead"];

/** A row of a table, as tall as its longest text needs. */
export function fitted(cells: readonly TabCell[], widths: readonly number[]): TabRow {
  const heights = cells.flatMap(({ value, look }, at) => {
    const room = (widths[at] ?? 0) - MARGIN;
    return typeof value === "string" && value.length > room && WRAPS.includes(look) ? heightOf(value, room) : [];
  });
  return heights.length > 0 ? { cells, height: Math.max(...heights) } : { cells };
}

/** A line of text across the sheet. */
export function across(cell: TabCell, widths: readonly number[], term?: TabCell): TabRow {
  const first = term ? 1 : 0;
  let [last, room] = [first, widths[first] ?? 0];
  while (room < LEAST_PAGE && last + 1 < widths.length) room += widths[++last] ?? 0;
  const height = cell.look === "title" ? 26 : heightOf(String(cell.value), room);
  return { cells: term ? [term, cell] : [cell], height, ...(last > first && { merged: [first, last] }) };
}

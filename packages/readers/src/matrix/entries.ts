// Finds a matrix's cells in a sheet: a grid under its column headings, over any number of pages, or a list of cases.
import { parseNumber, type WrittenNumber } from "../table/number-text.js";
import { type Cell, isBlank, quoted, type Row, refusal, textOf } from "../table/sheet.js";

/** One cell, with its two headings. Which of them is the spread is settled later. */
export interface Entry {
  readonly line: number;
  readonly down: WrittenNumber;
  readonly across: WrittenNumber;
  readonly cell: Cell | undefined;
}

export interface Found {
  readonly entries: readonly Entry[];
  /** The headings of columns that are no part of the matrix. */
  readonly unread: readonly string[];
  /** It is a list whose headers say that `down` is the spread. */
  readonly listed?: boolean;
}

const LABEL = /^(?:(?:min(?:imum|\.)?|diversity|div\.?|score|ds|d|was|spread)\b[ =:]*)*(?:≥|>=)? ?|\+$/gi;

/** A heading such as `60`, `Diversity 60` or `≥ 3.40%`. */
function headingOf(cell: Cell | undefined): WrittenNumber | undefined {
  const own = typeof cell === "string" ? cell.replace(LABEL, "") : cell;
  return own === undefined || own === "" ? undefined : parseNumber(own);
}

/** `2,200` is 2.2 as a spread. */
export const lesser = ({ point, comma }: WrittenNumber): number => Math.min(...[point, comma].filter(Number.isFinite));

/** Text copied from a PDF has only spaces between its figures. */
function spaced(row: Row): Row {
  const [only, ...others] = row.cells.filter((cell) => cell !== "");
  const words = typeof only === "string" && others.length === 0 ? only.replace(/ %/g, "%").split(" ") : [];
  const first = words.findIndex((word) => parseNumber(word));
  const figures = words.slice(first);
  if (first < 0 || figures.length < 2 || !figures.every((word) => isBlank(word) || parseNumber(word))) return row;
  return { ...row, cells: [...(first > 0 ? [words.slice(0, first).join(" ")] : []), ...figures] };
}

const LIST_HEADERS = [/spread|(?<![a-z])was\b|minwas/i, /divers/i, /warf|rating factor|modifier/i];

function listIn(rows: readonly Row[], file: string): Found | undefined {
  const columnsOf = ({ cells }: Row): number[] =>
    LIST_HEADERS.map((name) => cells.findIndex((cell) => name.test(textOf(cell)) && !headingOf(cell)));
  const start = rows.findIndex((row) => new Set([-1, ...columnsOf(row)]).size === 4);
  if (start < 0) return undefined;
  const [was = 0, diversity = 0, value = 0] = columnsOf(rows[start] as Row);
  const body = rows.slice(start + 1).filter(({ cells }) => cells.filter(headingOf).length > 1);
  // A grid's titles may name all three too, above its row of headings.
  if (!headingOf(body[0]?.cells[was]) || !headingOf(body[0]?.cells[diversity])) return undefined;
  const entries = body.map(({ line, cells }): Entry => {
    const [down, across] = [headingOf(cells[was]), headingOf(cells[diversity])];
    if (down && across) return { line, down, across, cell: cells[value] };
    throw refusal(file, `${quoted(cells[down ? diversity : was])} is not a number`, "Correct it.", line);
  });
  return { entries, unread: [], listed: true };
}

interface Heading {
  readonly columns: ReadonlyMap<number, WrittenNumber>;
  /** The rows above, which name any other column. */
  readonly titles: readonly Row[];
  readonly key: string;
}

/** No spread or diversity score is over this, even in basis points. */
const MOST_HEADING = 1000;

function gridIn(rows: readonly Row[], file: string): Found {
  const [entries, unread]: [Entry[], Set<string>] = [[], new Set()];
  let heading: Heading | undefined;
  for (const [place, { line, cells }] of rows.entries()) {
    const figures = cells.flatMap((cell, at) => {
      const figure = headingOf(cell);
      return figure ? [[at, figure] as const] : [];
    });
    const key = figures.map(([, figure]) => lesser(figure)).join();
    if (figures.length === 0 || key === heading?.key) continue;
    const [first = 0] = heading?.columns.keys() ?? [];
    const down = figures.findLast(([at]) => at < first)?.[1];
    if (heading && down) {
      const { columns, titles } = heading;
      // A page number stands alone. So does the heading of a page with one column, above rows of two figures.
      if (cells.slice(first).every((cell) => cell === "")) continue;
      if (
        lesser(down) >= MOST_HEADING ||
        (down.power === undefined && figures.some(([at, { power }]) => at < first && power))
      ) {
        throw refusal(file, `${quoted(cells[first - 1])} is under no heading`, "Give each column its heading.", line);
      }
      for (const [at, across] of columns) entries.push({ line, down, across, cell: cells[at] });
      for (const [at] of figures.filter(([column]) => column > first && !columns.has(column))) {
        const title = titles.map((row) => textOf(row.cells[at])).findLast(Boolean);
        if (title) unread.add(title);
        else
          throw refusal(
            file,
            `${quoted(cells[at])} is under no heading`,
            "Give each column its heading, and put quotes around a figure with a comma in it.",
            line,
          );
      }
    } else if (figures.length === 1 && entries.length > 0 && rows[place + 1]?.cells.filter(headingOf).length !== 2)
      continue;
    else if (figures.every(([, { point, comma }]) => (Number.isFinite(point) ? point : comma) < MOST_HEADING)) {
      // With no corner cell, each heading stands one to the left of its column.
      const shift = Number(figures[0]?.[0] === 0);
      const columns = new Map(figures.map(([at, figure]) => [at + shift, figure]));
      heading = { columns, key, titles: rows.slice(Math.max(0, place - 2), place + 1) };
    } else if (heading && figures.length > 1) {
      throw refusal(
        file,
        `${quoted(cells[first - 1])} is not a spread or a diversity score`,
        "Correct the row's heading.",
        line,
      );
    }
  }
  return { entries, unread: [...unread] };
}

export function entriesIn(written: readonly Row[], file: string): Found {
  const rows = written.map(spaced);
  return listIn(rows, file) ?? gridIn(rows, file);
}

// A collateral quality matrix, or its recovery modifiers, from a CSV file or a workbook.
import { formatValue, isInputError, type Warning } from "@clo-ratings/deal";
import { parseNumber, type WrittenNumber } from "../table/number-text.js";
import { isBlank, quoted, type Row, refusal, type Sheet, tidy } from "../table/sheet.js";
import { openSource } from "../table/source.js";
import { type Entry, entriesIn, type Found, lesser } from "./entries.js";

export interface MatrixRequest {
  readonly file: string;
  readonly sheet?: string;
  readonly holds: "warf" | "modifier";
}

export interface Grid {
  readonly was: number[];
  readonly diversity: number[];
  /** A row for each spread. */
  readonly cells: (number | null)[][];
  readonly warnings: readonly Warning[];
}

const MOST_LINES = 20_000;
const LAYOUT = "Put the diversity scores along a row, and under it each minimum spread with its WARFs beside it.";

function rowsOf(sheet: Sheet, file: string): Row[] {
  const rows: Row[] = [];
  sheet.scan((row) => {
    if (rows.push(row) > MOST_LINES)
      throw refusal(file, "has over 20,000 rows, the limit for a matrix", "Keep only the matrix.");
  });
  return rows;
}

async function foundIn(bytes: Uint8Array, { file, sheet: wanted }: MatrixRequest): Promise<Found> {
  const { format, sheets } = await openSource(bytes, file);
  const named = (list: readonly Sheet[]): string => list.map(({ name }) => quoted(name)).join(", ");
  if (wanted !== undefined && format === "csv")
    throw refusal(file, "is not a workbook", "Remove sheet from the matrix.");
  const chosen = sheets.filter(({ name, hidden }) =>
    wanted === undefined ? !hidden : name?.toLowerCase() === wanted.toLowerCase(),
  );
  if (chosen.length === 0) throw refusal(file, `has no sheet ${quoted(wanted)}`, `Its sheets are ${named(sheets)}.`);
  // Each separator, like each sheet, is one way to see the file.
  const errors: Error[] = [];
  const tried = chosen.flatMap((sheet): { sheet: Sheet; found?: Found }[] => {
    try {
      const found = entriesIn(rowsOf(sheet, file), file);
      return found.entries.length > 0 ? [{ sheet, found }] : [];
    } catch (error) {
      if (!isInputError(error)) throw error;
      errors.push(error);
      return [{ sheet }];
    }
  });
  if (format === "xlsx" && tried.length > 1) {
    throw refusal(
      file,
      `has figures on the sheets ${named(tried.map(({ sheet }) => sheet))}`,
      "Name one under the matrix's sheet.",
    );
  }
  const found = tried[0]?.found;
  if (!found) throw errors[0] ?? refusal(file, "holds no matrix", LAYOUT);
  return found;
}

/** Whole numbers with no unit may be spreads too, in percent or in basis points. */
function spreadLikeness(axis: readonly WrittenNumber[]): number {
  if (axis.some((entry) => entry.power !== undefined || !Number.isInteger(lesser(entry)))) return 2;
  return Number(axis.every((entry) => lesser(entry) <= 10) || axis.every((entry) => lesser(entry) >= 150));
}

function spreadsOf(axis: readonly WrittenNumber[]): number[] {
  const most = axis.reduce((top, entry) => Math.max(top, entry.power === undefined ? lesser(entry) : 0), 0);
  const usual = most < 0.3 ? 0 : most <= 30 ? -2 : -4;
  return axis.map((entry) => tidy(lesser(entry) * 10 ** (entry.power ?? usual)));
}

function figureOf({ cell, line }: Entry, { file, holds }: MatrixRequest): number | null {
  if (cell === undefined || isBlank(cell)) return null;
  const written = parseNumber(cell);
  // `1,836` and `1.836` are both 1836, since no WARF is under 10.
  const readings = written && written.power === undefined ? [written.point, written.comma] : [];
  const value = readings.find((one) => (holds === "warf" ? one >= 10 && one <= 10_000 : one >= 0 && one <= 500));
  if (value !== undefined) return value;
  const [what, range] = holds === "warf" ? ["WARF", "10 to 10,000"] : ["modifier", "0 to 500"];
  throw refusal(file, `${quoted(cell)} is not a ${what}`, `Give a number from ${range}, or N/A.`, line);
}

const placeOf = (was: number, diversity: number): string => `${formatValue(was, "rate")} and diversity ${diversity}`;

function checksOf(
  { was, diversity, cells }: Omit<Grid, "warnings">,
  empty: readonly string[],
  { holds }: MatrixRequest,
): Warning[] {
  const falls = cells.flatMap((row, down) =>
    row.flatMap((cell, across) =>
      cell !== null && cell < Math.max(row[across - 1] ?? 0, cells[down - 1]?.[across] ?? 0)
        ? placeOf(was[down] as number, diversity[across] as number)
        : [],
    ),
  );
  const where = (places: readonly string[]): string =>
    `at ${places[0]}${places.length > 1 ? `, and in ${places.length - 1} more` : ""}`;
  const fall = `The WARF falls as spread or diversity rises, ${where(falls)}. Check it against the indenture.`;
  const gap = `There is no figure ${where(empty)}, so it is taken that there is no such case. Write N/A if that is right.`;
  return [
    ...(holds === "warf" && falls.length > 0 ? [{ code: "matrix-falls", message: fall }] : []),
    ...(empty.length > 0 ? [{ code: "matrix-gaps", message: gap }] : []),
  ];
}

/** Throws an `InputError`. */
export async function readMatrix(bytes: Uint8Array, request: MatrixRequest): Promise<Grid> {
  const { file } = request;
  const { entries, unread, listed } = await foundIn(bytes, request);
  const [down, across] = [entries.map((entry) => entry.down), entries.map((entry) => entry.across)];
  const lean = listed ? 1 : spreadLikeness(down) - spreadLikeness(across);
  if (lean === 0)
    throw refusal(
      file,
      "does not show which headings are spreads",
      "Write each spread with its unit, as 3.4%, and each diversity score as a whole number.",
    );
  const [spreads, scores] = [spreadsOf(lean > 0 ? down : across), (lean > 0 ? across : down).map(lesser)];

  const values = new Map<string, number | null>();
  for (const [at, entry] of entries.entries()) {
    const [was = 0, score = 0] = [spreads[at], scores[at]];
    const place = placeOf(was, score);
    if (was < 0 || was > 0.3 || score < 1 || score > 500 || !Number.isInteger(score))
      throw refusal(file, `has a case at ${place}, which is out of range`, LAYOUT, entry.line);
    if ((entry.cell ?? "") === "") continue;
    const [key, value] = [`${was} ${score}`, figureOf(entry, request)];
    if (values.has(key) && values.get(key) !== value)
      throw refusal(file, `has a second figure at ${place}`, "Keep only the matrix that is in force.", entry.line);
    values.set(key, value);
  }
  const [was = [], diversity = []] = [spreads, scores].map((axis) => [...new Set(axis)].sort((a, b) => a - b));
  if (was.length > 500 || diversity.length > 100)
    throw refusal(file, "has over 500 spreads or 100 diversity scores, the limit", "Keep only the matrix.");
  const cells = was.map((spread) => diversity.map((score) => values.get(`${spread} ${score}`) ?? null));
  const empty = listed
    ? []
    : was.flatMap((spread) =>
        diversity.flatMap((score) => (values.has(`${spread} ${score}`) ? [] : placeOf(spread, score))),
      );
  const message = `Not read: ${unread.map(quoted).join(", ")}. A recovery modifier goes under the matrix's modifier.`;
  const warnings = [
    ...checksOf({ was, diversity, cells }, empty, request),
    ...(unread.length > 0 ? [{ code: "matrix-columns", message }] : []),
  ];
  return { was, diversity, cells, warnings };
}

import { isInputError } from "@clo-ratings/deal";
import { chooseColumns, type Fits, indexesOf } from "./choose-columns.js";
import { findHeader, type Header, lookupOf } from "./find-header.js";
import { fold } from "./header-names.js";
import { parseNumber } from "./number-text.js";
import { type Cell, quoted, type Row, refusal, type Sheet, textOf } from "./sheet.js";
import { openSource } from "./source.js";
import { linesIn, MOST_DISTINCT, Table, type TableRequest } from "./table.js";

/** The header is looked for in this many rows that are not blank. */
const HEAD_ROWS = 60;
const SAMPLE_ROWS = 1000;

interface Found {
  readonly sheet: Sheet;
  readonly header: Header;
}

function candidateSheets(table: Table, sheets: readonly Sheet[]): readonly Sheet[] {
  const { sheet: wanted } = table.request;
  if (wanted === undefined || table.origin.format !== "xlsx") return sheets.filter(({ hidden }) => !hidden);
  const named =
    sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name = "" }) => fold(name) === fold(wanted));
  if (!named) table.unknown("sheet", wanted, "a sheet of this workbook", table.origin.sheets ?? []);
  return named ? [named] : [];
}

/** With no name that we know, the first of the widest rows, so that the user can map its columns. */
function widestRow(sheet: Sheet): Found | undefined {
  const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== "").length;
  const [row] = sheet.head(HEAD_ROWS).sort((a, b) => filled(b) - filled(a));
  const headings = row?.cells.map((cell) => ({ text: textOf(cell), parts: [textOf(cell)], matches: [] })) ?? [];
  return row && { sheet, header: { firstLine: row.line, lastLine: row.line, headings, score: 0 } };
}

function findTable(table: Table, sheets: readonly Sheet[]): Found {
  const { file, fields, required, columns = {} } = table.request;
  const lookup = lookupOf(
    fields,
    Object.values(columns).flatMap((header) => header ?? []),
  );
  const complete = ({ header }: Found): boolean =>
    required.every(
      (name) => name in columns || header.headings.some(({ matches }) => matches.some(({ field }) => field === name)),
    );
  const found = sheets.flatMap((sheet) => {
    const header = findHeader(sheet.head(HEAD_ROWS), lookup);
    return header ? [{ sheet, header }] : [];
  });
  found.sort((a, b) => Number(complete(b)) - Number(complete(a)) || b.header.score - a.header.score);
  const widest = (): Found | undefined =>
    sheets
      .flatMap((sheet) => widestRow(sheet) ?? [])
      .sort((a, b) => b.header.headings.length - a.header.headings.length)[0];
  const best = found[0] ?? widest();
  if (!best) throw refusal(file, "has no rows", "Give a file with a header row and the rows under it.");
  const rivals = found.slice(1).filter((other) => other.sheet.name !== undefined && complete(other));
  if (rivals.length === 0) return best;
  const names = rivals.map(({ sheet }) => quoted(sheet.name)).join(", ");
  const setting = table.setting("sheet", "--sheet");
  const fix = setting ? `Set ${setting} to the one to read.` : "Keep only the one to read.";
  if (rivals.some(({ header }) => header.score > best.header.score - 1)) {
    table.fault(undefined, undefined, `has like columns on the sheets ${quoted(best.sheet.name)}, ${names}`, fix);
  } else
    table.warn("other-sheets", `Sheet ${quoted(best.sheet.name)} was read, and not ${names}. If that is wrong: ${fix}`);
  return best;
}

/** A page break in a report prints the header again. */
function repeatsHeader({ cells }: Row, { headings }: Header, named: readonly number[]): boolean {
  const filled = named.filter((index) => (cells[index] ?? "") !== "");
  const isPart = (index: number): boolean => {
    const text = textOf(cells[index]).toLowerCase();
    return headings[index]?.parts.some((part) => part.toLowerCase() === text) ?? false;
  };
  return filled.length > 0 && filled.every(isPart);
}

/** In text, one separator too many or too few moves every later cell under the wrong header. */
function checkWidths(table: Table, rows: readonly Row[], ends: readonly number[]): void {
  const width = table.headers.length;
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  // Every row may end in a separator that the header lacks.
  const usual = Math.max(width, [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0);
  const short: number[] = [];
  for (const [at, { line, cells }] of rows.entries()) {
    const end = ends[at] ?? 0;
    if (end > width || (cells.length > usual && end >= width)) {
      const fix = `Put quotes around any cell that holds "${table.origin.separator}", or give the last column a header.`;
      table.fault(undefined, line, `has ${cells.length} cells, and the header has ${width}`, fix);
    } else if (cells.length < table.headers.findLastIndex(Boolean) + 1 && end > Math.max(2, width / 2))
      short.push(line);
  }
  if (short.length > 0)
    table.warn("short-rows", `Fewer cells than headers on ${linesIn(short)}: the last ones were taken as empty.`);
}

function readRows(table: Table, { sheet, header }: Found): void {
  const { onlyNamed, columns = {}, skipRows = [] } = table.request;
  const chosen = Object.values(columns).flatMap((name) => indexesOf(name, header.headings));
  const keep = header.headings.map(({ matches }, index) => matches.length > 0 || chosen.includes(index));
  const named = keep.flatMap((kept, index) => (kept ? [index] : []));
  const leftOut = new Set(skipRows);
  const [title, rows, ends]: [Row[], Row[], number[]] = [[], [], []];
  const distinct = keep.map(() => new Set<Cell>());
  table.distinct = distinct;
  // A column with no header may hold the figure whose sign stands in the column before.
  const stays = keep.map((kept, at) => kept || (keep[at - 1] && !header.headings[at]?.text));

  sheet.scan((row) => {
    const { line, cells } = row;

    if (line >= header.firstLine && line <= header.lastLine) return;
    if (leftOut.delete(line)) {
      table.leftOut.push(row);
      table.skipped.push({ line, reason: "left out by skipRows" });
    } else if (line < header.firstLine) title.push(row);
    else if (repeatsHeader(row, header, named)) table.skipped.push({ line, reason: "the header again" });
    else {
      if (rows.push(row) <= SAMPLE_ROWS) table.sample.push([...cells]);
      ends.push(cells.findLastIndex((cell) => cell !== "") + 1);
      for (let at = 0; at < distinct.length; at++) {
        const seen = distinct[at] as Set<Cell>;
        // A note in the first column is no value of an unread one.
        if (seen.size < MOST_DISTINCT && cells[at] && (keep[at] || (ends.at(-1) ?? 0) > 1)) seen.add(cells[at] as Cell);
      }
      // The first cell stays, since it may label a total or a note.
      const label = cells.findIndex((cell) => cell !== "");
      if (onlyNamed) for (let at = label + 1; at < cells.length; at++) if (!stays[at]) cells[at] = "";
    }
  });
  table.title = title;
  table.rows = rows;
  if (sheet.separator) checkWidths(table, rows, ends);
  const hidden = rows.filter((row) => row.hidden).map(({ line }) => line);
  if (hidden.length > 0)
    table.warn("hidden-rows", `Rows hidden or filtered out in the sheet were read too: ${linesIn(hidden)}.`);
  if (leftOut.size > 0)
    table.warn("skip-rows", `skipRows names ${linesIn([...leftOut])}, where there is no row to leave out.`);
}

/** Rows of data above the header mean a second table, or a header that was found too low. */
function checkTitle(table: Table): void {
  const column = table.column(table.request.required[0] ?? "");
  const width = table.headers.filter(Boolean).length;
  for (const { line, cells } of table.title) {
    const isFull = cells.filter((cell) => cell !== "").length >= Math.max(3, 0.7 * width);
    const isTotal = cells.some((cell) => /^(grand )?totals?\b/i.test(textOf(cell)));
    if (!column || !isFull || isTotal || !parseNumber(cells[column.index] ?? "")) continue;
    const fix = `Move it below the header, or ${table.skipping(line)}.`;
    table.fault(
      undefined,
      line,
      `looks like a row of the table, but is above its header on line ${table.origin.headerLine}`,
      fix,
    );
  }
}

async function fill(table: Table, bytes: Uint8Array, fits?: Fits): Promise<void> {
  const { format, encoding, garbled, sheets } = await openSource(bytes, table.request.file);
  if (garbled) table.warn("encoding", "The text was read as Windows-1252, and names look garbled. Save it as UTF-8.");
  table.origin = format === "csv" ? { format, encoding } : { format, sheets: sheets.map(({ name = "" }) => name) };
  const candidates = candidateSheets(table, sheets);
  if (table.faults.length > 0) return;
  const found = findTable(table, candidates);
  const { sheet, header } = found;
  const place = format === "csv" ? { separator: sheet.separator } : { sheet: sheet.name };
  table.origin = { ...table.origin, ...place, headerLine: header.firstLine };
  table.from1904 = sheet.from1904 ?? false;
  table.headers = header.headings.map(({ text }) => text);
  readRows(table, found);
  chooseColumns(table, header.headings, fits);
  checkTitle(table);
  if (table.rows.length === 0) table.fault(undefined, header.lastLine, "has no rows under its header", "Add them.");
}

/** Finds the sheet, the header and the columns of a CSV, TSV or XLSX file. Throws a `TapeError` if it cannot. */
export async function openTable(bytes: Uint8Array, request: TableRequest, fits?: Fits): Promise<Table> {
  const table = new Table(request);
  try {
    await fill(table, bytes, fits);
  } catch (error) {
    if (!isInputError(error)) throw error;
    table.faults.push(...error.faults);
  }
  table.stopOnFaults();
  return table;
}

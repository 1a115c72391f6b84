// What a printed schedule leaves in its cells: footnote marks, and figures that stand a column apart from their sign.
import { fold } from "../table/header-names.js";
import { parseNumber } from "../table/number-text.js";
import { type Row, textOf } from "../table/sheet.js";
import { linesIn, type Table } from "../table/table.js";
import { fieldOf } from "./fields.js";
import { type Implied, imply } from "./implied.js";

const SIGN = /^(?:[$€£]|[a-z\d ()]{1,20}\+)$/i;

/** A table copied from a filing has "$" or "SOFR +" under the header, and the figure in the next column, which has none. */
export function joinSplitCells(table: Table): void {
  for (const { field, index } of table.columns.values()) {
    if (table.headers[index + 1] !== "" || !["amount", "price", "rate"].includes(fieldOf(field).kind)) continue;
    if (!table.rows.some(({ cells }) => SIGN.test(textOf(cells[index])))) continue;
    for (const { cells } of table.rows) {
      const [own, next = ""] = [textOf(cells[index]), cells[index + 1]];
      if (next === "" || (own === "" ? !parseNumber(next) : !SIGN.test(own))) continue;
      cells[index] = own === "" ? next : `${own} ${textOf(next)}`;
      cells[index + 1] = "";
    }
  }
}

const MARK = /[ ,]*(?:[([]((?:\d\d?|[a-z]{1,2})(?:, ?(?:\d\d?|[a-z]{1,2}))*)[)\]]|([*†‡^#§]{1,3}|[⁰¹²³⁴-⁹]{1,2}))$/;
const LAST_OF_A_MARK = new Set(")]*†‡^#§⁰¹²³⁴⁵⁶⁷⁸⁹");

/** "Quillon Foods (4)(7)" as its text and its marks. A cell that is all mark, such as (12), is a number. */
export function withoutMarks(written: string): { text: string; marks: string[] } {
  const marks: string[] = [];
  let text = written;
  while (LAST_OF_A_MARK.has(text.at(-1) ?? "") && marks.length < 30) {
    const [mark, listed, sign = ""] = MARK.exec(text.slice(-60)) ?? [];
    if (!mark) break;
    marks.push(...(listed?.split(/, ?/) ?? [sign.normalize("NFKC")]));
    text = text.slice(0, -mark.length);
  }
  return /[\p{L}\d]/u.test(text) && !/^(USD|EUR|GBP) ?\(\d+\)$/.test(written)
    ? { text, marks }
    : { text: written, marks: [] };
}

const NOTE = /^(?:[([](\w{1,2})[)\]]|(\d\d?)[.)]? |([*†‡^#§]{1,3})) ?(\p{L}.{9,})/u;
const IN_DEFAULT = /non-? ?accrual|\bin default|\bdefaulted/i;
const DENIED = /\b(?:no|not|none|unless|removed|may|if)\b[^.]*$/i;

function noteIn({ cells }: Row): { mark: string; isDefault: boolean } | undefined {
  const [first, second, third] = cells.filter((cell) => cell !== "");
  if (third !== undefined) return undefined;
  const [, bracketed, numbered, sign, text] = NOTE.exec(`${textOf(first)} ${textOf(second)}`.slice(0, 600)) ?? [];
  if (!text) return undefined;
  const at = text.search(IN_DEFAULT);
  return { mark: bracketed ?? numbered ?? sign ?? "", isDefault: at >= 0 && !DENIED.test(text.slice(0, at)) };
}

/** Takes the footnote marks off the cells, and gives them by line. */
export function takeMarks(table: Table): Map<number, string[]> {
  const byLine = new Map<number, string[]>();
  const add = (line: number, marks: readonly string[]): unknown =>
    byLine.set(line, [...(byLine.get(line) ?? []), ...marks]);
  const mapped = Object.keys(table.request.values ?? {}).map(fold);
  for (const column of table.columns.values()) {
    const { field, index } = column;
    const declared = table.request.declaredColumns?.[field];
    const { kind } = declared ?? fieldOf(field);
    // In a declared column's own text, as in "3 (65)", brackets may be part of the value.
    if (declared && (kind === "text" || kind === "word" || declared.scale)) continue;
    if (field !== "footnotes" && !table.mayHold(column, /[^\w%]$/)) continue;
    if (field === "id" || kind === "watch" || mapped.includes(fold(field))) continue;
    for (const { line, cells } of table.rows) {
      const cell = cells[index];
      if (field === "footnotes" && cell) add(line, textOf(cell).match(/\w+|[*†‡^#§]+/g) ?? []);
      else if (typeof cell === "string" && LAST_OF_A_MARK.has(cell[cell.length - 1] ?? "")) {
        const { text, marks } = withoutMarks(cell);
        // After a rating, a star is a review and letters are part of it.
        if (marks.length === 0 || (kind === "rating" && marks.some((mark) => !/^\d/.test(mark)))) continue;
        cells[index] = text;
        add(line, marks);
      }
    }
  }
  return byLine;
}

/** A BDC says that a loan has stopped paying in a footnote alone. */
export function readFootnotes(
  table: Table,
  marks: ReadonlyMap<number, readonly string[]>,
  { loans, others }: Readonly<Record<"loans" | "others", readonly Row[]>>,
  implied: Implied,
): void {
  const marked = loans.map(({ line }) => line).filter((line) => marks.get(line)?.length);
  if (marked.length === 0) return;
  const notes = [...table.title, ...others].flatMap((row) => noteIn(row) ?? []);
  const defaults = new Set(notes.filter(({ isDefault }) => isDefault).map(({ mark }) => mark));
  const lines = marked.filter((line) => marks.get(line)?.some((mark) => defaults.has(mark)));
  for (const line of lines) imply(implied, line, { defaulted: true });
  if (lines.length > 0)
    table.warn("footnote-default", `A footnote of non-accrual or default was read as a default on ${linesIn(lines)}.`);
  if (notes.length === 0 && !table.columns.has("defaulted") && !table.columns.has("property_type")) {
    const fix = "If one means non-accrual, put the notes under the table or add a defaulted column.";
    table.warn("footnotes", `The file lacks the notes to the footnote marks on ${linesIn(marked)}. ${fix}`);
  }
}

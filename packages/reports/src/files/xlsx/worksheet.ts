// One tab, written as its rows arrive.
import { type Format, type Look, MAIN, styleOf, TONES } from "./styles.js";

export interface TabCell {
  /** With a formula, its stored value, for viewers that do not calculate. */
  readonly value: number | string | boolean | null;
  readonly formula?: string;
  readonly look?: Look;
  readonly format?: Format;
}

export interface TabRow {
  readonly cells: readonly (TabCell | null)[];
  /** In points. Default: what its cells need. */
  readonly height?: number;
  /** Its cells are merged from this column to that, counted from 0. */
  readonly merged?: readonly [first: number, last: number];
}

export interface Tab {
  readonly title: string;
  /** In characters. */
  readonly widths: readonly number[];
  readonly frozenRows: number;
  readonly rows: Iterable<TabRow> | AsyncIterable<TabRow>;
  /** It is to be read as a page: no grid lines, and printed one page wide. */
  readonly page?: boolean;
  /** Words that take a colour in these ranges. */
  readonly toned?: { readonly ranges: readonly string[]; readonly words: Readonly<Record<string, keyof typeof TONES>> };
}

export const letters = (at: number): string =>
  (at < 26 ? "" : letters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these
const NOT_IN_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff]/g;

/** As much of a text as a cell can hold. */
export const xmlText = (text: string): string =>
  text
    .replace(NOT_IN_XML, " ")
    .slice(0, 32_767)
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function cellXml({ value, formula, look, format }: TabCell, address: string): string {
  const cell = `<c r="${address}" s="${styleOf(look, format)}"`;
  if (value === null) return `${cell}/>`;
  const worked = formula === undefined ? "" : `<f>${xmlText(formula)}</f>`;
  if (typeof value !== "string")
    return `${cell}${typeof value === "boolean" ? ' t="b"' : ""}>${worked}<v>${Number(value)}</v></c>`;
  if (worked) return `${cell} t="str">${worked}<v>${xmlText(value)}</v></c>`;
  // Inline text is never a formula.
  return `${cell} t="inlineStr"><is><t xml:space="preserve">${xmlText(value)}</t></is></c>`;
}

function tones({ toned }: Tab): string {
  if (!toned?.ranges.length) return "";
  const rules = Object.entries(toned.words).map(([word, tone], at) => {
    const rule = `type="cellIs" dxfId="${Object.keys(TONES).indexOf(tone)}" priority="${at + 1}" operator="equal"`;
    return `<cfRule ${rule}><formula>"${word}"</formula></cfRule>`;
  });
  return `<conditionalFormatting sqref="${toned.ranges.join(" ")}">${rules.join("")}</conditionalFormatting>`;
}

export async function* worksheet(tab: Tab): AsyncGenerator<string> {
  const { widths, frozenRows, rows, page } = tab;
  const pane = frozenRows > 0 ? `<pane ySplit="${frozenRows}" topLeftCell="A${frozenRows + 1}" state="frozen"/>` : "";
  const view = `<sheetViews><sheetView ${page ? 'showGridLines="0" ' : ""}workbookViewId="0">${pane}</sheetView></sheetViews>`;
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  const fit = page ? '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>' : "";
  yield `<worksheet ${MAIN}>${fit}${view}<cols>${columns.join("")}</cols><sheetData>`;
  const merges: string[] = [];
  let line = 0;
  for await (const { cells, height, merged } of rows) {
    line += 1;
    if (merged) merges.push(`<mergeCell ref="${merged.map((column) => letters(column) + line).join(":")}"/>`);
    const xml = cells.map((cell, at) => (cell ? cellXml(cell, letters(at) + line) : ""));
    yield `<row r="${line}"${height ? ` ht="${height}" customHeight="1"` : ""}>${xml.join("")}</row>`;
  }
  const merging = merges.length > 0 ? `<mergeCells count="${merges.length}">${merges.join("")}</mergeCells>` : "";
  const printing = page ? '<pageSetup orientation="landscape" fitToHeight="0"/>' : "";
  yield `</sheetData>${merging}${tones(tab)}${printing}</worksheet>`;
}

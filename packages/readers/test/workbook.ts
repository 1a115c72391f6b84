// Writes small workbooks, with control over what a spreadsheet would store.
import { strToU8, zipSync } from "fflate";

export type TestCell = string | number | boolean | undefined | { value: number; format: string } | { xml: string };
export interface TestSheet {
  name: string;
  rows: TestCell[][];
  hidden?: boolean;
  hiddenRows?: number[];
  merges?: string[];
}

const escaped = (text: string) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/"/g, "&quot;");
const letters = (index: number): string =>
  (index >= 26 ? letters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));

export const serial = (date: string) => Date.parse(date) / 86_400_000 + 25_569;

export function workbook(sheets: TestSheet[], { from1904 = false, calcPr = "" } = {}): Uint8Array {
  const strings = new Map<string, number>();
  const formats = new Map<string, number>();
  const indexIn = (map: Map<string, number>, key: string) => map.get(key) ?? map.set(key, map.size).size - 1;
  const cellXml = (cell: TestCell, place: string) => {
    if (cell === undefined || cell === "") return "";
    if (typeof cell === "string") return `<c r="${place}" t="s"><v>${indexIn(strings, cell)}</v></c>`;
    if (typeof cell === "boolean") return `<c r="${place}" t="b"><v>${Number(cell)}</v></c>`;
    if (typeof cell === "number") return `<c r="${place}"><v>${cell}</v></c>`;
    if ("xml" in cell) return `<c r="${place}" ${cell.xml}</c>`;
    return `<c r="${place}" s="${indexIn(formats, cell.format) + 1}"><v>${cell.value}</v></c>`;
  };
  const each = <T>(items: Iterable<T>, xml: (item: T, number: number) => string) =>
    [...items].map((item, at) => xml(item, at + 1)).join("");
  const parts: Record<string, string> = {};
  for (const [at, { rows, hiddenRows, merges = [] }] of sheets.entries()) {
    const data = each(rows, (cells, line) => {
      const xml = each(cells, (cell, column) => cellXml(cell, letters(column - 1) + line));
      return `<row r="${line}"${hiddenRows?.includes(line) ? ' hidden="1"' : ""}>${xml}</row>`;
    });
    const merged = `<mergeCells>${each(merges, (range) => `<mergeCell ref="${range}"/>`)}</mergeCells>`;
    parts[`xl/worksheets/sheet${at + 1}.xml`] = `<worksheet><sheetData>${data}</sheetData>${merged}</worksheet>`;
  }
  const listed = each(
    sheets,
    ({ name, hidden }, n) => `<sheet name="${escaped(name)}" ${hidden ? 'state="hidden" ' : ""}r:id="rId${n}"/>`,
  );
  const links = each(sheets, (_, n) => `<Relationship Id="rId${n}" Target="worksheets/sheet${n}.xml"/>`);
  const codes = each(formats.keys(), (code, n) => `<numFmt numFmtId="${163 + n}" formatCode="${escaped(code)}"/>`);
  const styles = each(formats.keys(), (_, n) => `<xf numFmtId="${163 + n}"/>`);
  parts["xl/workbook.xml"] =
    `<workbook><workbookPr date1904="${from1904}"/><sheets>${listed}</sheets><calcPr ${calcPr}/></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] = `<Relationships>${links}</Relationships>`;
  parts["xl/sharedStrings.xml"] = `<sst>${each(strings.keys(), (text) => `<si><t>${escaped(text)}</t></si>`)}</sst>`;
  parts["xl/styles.xml"] =
    `<styleSheet><numFmts>${codes}</numFmts><cellXfs><xf numFmtId="0"/>${styles}</cellXfs></styleSheet>`;
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 });
}

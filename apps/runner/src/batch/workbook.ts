// A workbook written as its rows arrive. The library behind `writeXlsx` holds every cell, at about 5 kB a row.
import { strToU8, Zip, ZipDeflate } from "fflate";
import { writeWhole } from "../files.js";
import { cellText, NUMBER_FORMATS, type Sheet } from "../output/sheets.js";

/** `more` follows the sheet's own rows. The title must be fit to name a tab. */
export interface Tab extends Sheet {
  readonly more?: AsyncIterable<Sheet["rows"]>;
}

const MOST_ROWS = 1_000_000;
const CUT_SHORT = "A worksheet holds no more rows. The CSV file has them all.";
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Styles are numbered: plain, bold, and then one for each of these. Formats of one's own start at 164. */
const FORMATS = Object.values(NUMBER_FORMATS).filter((format) => format !== undefined);
const BOLD = 1;
const styleOf = (format?: string): number => (format ? 2 + FORMATS.indexOf(format) : 0);

const listOf = (tag: string, items: readonly string[]): string =>
  `<${tag} count="${items.length}">${items.join("")}</${tag}>`;

function styles(): string {
  const font = (weight: string) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const fills = ["none", "gray125"].map((type) => `<fill><patternFill patternType="${type}"/></fill>`);
  const numbers = FORMATS.map((_, at) => `<xf numFmtId="${164 + at}" applyNumberFormat="1"/>`);
  const formats = FORMATS.map((format, at) => `<numFmt numFmtId="${164 + at}" formatCode="${format}"/>`);
  const parts = [
    listOf("numFmts", formats),
    listOf("fonts", [font(""), font("<b/>")]),
    listOf("fills", fills),
    listOf("borders", ["<border/>"]),
    listOf("cellStyleXfs", ["<xf/>"]),
    listOf("cellXfs", ["<xf/>", '<xf fontId="1" applyFont="1"/>', ...numbers]),
    listOf("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ];
  return `<styleSheet ${MAIN}>${parts.join("")}</styleSheet>`;
}

/** Every part of the file but the worksheets. */
function frame(tabs: readonly Tab[]): Record<string, string> {
  type Part = readonly [type: string, path: string];
  const relations = (parts: readonly Part[]): string => {
    const each = parts.map(
      ([type, path], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
    );
    return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join("")}</Relationships>`;
  };
  const parts: Part[] = [...tabs.map((_, at): Part => ["worksheet", sheetPath(at)]), ["styles", "styles.xml"]];
  const types = [["sheet.main", "workbook.xml"], ...parts].map(
    ([type, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const rels = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>';
  const sheets = tabs.map(({ title }, at) => `<sheet name="${title}" sheetId="${at + 1}" r:id="r${at}"/>`);
  return {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">${rels}${types.join("")}</Types>`,
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${sheets.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations(parts),
    "xl/styles.xml": styles(),
  };
}

const sheetPath = (at: number): string => `worksheets/sheet${at + 1}.xml`;
const letters = (at: number): string =>
  (at < 26 ? "" : letters(Math.floor(at / 26) - 1)) + String.fromCharCode(65 + (at % 26));

async function* worksheet({ columns, rows, more, note }: Tab): AsyncGenerator<string> {
  let line = 0;
  function row(values: Sheet["rows"][number], textStyle = 0): string {
    line += 1;
    const cells = values.map((value, at) => {
      if (value === null) return "";
      const cell = `<c r="${letters(at)}${line}"`;
      const format = NUMBER_FORMATS[columns[at]?.unit ?? "number"];
      if (typeof value === "number") return `${cell} s="${styleOf(format)}"><v>${value}</v></c>`;
      // Inline text is never a formula.
      const text = cellText(value).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
      return `${cell} s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
    });
    return `<row r="${line}">${cells.join("")}</row>`;
  }
  const frozen = '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView>';
  const widths = `<cols><col min="1" max="${columns.length}" width="20" customWidth="1"/></cols>`;
  const names = columns.map(({ name }) => name);
  yield `<worksheet ${MAIN}><sheetViews>${frozen}</sheetViews>${widths}<sheetData>${row(names, BOLD)}`;
  async function* all(): AsyncGenerator<Sheet["rows"][number]> {
    yield* rows;
    for await (const some of more ?? []) yield* some;
  }
  for await (const values of all()) {
    yield row(line > MOST_ROWS ? [CUT_SHORT] : values);
    if (line > MOST_ROWS + 1) break;
  }
  yield `${note ? row([]) + row([note]) : ""}</sheetData></worksheet>`;
}

async function* zipped(parts: readonly [path: string, xml: Iterable<string> | AsyncIterable<string>][]) {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [path, xml] of parts) {
    const entry = new ZipDeflate(path);
    zip.add(entry);
    let text = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
    for await (const piece of xml) {
      text += piece;
      if (text.length < 100_000) continue;
      entry.push(strToU8(text));
      text = "";
      yield* ready.splice(0);
    }
    entry.push(strToU8(text), true);
  }
  zip.end();
  yield* ready;
}

export function writeWorkbook(file: string, tabs: readonly Tab[]): Promise<void> {
  return writeWhole(
    file,
    zipped([
      ...Object.entries(frame(tabs)).map(([path, xml]): [string, string[]] => [path, [xml]]),
      ...tabs.map((tab, at): [string, AsyncIterable<string>] => [`xl/${sheetPath(at)}`, worksheet(tab)]),
    ]),
  );
}

// A workbook written as its rows arrive. The libraries that write one hold every cell, at about 5 kB a row.
import { isCents, type Sheet } from "../sheets/sheet.js";

const NUMBER_FORMATS: Readonly<Record<Sheet["columns"][number]["unit"], string | undefined>> = {
  text: undefined,
  rate: "0.00%",
  loss: "0.000000%",
  amount: "#,##0",
  cents: "#,##0.00",
  years: "0.00",
  factor: "0.000",
  number: undefined,
};

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these
const NOT_IN_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff]/g;

/** As much of a text as a cell can hold. */
const cellText = (text: string): string => text.replace(NOT_IN_XML, " ").slice(0, 32_767);

/** Excel allows 31 characters, none of `\/?*[]:`, and no name twice. */
function tabNames(sheets: readonly Sheet[]): string[] {
  const taken = new Set<string>();
  return sheets.map(({ title }, at) => {
    const cleaned = title
      .replace(/[\\/?*[\]:'"<>&\p{C}]/gu, " ")
      .slice(0, 31)
      .trim();
    const name = cleaned && !taken.has(cleaned.toLowerCase()) ? cleaned : `${cleaned.slice(0, 26)} ${at + 1}`.trim();
    taken.add(name.toLowerCase());
    return name;
  });
}

/** Text that is still to come has no known width. */
function widthOf({ columns, rows, more }: Sheet, at: number): number {
  const { name = "", unit } = columns[at] ?? {};
  const longest = (widest: number, row: Sheet["rows"][number]): number =>
    Math.max(widest, String(row[at] ?? "").length);
  return 2 + Math.min(60, Math.max(name.length, unit === "text" ? rows.reduce(longest, more ? 18 : 0) : 15));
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
function frame(tabs: readonly Sheet[]): Record<string, string> {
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
  const sheets = tabNames(tabs).map((title, at) => `<sheet name="${title}" sheetId="${at + 1}" r:id="r${at}"/>`);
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

async function* worksheet(sheet: Sheet): AsyncGenerator<string> {
  const { columns, rows, more, note } = sheet;
  let line = 0;
  function row(values: Sheet["rows"][number], textStyle = 0): string {
    line += 1;
    const cells = values.map((value, at) => {
      if (value === null) return "";
      const cell = `<c r="${letters(at)}${line}"`;
      const unit = columns[at]?.unit ?? "number";
      if (typeof value === "number" || isCents(value, unit)) {
        return `${cell} s="${styleOf(NUMBER_FORMATS[unit])}"><v>${Number(value)}</v></c>`;
      }
      // Inline text is never a formula.
      const text = cellText(value).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
      return `${cell} s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
    });
    return `<row r="${line}">${cells.join("")}</row>`;
  }
  const frozen = '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView>';
  const each = columns.map(
    (_, at) => `<col min="${at + 1}" max="${at + 1}" width="${widthOf(sheet, at)}" customWidth="1"/>`,
  );
  const widths = `<cols>${each.join("")}</cols>`;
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

async function* zipped(
  parts: readonly [path: string, xml: Iterable<string> | AsyncIterable<string>][],
): AsyncGenerator<Uint8Array> {
  const { strToU8, Zip, ZipDeflate } = await import("fflate");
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

/** A workbook with a tab for each table, piece by piece. Numbers stay numbers, and text stays text. */
export function xlsxOf(sheets: readonly Sheet[]): AsyncGenerator<Uint8Array> {
  return zipped([
    ...Object.entries(frame(sheets)).map(([path, xml]): [string, string[]] => [path, [xml]]),
    ...sheets.map((sheet, at): [string, AsyncIterable<string>] => [`xl/${sheetPath(at)}`, worksheet(sheet)]),
  ]);
}

// A workbook written as its rows arrive. The libraries that write one hold every cell, at about 5 kB a row.
import { MAIN, SCHEMAS, styles } from "./styles.js";
import { type Tab, worksheet, xmlText } from "./worksheet.js";

/** The address that each name stands for. */
type Names = ReadonlyMap<string, string>;

const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Excel allows 31 characters, none of `\/?*[]:`, and no name twice. */
export function tabNames(sheets: readonly { readonly title: string }[]): string[] {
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

/** A spreadsheet is asked to work every formula out afresh, so that it never rests on the stored values. */
function calculation(names?: Names): string {
  if (!names?.size) return "";
  const each = [...names].map(([name, address]) => `<definedName name="${name}">${xmlText(address)}</definedName>`);
  return `<definedNames>${each.join("")}</definedNames><calcPr fullCalcOnLoad="1"/>`;
}

/** Every part of the file but the worksheets. */
function frame(tabs: readonly Tab[], names?: Names): Record<string, string> {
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
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${sheets.join("")}</sheets>${calculation(names)}</workbook>`,
    "xl/_rels/workbook.xml.rels": relations(parts),
    "xl/styles.xml": styles(),
  };
}

const sheetPath = (at: number): string => `worksheets/sheet${at + 1}.xml`;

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

export function archiveOf(tabs: readonly Tab[], names?: Names): AsyncGenerator<Uint8Array> {
  return zipped([
    ...Object.entries(frame(tabs, names)).map(([path, xml]): [string, string[]] => [path, [xml]]),
    ...tabs.map((tab, at): [string, AsyncIterable<string>] => [`xl/${sheetPath(at)}`, worksheet(tab)]),
  ]);
}

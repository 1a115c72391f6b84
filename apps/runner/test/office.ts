// Types into a workbook, and has LibreOffice work it out from nothing.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";

export const hasOffice = spawnSync("soffice", ["--version"]).status === 0;

/** The path of the sheet that holds a named cell, and its address there. */
function whereIs(parts, name) {
  const book = strFromU8(parts["xl/workbook.xml"]);
  const [, sheet, cells] = book.match(new RegExp(`<definedName name="${name}">'([^']+)'!([^<]+)<`));
  return [
    `xl/worksheets/sheet${book.match(new RegExp(`name="${sheet}" sheetId="(\\d+)"`))[1]}.xml`,
    cells.replaceAll("$", ""),
  ];
}

/** The stored values of a named column. */
export function storedValues(bytes: Uint8Array, name: string): string[] {
  const parts = unzipSync(bytes);
  const [path, cells] = whereIs(parts, name);
  const [, column, top, bottom = top] = cells.match(/^([A-Z]+)(\d+)(?::[A-Z]+(\d+))?$/);
  const xml = strFromU8(parts[path]);
  return Array.from({ length: bottom - top + 1 }, (_, at) => {
    return xml.match(new RegExp(`<c r="${column}${Number(top) + at}".*?<(?:v|t)[^>]*>([^<]*)<`))[1];
  });
}

/** A copy with new values in named cells, and with no stored value that could pass for a result. */
export function typedInto(bytes: Uint8Array, typed: Record<string, number | string> = {}): Uint8Array {
  const parts = unzipSync(bytes);
  for (const [name, value] of Object.entries(typed)) {
    const [path, cell] = whereIs(parts, name);
    const content = typeof value === "number" ? `><v>${value}</v>` : ` t="inlineStr"><is><t>${value}</t></is>`;
    parts[path] = strToU8(
      strFromU8(parts[path]).replace(new RegExp(`(<c r="${cell}" s="\\d+")><v>[^<]*</v>`), `$1${content}`),
    );
  }
  for (const path of Object.keys(parts))
    parts[path] = strToU8(strFromU8(parts[path]).replace(/<\/f><v>[^<]*<\/v>/g, "</f>"));
  return zipSync(parts, { level: 1 });
}

/** The rows of each workbook's first sheet, in full precision. One call serves all, since LibreOffice is slow to start. */
export function recalculated(folder: string, books: readonly Uint8Array[]): string[][][] {
  const files = books.map((bytes, at) => {
    writeFileSync(join(folder, `${at}.xlsx`), bytes);
    return `${at}.xlsx`;
  });
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  const tabSeparated = "csv:Text - txt - csv (StarCalc):9,34,76,1,,1033,false,true,false";
  const { status, stderr } = spawnSync("soffice", [profile, "--headless", "--convert-to", tabSeparated, ...files], {
    cwd: folder,
  });
  if (status !== 0) throw new Error(`LibreOffice failed: ${stderr}`);
  const rowsOf = (text: string) => text.split(/\r?\n/).map((line) => line.split("\t"));
  return books.map((_, at) => rowsOf(readFileSync(join(folder, `${at}.csv`), "utf8")));
}

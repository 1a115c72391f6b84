import { withoutControls } from "../escape.js";
import { isCents, type Sheet } from "../sheets/sheet.js";

/** A spreadsheet that opens a CSV reads these openings as a formula, and an apostrophe as "this is text". */
function asText(text: string): string {
  return withoutControls(/^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/.test(text) ? `'${text}` : text);
}

/** One table with its header, piece by piece. Numbers stay numbers, and users' text never becomes a formula. */
export async function* csvOf({ columns, rows, more }: Sheet): AsyncGenerator<string> {
  const { stringify } = await import("csv-stringify/browser/esm/sync");
  const record = (row: Sheet["rows"][number]): (string | number | null)[] =>
    row.map((value, at) => (typeof value === "string" && !isCents(value, columns[at]?.unit) ? asText(value) : value));
  // Where the list separator is a semicolon, an unquoted one would start a new cell.
  const options = { quoted_match: /[;\t]/ };
  yield `\ufeff${stringify([columns.map(({ name }) => asText(name)), ...rows.map(record)], options)}`;
  for await (const some of more ?? []) yield stringify(some.map(record), options);
}

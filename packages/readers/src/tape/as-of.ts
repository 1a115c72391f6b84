// The date that a tape gives for itself, in a column or in its title.
import { parseDate } from "../table/date-text.js";
import { inOrder, orderOfFile } from "../table/dates.js";
import { textOf } from "../table/sheet.js";
import type { Table } from "../table/table.js";

const LEAD =
  /\b(?:as[ -]?(?:of|at|on)|(?:determination|cut-?off|report(?:ing)?|portfolio|position) date|schedule of investments|stichtag|stand|per)\b(?: date| \(unaudited\))?\W*/gi;
const DATE =
  /^(?:\d{1,4}([-/.])\w{1,9}\1\d{1,4}|\d{8}|\d{5}|\d\d?\w{0,2}\.? \p{L}+\.?,? \d{4}|\p{L}+\.? \d\d?\w{0,2},? \d{4})\b/u;

function inTitle(table: Table): string | undefined {
  const title = table.title.flatMap(({ cells }) => cells.map(textOf).filter(Boolean)).join(" ");
  // "As of" says more than "Report Date", which may be the day that it was printed.
  const leads = [...title.matchAll(LEAD)].sort((a, b) => Number(/^as/i.test(b[0])) - Number(/^as/i.test(a[0])));
  for (const lead of leads) {
    const written = DATE.exec(title.slice(lead.index + lead[0].length))?.[0] ?? "";
    const date = parseDate(written, table.from1904);
    if (typeof date === "string") return date;
    if (!date) continue;
    if (!date.dayFirst || !date.monthFirst || date.dotted) return date.dayFirst ?? date.monthFirst;
    const order = orderOfFile(table, written);
    if (order) return inOrder(date, order);
    table.warn(
      "as-of",
      `The title's date, ${written}, was not used: it could be ${date.dayFirst} or ${date.monthFirst}.`,
    );
    return undefined;
  }
  return undefined;
}

export function findAsOf(table: Table, column: readonly unknown[] = [], given?: string): string | undefined {
  const inColumn = [...new Set(column)].filter((date) => typeof date === "string").sort();
  if (inColumn.length > 1) {
    const span = `${inColumn.length} dates from ${inColumn[0]} to ${inColumn.at(-1)}`;
    table.warn(
      "as-of",
      `The rows are as of ${span}. If the tape stacks several reports, its loans were counted in each.`,
    );
  }
  const asOf = inColumn.length === 1 ? inColumn[0] : inTitle(table);
  if (asOf && given && asOf !== given)
    table.warn("as-of", `The tape is as of ${asOf}, and is measured as of ${given}.`);
  return asOf;
}

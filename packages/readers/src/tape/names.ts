// Columns of names. A word for "none", taken as a name, would make one obligor or sponsor of all the loans that have it.
import { quoted } from "../table/sheet.js";
import type { Column, Table } from "../table/table.js";
import { texts } from "../table/words.js";

const SHARED = ["group", "sponsor", "collateral_id", "counterparty"];
const VARIOUS = ["sponsor", "state", "msa"];
const ZERO = /^0+([.,]0+)?$/;

/** Numbering may start at 0, but a group that is larger than any other is a database's way to say that there is none. */
function zeroIsNone(read: readonly (string | undefined)[]): boolean {
  const counts = new Map<string, number>();
  for (const text of read) {
    const key = text && ZERO.test(text) ? "0" : text;
    if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  const zeros = counts.get("0") ?? 0;
  return zeros > 1 && [...counts].every(([key, count]) => key === "0" || count < zeros);
}

export function names(table: Table, { field, header }: Column): (string | undefined)[] {
  let read = texts(table, field);
  const drop = (word: RegExp): void => {
    read = read.map((text) => (text && word.test(text) ? undefined : text));
  };
  // Form N-PORT writes zeros for a loan with no CUSIP.
  if (field === "id") drop(/^0{9,}$/);
  if (VARIOUS.includes(field)) drop(/^various$/i);
  if (!SHARED.includes(field)) return read;
  drop(/^(-1|no|false)$/i);
  if (zeroIsNone(read)) {
    drop(ZERO);
    const fix = `If it is one, give it a name under portfolio.values.${field}.`;
    table.warn("zero-name", `"0" under ${quoted(header)} was read as no ${field}. ${fix}`);
  }
  return read;
}

// What kind of value each column holds, and the check of the user's settings against that.
import { type Field, type FieldKind, LOAN_FIELDS } from "@clo-ratings/core-portfolio";
import { DATE_ORDERS } from "../table/dates.js";
import { fold } from "../table/header-names.js";
import { MARKS, SCALE_WORDS } from "../table/numbers.js";
import { RATE_UNITS } from "../table/rates.js";
import type { Table } from "../table/table.js";

const KINDS: Readonly<Record<string, Field>> = {
  ...LOAN_FIELDS,
  lien_priority: LOAN_FIELDS.lien,
  second_lien: LOAN_FIELDS.defaulted,
  last_out: LOAN_FIELDS.defaulted,
  principal_days_past_due: LOAN_FIELDS.days_past_due,
  as_of: LOAN_FIELDS.maturity,
};

export const fieldOf = (name: string): Field => KINDS[name] ?? { kind: "text" };

export const INDUSTRY_LISTS = ["moodys", "dbrs", "nace"] as const;

const UNITS: Readonly<Partial<Record<FieldKind, readonly string[]>>> = {
  amount: [...SCALE_WORDS, ...MARKS],
  rate: [...RATE_UNITS, ...MARKS],
  price: ["price", "amount", "percent", "fraction", ...SCALE_WORDS, ...MARKS],
  number: MARKS,
  date: DATE_ORDERS,
  industry: INDUSTRY_LISTS,
};

const FOR_EVERY_COLUMN: ReadonlyMap<string, readonly string[]> = new Map<string, readonly string[]>([
  ["dates", DATE_ORDERS],
  ["numbers", MARKS],
]);

function fieldNamed(table: Table, setting: string, key: string): string | undefined {
  const fields = Object.keys(table.request.fields);
  const field = fields.find((name) => fold(name) === fold(key));
  if (!field) table.unknown(setting, key, "a column that we read", fields);
  else if (!table.columns.has(field))
    table.warn("unused-setting", `${setting}.${key} has no effect: no column was taken for ${field}.`);
  return field;
}

export function checkSettings(table: Table): void {
  const { units = {}, values = {}, sheet } = table.request;
  for (const key of Object.keys(values)) fieldNamed(table, "values", key);
  for (const [key, written] of Object.entries(units)) {
    const field = FOR_EVERY_COLUMN.has(key) ? key : fieldNamed(table, "units", key);
    if (!field) continue;
    const allowed = FOR_EVERY_COLUMN.get(key) ?? UNITS[fieldOf(field).kind] ?? [];
    const fix = allowed.length > 0 ? `Use one of: ${allowed.join(", ")}.` : "Remove it: the column has no unit.";
    for (const word of written
      .trim()
      .toLowerCase()
      .split(/[\s,]+/)) {
      if (!allowed.includes(word)) table.fault(`units.${key}`, undefined, `"${word}" is not a unit of ${field}`, fix);
    }
  }
  if (sheet !== undefined && table.origin.format === "csv")
    table.warn("unused-setting", "sheet has no effect: the tape is not a workbook.");
}

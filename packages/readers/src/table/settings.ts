// Refuses a setting that names nothing known, and warns of one that has no effect.
import { DATE_ORDERS } from "./dates.js";
import { fold } from "./header-names.js";
import { MARKS } from "./numbers.js";
import type { Table } from "./table.js";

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

export function checkSettings(table: Table, unitsOf: (field: string) => readonly string[]): void {
  const { units = {}, values = {}, sheet } = table.request;
  for (const key of Object.keys(values)) fieldNamed(table, "values", key);
  for (const [key, written] of Object.entries(units)) {
    const field = FOR_EVERY_COLUMN.has(key) ? key : fieldNamed(table, "units", key);
    if (!field) continue;
    const allowed = FOR_EVERY_COLUMN.get(key) ?? unitsOf(field);
    const fix = allowed.length > 0 ? `Use one of: ${allowed.join(", ")}.` : "Remove it: the column has no unit.";
    for (const word of written
      .trim()
      .toLowerCase()
      .split(/[\s,]+/)) {
      if (!allowed.includes(word)) table.fault(`units.${key}`, undefined, `"${word}" is not a unit of ${field}`, fix);
    }
  }
  if (sheet !== undefined && table.origin.format === "csv")
    table.warn("unused-setting", "sheet has no effect: the file is not a workbook.");
}

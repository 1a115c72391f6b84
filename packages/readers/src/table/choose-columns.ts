// Which column is taken for which field: the user's choice, or else the best name among those that hold values.
import type { Heading } from "./find-header.js";
import { fold, headerKey, unitIn } from "./header-names.js";
import { isBlank, quoted, textOf } from "./sheet.js";
import type { Column, Table } from "./table.js";

/** Whether the column at `index`, whose header matched the field by `name`, holds what the field takes. */
export type Fits = (table: Table, field: string, index: number, name: string) => boolean;

const wantsNone = (header: string | null): header is null => header === null || header.toLowerCase() === "none";

/** The columns that a user's header, or position, could mean. */
export function indexesOf(header: string | null, headings: readonly Heading[]): number[] {
  if (wantsNone(header)) return [];
  const position = Number(/^#(\d+)$/.exec(header)?.[1]);
  if (position >= 1 && position <= headings.length) return [position - 1];
  for (const same of [(text: string): string => text, fold, headerKey]) {
    const named = (text: string): boolean => same(text) !== "" && same(text) === same(header);
    for (const textsOf of [({ text }: Heading) => [text], ({ parts }: Heading) => parts]) {
      const found = headings.flatMap((heading, index) => (textsOf(heading).some(named) ? [index] : []));
      if (found.length > 0) return found;
    }
  }
  return [];
}

/** Takes the first of `tiers` that has a filled column. Equals that disagree are the user's to settle. */
function take(table: Table, field: string, tiers: readonly number[][], chosenBy: "name" | "user"): void {
  const filled = (index: number): boolean => table.rows.some(({ cells }) => !isBlank(cells[index]));
  const best = tiers.find((tier) => tier.some(filled))?.filter(filled) ?? tiers[0]?.slice(0, 1) ?? [];
  const [index] = best;
  if (index === undefined) return;
  const columnAt = (at: number): Column => ({ field, header: table.headers[at] || `#${at + 1}`, index: at, chosenBy });
  const column = columnAt(index);
  table.columns.set(field, column);
  const others = tiers.flat().filter((at) => !best.includes(at) && filled(at));
  table.backups.set(field, others.map(columnAt));
  const agrees = (other: number): boolean =>
    table.rows.every(({ cells }) => textOf(cells[other]) === textOf(cells[index]));
  if (best.slice(1).every(agrees)) return;
  const names = best.map((at) => `${quoted(table.headers[at])} (#${at + 1})`).join(" and ");
  const positions = best.map((at) => `"#${at + 1}"`);
  const fix = table.advice("columns", field, positions, "Rename or remove all but one");
  table.fault(column.header, table.origin.headerLine, `${names} could each be ${field}, and they differ`, fix);
}

function takeUsersChoices(table: Table, headings: readonly Heading[]): Set<string> {
  const fields = Object.keys(table.request.fields);
  const settled = new Set<string>();
  for (const [key, header] of Object.entries(table.request.columns ?? {})) {
    const field = fields.find((name) => fold(name) === fold(key));
    const indexes = indexesOf(header, headings);
    if (field === undefined) table.unknown("columns", key, "a column that we read", fields);
    else if (indexes.length > 0) take(table, field, [indexes], "user");
    else if (!wantsNone(header)) table.unknown(`columns.${key}`, header, "a header", table.headers.filter(Boolean));
    settled.add(field ?? key);
  }
  return settled;
}

export function chooseColumns(table: Table, headings: readonly Heading[], fits?: Fits): void {
  const { fields, required, amounts, declaredColumns = {} } = table.request;
  const settled = takeUsersChoices(table, headings);
  const chosen = [...table.columns.values()];
  // "S&P Industry" is by its name both `industry` and a declared column, and choosing it for one leaves it to the other.
  const isTaken = (field: string, at: number): boolean =>
    chosen.some(({ field: other, index }) => {
      const isShared = Object.hasOwn(declaredColumns, field) !== Object.hasOwn(declaredColumns, other);
      return index === at && !(isShared && headings[at]?.matches.some((match) => match.field === other));
    });
  for (const field of Object.keys(fields).filter((name) => !settled.has(name))) {
    const tiers = new Map<number, number[]>();
    for (const [index, { text, matches }] of headings.entries()) {
      const match = matches.find((candidate) => candidate.field === field);
      if (!match || isTaken(field, index) || (amounts?.includes(field) && unitIn(text) === "percent")) continue;
      if (fits && !fits(table, field, index, match.name)) continue;
      const rank = (match.whole ? 0 : 1000) + match.rank;
      tiers.set(rank, [...(tiers.get(rank) ?? []), index]);
    }
    const ranked = [...tiers].sort(([a], [b]) => a - b).map(([, indexes]) => indexes);
    take(table, field, ranked, "name");
  }
  for (const field of required.filter((name) => !table.columns.has(name))) reportMissing(table, field);
}

export function reportMissing(table: Table, field: string): void {
  const headers = table.headers.filter(Boolean);
  const listed = headers.slice(0, 12).map(quoted).join(", ") + (headers.length > 12 ? ", …" : "");
  const fix = table.advice("columns", field, ["HEADER"], `Name one of them "${field}"`);
  table.fault(undefined, table.origin.headerLine, `has no column for ${field} among ${listed}`, fix);
}

import { type DeclaredColumn, type DeclaredColumns, declarationFaults } from "@clo-ratings/core-portfolio";
import { type Deal, headersOf, InputError, type Refusal } from "@clo-ratings/deal";
import type { Methodology } from "./contract.js";

type Declarer = Pick<Methodology, "id" | "columns">;

/** The columns of all these methodologies, for a reader. Throws an `InputError` if one is faulty or two clash. */
export function columnsOf(methodologies: readonly Declarer[]): DeclaredColumns {
  const all = new Map<string, { id: string; column: DeclaredColumn }>();
  const faults = methodologies.flatMap(({ id, columns = {} }) => {
    const own = declarationFaults(columns);
    for (const [name, column] of Object.entries(columns)) {
      const other = all.get(name);
      if (!other) all.set(name, { id, column });
      else if (JSON.stringify(other.column) !== JSON.stringify(column))
        own.push({ name, message: `is declared in another way by ${other.id}` });
    }
    return own.map(({ name, message }) => ({ message: `${id}'s column ${name} ${message}`, fix: "Mend its columns." }));
  });
  if (faults.length > 0) throw new InputError(faults);
  return Object.fromEntries(Array.from(all, ([name, { column }]) => [name, column]));
}

/** A tape that was read without the methodology's columns would be rated as if it lacked them. */
export function unreadRefusal({ columns = {} }: Declarer, { portfolio }: Deal): Refusal | undefined {
  const unread = headersOf(columns, portfolio.unreadColumns ?? []).map((header) => `"${header}"`);
  if (unread.length === 0) return undefined;
  const reason = `The tape's ${unread.join(", ")} went unread. Give readDeal this methodology's columns as declaredColumns.`;
  return { status: "missing-data", reason };
}

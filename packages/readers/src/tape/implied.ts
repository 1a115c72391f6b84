// What a tape says of a loan outside the field's own column: in a heading, a footnote or another field's cell.
import type { Loan } from "@clo-ratings/core-portfolio";

/** By the line of the loan's row. A value in the field's own column wins. */
export type Implied = Map<number, Partial<Loan>>;

export function imply(implied: Implied, line: number, fields: Partial<Loan>): void {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  if (given.length > 0) implied.set(line, { ...Object.fromEntries(given), ...implied.get(line) });
}

// From rows to holdings: properties join their loan, and the lots of one loan are added up.
import type { Loan, Property } from "@clo-ratings/core-portfolio";
import { Decimal } from "decimal.js";
import { linesIn, type Table } from "../table/table.js";
import { loanNumberOf } from "./rows.js";

export interface Holding {
  readonly loan: Loan;
  readonly line: number;
  /** The caller's extra columns. */
  readonly extra: readonly (string | undefined)[];
  /** Set on the row of a property. */
  readonly property?: Property;
}

export const PROPERTY_FIELDS = ["par", "property_type", "state", "msa", "value", "ncf", "cap_rate"] as const;

export function propertyOf(row: Loan, name: string | undefined): Property {
  const entries = [["name", name], ...PROPERTY_FIELDS.map((field) => [field, row[field]])];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Some annexes repeat the loan's whole balance on each property, which then allocates nothing. */
function dropRepeatedBalances({ par, properties = [] }: Loan): void {
  if (properties.length > 1 && properties.every((property) => property.par === par)) {
    for (const property of properties) delete property.par;
  }
}

/** A property belongs to the loan with its id or number (3 for 3.01), or else to the loan above it. */
export function attachProperties(table: Table, rows: readonly Holding[]): readonly Holding[] {
  const holdings = rows.filter(({ property }) => !property);
  if (holdings.length === rows.length) return rows;
  const numberOf = ({ loan: { id = "" } }: Holding): string => loanNumberOf(id)?.loan ?? id;
  const byNumber = new Map(holdings.map((holding) => [numberOf(holding), holding]));
  byNumber.delete("");
  let above: Holding | undefined;
  for (const row of rows) {
    if (!row.property) above = row;
    else {
      const isNumbered = loanNumberOf(row.loan.id ?? "")?.isPart && byNumber.size > 0;
      const owner = byNumber.get(numberOf(row)) ?? (isNumbered ? undefined : above);
      if (owner) {
        owner.loan.properties ??= [];
        owner.loan.properties.push(row.property);
      }
      table.skipped.push({
        line: row.line,
        reason: owner ? `a property of the loan on line ${owner.line}` : "a property of no loan that was read",
      });
      if (!owner) table.warn("orphan-property", `The property on line ${row.line} belongs to no loan that was read.`);
    }
  }
  for (const { loan } of holdings) dropRepeatedBalances(loan);
  return holdings;
}

/**
 * Rows with one id that differ only in size are one loan. Lots that differ in more, such as the price paid, stay
 * apart, and so do rows that give amounts other than par, which may be for the lot or for the whole loan.
 */
export function mergeLots(table: Table, holdings: readonly Holding[]): Holding[] {
  const [ids, shared] = [new Set<string | undefined>(), new Set<string | undefined>()];
  for (const { loan } of holdings) if (ids.size === ids.add(loan.id).size) shared.add(loan.id);
  const firsts = new Map<string, Holding>();
  const sizes = new Set<string>();
  const repeats: number[] = [];
  const merged = holdings.filter((holding) => {
    const { loan, line, extra } = holding;
    if (!shared.has(loan.id) || (loan.id ?? loan.obligor) === undefined) return true;
    const size = JSON.stringify(loan.id === undefined ? loan : [loan.par, loan.id]);
    if (sizes.has(size)) repeats.push(line);
    sizes.add(size);
    if (loan.id === undefined) return true;
    if (Array.isArray(loan.amortisation) || loan.balloon || loan.future_funding || loan.property_value) return true;
    const terms = JSON.stringify([{ ...loan, par: 0, unfunded: undefined }, extra]);
    const first = firsts.get(terms);
    if (!first) return firsts.set(terms, holding);
    first.loan.par = Decimal.add(first.loan.par, loan.par).toNumber();
    if (loan.unfunded) first.loan.unfunded = Decimal.add(first.loan.unfunded ?? 0, loan.unfunded).toNumber();
    table.skipped.push({ line, reason: `a lot, added to the loan on line ${first.line}` });
    return false;
  });
  if (repeats.length > 0) {
    const message = `An earlier row's loan and par come again on ${linesIn(repeats)}, and were counted again.`;
    table.warn("repeated-row", `${message} If that is a duplicate and not a lot, list it under portfolio.skipRows.`);
  }
  return merged;
}

import type { Holding } from "@clo-ratings/core-portfolio";
import { type Assumption, type Exhibit, formatValue, type Json, type Unit, type Warning } from "@clo-ratings/deal";
import type { Table } from "@clo-ratings/tables-dbrs";
import { type ByLevel, completed, gapsOf, type Worse } from "./levels.js";
import { ID } from "./options.js";

export const sumOf = <Item>(items: readonly Item[], of: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

export const parOf = (holdings: readonly { readonly par: number }[]): number => sumOf(holdings, ({ par }) => par);

export const percent = (rate: number): string => formatValue(rate, "rate");

export const standIn = (key: string, document: string): { basis: "stand-in"; source: string } => ({
  basis: "stand-in",
  source: `The agency's is in its ${document} methodology. Replace it with ${key}`,
});

/** Collects what a result says about how it was reached. */
export class Workings {
  readonly assumptions: Assumption[] = [];
  readonly warnings: Warning[] = [];
  readonly exhibits: Exhibit[] = [];

  /** `origin` is the source of the pool's own figures. */
  constructor(readonly origin: "The loans" | "portfolio.summary" = "The loans") {}

  assume(name: string, value: Json, unit: Unit, basis: Assumption["basis"], source: string): void {
    this.assumptions.push({ name, value, unit, basis, source });
  }

  /** States the option at `key` as the user's. */
  option(name: string, value: Json, unit: Unit, key: string): void {
    this.assume(name, value, unit, "user", `methodologies.${ID}.${key}`);
  }

  /** States and returns the user's option if it is given, or else ours. */
  choose<Value extends Json>(key: string, own: Value | undefined, ours: Assumption & { value: Value }): Value {
    if (own === undefined) this.assumptions.push(ours);
    else this.option(ours.name, own, ours.unit ?? "number", key);
    return own ?? ours.value;
  }

  /** States the user's rates, and apart from them the categories that we filled in. */
  optionByLevel(name: string, own: ByLevel, key: string, shape: ByLevel, worse: Worse): void {
    this.option(name, own, "rate", key);
    const gaps = gapsOf(own, shape, worse);
    const source = `Filled in from the levels that you gave. Add them to ${key}`;
    if (Object.keys(gaps).length > 0) this.assume(`${name}, at other levels`, gaps, "rate", "stand-in", source);
  }

  /** As `choose`, for rates of which the user may give only some levels. */
  chooseByLevel(key: string, own: ByLevel | undefined, ours: Assumption & { value: ByLevel }, worse: Worse): ByLevel {
    if (own === undefined) return this.choose<ByLevel>(key, own, ours);
    this.optionByLevel(ours.name, own, key, ours.value, worse);
    return completed(own, ours.value, worse);
  }

  /** States a table's rows, the user's apart from the agency's. */
  table(key: string, { name, basis, source, data }: Table<object>, own: object = {}, shown?: string): void {
    const kept = Object.entries(data).filter(([row]) => !(row in own));
    if (kept.length > 0) this.assume(name, shown ?? Object.fromEntries(kept), "rate", basis, source);
    if (Object.keys(own).length > 0) this.option(`${name}, replaced`, own as Json, "rate", key);
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  /** Warns that an option was given and changes nothing. */
  warnUnused(key: string, because: string): void {
    this.warn("unused-option", `${key} has no effect, since ${because}.`);
  }

  /** Warns about `some` of the pool's loans, if there are any. */
  warnOf(code: string, some: readonly Holding[], poolPar: number, says: string): void {
    const [first] = some;
    if (!first) return;
    const name = first.loan.id ?? first.loan.obligor ?? `loan ${first.index + 1}`;
    const share = `${percent(parOf(some) / poolPar)} of par`;
    const subject =
      some.length === 1 ? `1 loan (${share}, ${name})` : `${some.length} loans (${share}, such as ${name})`;
    const sized = code === "unrated-loans" && { share: parOf(some) / poolPar };
    this.warnings.push({ code, message: `${subject}: ${says}`, ...sized });
  }

  /** `columns` are the headings, each with its unit. */
  exhibit(title: string, columns: Readonly<Record<string, Unit>>, rows: Exhibit["rows"], note?: string): void {
    this.exhibits.push(exhibitOf(title, columns, rows, note));
  }
}

export function exhibitOf(
  title: string,
  columns: Readonly<Record<string, Unit>>,
  rows: Exhibit["rows"],
  note?: string,
): Exhibit {
  return {
    title,
    columns: Object.entries(columns).map(([name, unit]) => ({ name, unit })),
    rows,
    ...(note && { note }),
  };
}

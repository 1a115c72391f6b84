import type { Loan, Property, PropertyType } from "@clo-ratings/core-portfolio";
import { propertyValue } from "./leverage.js";
import { stateCode } from "./states.js";

/** The part of a loan's par, in the deal's currency, that one property secures. */
export interface Exposure {
  readonly par: number;
  readonly type?: PropertyType;
  readonly state?: string;
  readonly msa?: string;
}

/** Par by name, largest first. What the tape leaves unnamed is under `undefined`. */
export type Buckets<Name = string> = ReadonlyMap<Name | undefined, number>;

export interface Concentration {
  readonly par: number;
  readonly exposures: readonly Exposure[];
  /** Rows that share an id are lots of one loan. */
  readonly loans: Buckets;
  readonly sponsors: Buckets;
  readonly propertyTypes: Buckets<PropertyType>;
  readonly states: Buckets;
}

function tidy(name: string | undefined): string | undefined {
  const folded = name?.trim().replace(/\s+/g, " ").toUpperCase();
  return folded && folded !== "VARIOUS" ? folded : undefined;
}

function sum(amounts: Iterable<number>): number {
  let total = 0;
  for (const amount of amounts) total += amount;
  return total;
}

/** By allocated balance, else by value, else evenly. */
function weightsOf(properties: readonly Property[]): number[] {
  const candidates = [properties.map(({ par }) => par), properties.map(propertyValue)];
  const complete = candidates.find((all): all is number[] => sum(all.map((one) => one ?? Number.NaN)) > 0);
  const weights = complete ?? properties.map(() => 1);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

export function exposuresOf(loan: Loan): Exposure[] {
  const properties: readonly Property[] = loan.properties ?? [{}];
  const weights = weightsOf(properties);
  return properties.map((property, at) => ({
    par: loan.par * (loan.fx_rate ?? 1) * (weights[at] ?? 0),
    type: property.property_type ?? loan.property_type,
    state: stateCode(tidy(property.state) ?? tidy(loan.state)),
    msa: tidy(property.msa) ?? tidy(loan.msa),
  }));
}

export function bucketsOf<Item extends { par: number }, Name>(
  items: readonly Item[],
  nameOf: (item: Item) => Name | undefined,
): Buckets<Name> {
  const buckets = new Map<Name | undefined, number>();
  for (const item of items) {
    const name = nameOf(item);
    if (item.par > 0) buckets.set(name, (buckets.get(name) ?? 0) + item.par);
  }
  return new Map([...buckets].sort(([, a], [, b]) => b - a));
}

/** The Herfindahl score: how many equal buckets would be as concentrated. */
export function effectiveCount(buckets: Buckets<unknown>): number {
  return sum(buckets.values()) ** 2 / sum([...buckets.values()].map((par) => par ** 2)) || 0;
}

export function concentrationOf(loans: readonly Loan[]): Concentration {
  const rows = loans.map((loan, at) => ({
    par: loan.par * (loan.fx_rate ?? 1),
    id: loan.id ?? `row ${at + 1}`,
    sponsor: tidy(loan.sponsor ?? loan.group),
  }));
  const exposures = loans.flatMap(exposuresOf);
  return {
    par: sum(rows.map(({ par }) => par)),
    exposures,
    loans: bucketsOf(rows, ({ id }) => id),
    sponsors: bucketsOf(rows, ({ sponsor }) => sponsor),
    propertyTypes: bucketsOf(exposures, ({ type }) => type),
    states: bucketsOf(exposures, ({ state }) => state),
  };
}

// Morningstar's figures with the user's on top, each with the assumption that states it.
import type { Assumption, Json, Unit } from "@clo-ratings/deal";
import {
  baseDiversity,
  baseWarf,
  diversityExponent,
  rangePosition,
  recoveryLag,
  type Table,
} from "@clo-ratings/tables-morningstar";
import type { Options } from "./options.js";

export interface Stated<Value> {
  readonly value: Value;
  readonly assumption: Assumption;
}

const SCALARS = { recoveryLag, rangePosition, baseWarf, baseDiversity, diversityExponent };

/** A figure that the user gave under the option `key`. */
export function userSet(name: string, key: string, value: Json, unit: Unit): Assumption {
  return { name, value, unit, basis: "user", source: `The option ${key}` };
}

function cited({ name, basis, source, note }: Table<unknown>, value: Json, unit: Unit): Assumption {
  return { name, value, unit, basis, source: note ? `${source}. ${note}` : source };
}

export function parameter({ tables }: Options, key: keyof typeof SCALARS, unit: Unit): Stated<number> {
  const [table, own] = [SCALARS[key], tables[key]];
  if (own === undefined) return { value: table.data, assumption: cited(table, table.data, unit) };
  return { value: own, assumption: userSet(table.name, `tables.${key}`, own, unit) };
}

/** The agency's rows that are still in force, and then the user's. */
export function citedRows(
  table: Table<unknown>,
  key: string,
  own: Readonly<Record<string, Json>>,
  kept: Readonly<Record<string, Json>>,
): Assumption[] {
  return [
    ...(Object.keys(kept).length > 0 ? [cited(table, kept, "rate")] : []),
    ...(Object.keys(own).length > 0 ? [userSet(table.name, `tables.${key}`, own, "rate")] : []),
  ];
}

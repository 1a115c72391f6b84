// S&P's tables with the user's figures on top, and the assumptions that cite them.
import type { Assumption, Json, Unit } from "@clo-ratings/deal";
import * as sp from "@clo-ratings/tables-sp";
import type { Options } from "./options.js";

const byEstimate: sp.Table<Readonly<Record<number, sp.ByCategory<number>>>> = {
  ...sp.recoveriesByRating,
  data: Object.fromEntries(sp.recoveriesByRating.data.map(({ estimate, rates }) => [estimate, rates])),
};

type Key = keyof Options["tables"];

type Defaults = Omit<typeof sp, "recoveriesByRating"> & { recoveriesByRating: typeof byEstimate };

const DEFAULTS: Defaults = { ...sp, recoveriesByRating: byEstimate };

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function merged(base: unknown, own: unknown): unknown {
  if (!isRecord(base) || !isRecord(own)) return own ?? base;
  return Object.fromEntries(Object.keys({ ...base, ...own }).map((key) => [key, merged(base[key], own[key])]));
}

function covers(own: unknown, base: unknown): boolean {
  if (!isRecord(base)) return own !== undefined;
  return isRecord(own) && Object.keys(base).every((key) => covers(own[key], base[key]));
}

export function tableOf<K extends Key>({ tables }: Options, key: K): Defaults[K]["data"] {
  return merged(DEFAULTS[key].data, tables[key]) as Defaults[K]["data"];
}

/** A figure that the user gave under the option `key`. */
export function userSet(name: string, key: string, value: unknown, unit: Unit): Assumption {
  return { name, value: value as Json, unit, basis: "user", source: `The option ${key}` };
}

export function cited({ name, basis, source, note }: sp.Table<unknown>, value: unknown, unit: Unit): Assumption {
  return { name, value: value as Json, unit, basis, source: note ? `${source}. ${note}` : source };
}

/** The table, as far as it is still in force, and then the user's figures. `brief` stands for a long table's data. */
export function cite({ tables }: Options, key: Key, unit: Unit, brief?: Json): Assumption[] {
  const [table, own] = [DEFAULTS[key], tables[key]];
  return [
    ...(covers(own, table.data) ? [] : [cited(table, brief ?? table.data, unit)]),
    ...(own === undefined ? [] : [userSet(table.name, `tables.${key}`, own, unit)]),
  ];
}

/** A definition that is believed to be S&P's. */
export function unconfirmed(name: string, value: Json, rule: string, unit?: Unit): Assumption {
  return { name, value, ...(unit && { unit }), basis: "interpreted", source: `Unconfirmed: ${rule}` };
}

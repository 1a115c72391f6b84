// Finds the keys of a zod schema, and changes a value at one of them.
import type * as z from "zod";

type Schema = z.core.$ZodType;

/** Stands in a path for every item of a list, or every entry of a record. */
const EACH = "*";

export interface Key {
  readonly path: readonly string[];
  readonly schema: Schema;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** The forms in which a value may be written, without their wrappers. */
export function formsOf(schema: Schema): z.core.$ZodTypes["_zod"]["def"][] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if ("innerType" in def) return formsOf(def.innerType);
  if (def.type === "pipe") return formsOf(def.in);
  return def.type === "union" ? def.options.flatMap(formsOf) : [def];
}

function childrenOf(schema: Schema): [string, Schema][] {
  return formsOf(schema).flatMap((form): [string, Schema][] => {
    if (form.type === "array") return [[EACH, form.element]];
    if (form.type === "record") return [[EACH, form.valueType]];
    return form.type === "object" ? Object.entries(form.shape) : [];
  });
}

/** An object with the same entry for every rating or property type is one table, not many keys. */
function isTable(children: readonly [string, Schema][]): boolean {
  const descriptions = children.map(([, child]) => (child as z.ZodType).description);
  const kinds = new Set(
    children.map(([, child]) =>
      formsOf(child)
        .map(({ type }) => type)
        .join(),
    ),
  );
  return children.length > 5 && kinds.size === 1 && descriptions.every((text) => text === undefined);
}

/** The innermost keys, down to `depth` names. An object that the schema uses in several places is walked once. */
export function keysOf(root: Schema, depth: number = Infinity): Key[] {
  const walked = new Set<Schema>();
  const walk = (schema: Schema, left: number, path: readonly string[]): Key[] => {
    const children = childrenOf(schema);
    const hasNames = (own: Schema): boolean =>
      childrenOf(own).some(([name, child]) => name !== EACH || hasNames(child));
    if (path.length > 0 && (left === 0 || !hasNames(schema) || isTable(children))) return [{ path, schema }];
    if (walked.has(schema)) return [];
    walked.add(schema);
    return children.flatMap(([name, child]) => walk(child, name === EACH ? left : left - 1, [...path, name]));
  };
  return walk(root, depth, []);
}

export function mapEntries(value: Record<string, unknown>, change: (item: unknown, key: string) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item, at) => change(item, String(at)));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, change(item, key)]));
}

/** The paths in `value` that a key's path stands for. Objects on the way need not be there, but lists must. */
export function placesOf(value: unknown, [name, ...rest]: readonly string[]): string[][] {
  if (name === undefined) return [[]];
  if (value !== undefined && (!isObject(value) || (Array.isArray(value) && !/^(\*|\d+)$/.test(name)))) return [];
  const names = name === EACH ? Object.keys(value ?? {}) : [name];
  return names.flatMap((own) => placesOf(value?.[own], rest).map((place) => [own, ...place]));
}

export const valueAt = (value: unknown, place: readonly string[]): unknown =>
  place.reduce((inner, name) => (isObject(inner) ? inner[name] : undefined), value);

export function withValueAt(value: unknown, [name, ...rest]: readonly string[], put: unknown): unknown {
  if (name === undefined) return put;
  const inner = withValueAt(valueAt(value, [name]), rest, put);
  return Array.isArray(value) ? value.with(Number(name), inner) : { ...(value as object), [name]: inner };
}

export const accepts = (schema: Schema, value: unknown): boolean => (schema as z.ZodType).safeParse(value).success;

/** Multiplies every sum of money, which is told by being written with thousands separators. */
export function scaledAmounts(schema: Schema, value: unknown, factor: number): unknown {
  if (typeof value === "number") {
    // A key that takes either an amount or a share reads a fraction as the share.
    return value > 1 && (schema as z.ZodType).safeParse("1,000,000").data === 1e6 ? value * factor : value;
  }
  if (!isObject(value)) return value;
  const children = new Map(childrenOf(schema));
  return mapEntries(value, (item, key) => {
    const child = children.get(key) ?? children.get(EACH);
    return child ? scaledAmounts(child, item, factor) : item;
  });
}

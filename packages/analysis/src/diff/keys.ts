// Deals as plain trees, so that a key added to the deal file later is carried and described like any other.
import { formatValue } from "@clo-ratings/deal";

export type Tree = Readonly<Record<string, unknown>>;

export const isTree = (value: unknown): value is Tree =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const keysOf = (...trees: readonly object[]): string[] => [...new Set(trees.flatMap(Object.keys))];

/** Equal in every value. A key that is undefined is a key that is absent. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => same(item, b[at]));
  return isTree(a) && isTree(b) && keysOf(a, b).every((key) => same(a[key], b[key]));
}

/** `into`, with the chosen keys as `from` has them or lacks them. It is `into` itself if they already agree. */
export function taking<T extends object>(into: T, from: T, chosen: (key: string) => boolean): T {
  let taken: Record<string, unknown> | undefined;
  for (const key of keysOf(into, from)) {
    const value = (from as Tree)[key];
    if (!chosen(key) || same((into as Tree)[key], value)) continue;
    taken ??= { ...(into as Tree) };
    if (value === undefined) delete taken[key];
    else taken[key] = value;
  }
  return (taken ?? into) as T;
}

export const among =
  (...keys: readonly string[]) =>
  (key: string): boolean =>
    keys.includes(key);

const isNamedList = (value: unknown): value is readonly (Tree & { name: string })[] =>
  Array.isArray(value) && value.every((item) => isTree(item) && typeof item.name === "string");

/** `taking` at every depth. The items of a list are paired by name. */
export function takingWithin<T>(into: T, from: unknown, chosen: (key: string) => boolean): T {
  if (isNamedList(into) && isNamedList(from)) {
    const named = new Map(from.map((item) => [item.name, item]));
    return into.map((item) => takingWithin(item, named.get(item.name), chosen)) as T;
  }
  if (!isTree(into) || !isTree(from)) return into;
  const inner = Object.entries(into).map(([key, value]) => [key, takingWithin(value, from[key], chosen)]);
  return taking(Object.fromEntries(inner), from, chosen) as T;
}

const RATIOS = among("oc", "ic", "price", "purchase_price", "firstLien", "ltv", "stabilised_ltv");

function shown(key: string, value: unknown): string {
  if (value === undefined) return "none";
  if (typeof value === "object") return Array.isArray(value) ? `a list of ${value.length}` : "given";
  if (typeof value !== "number") return formatValue(value as string | boolean);
  if (RATIOS(key) || (Math.abs(value) < 1 && value !== 0 && !/wal|years|lag|fx|^[A-Z]{3}$/i.test(key)))
    return `${Number((value * 100).toFixed(3))}%`;
  return formatValue(value, Math.abs(value) < 10_000 ? "number" : "amount");
}

/** Each difference in words, as `tranches.B.spread 1.6% to 1.4%`. */
export function differences(a: unknown, b: unknown, path: readonly string[] = []): string[] {
  if (same(a, b)) return [];
  if (isTree(a) && isTree(b)) return keysOf(a, b).flatMap((key) => differences(a[key], b[key], [...path, key]));
  const place = path.join(".");
  if (isNamedList(a) && isNamedList(b)) {
    const [was, now] = [a, b].map((list) => Object.fromEntries(list.map((item) => [item.name, item])));
    const found = differences(was, now, path);
    return found.length > 0 ? found : [`${place} reordered`];
  }
  if (typeof (a ?? b) === "object" && (a === undefined || b === undefined))
    return [`${place} ${a === undefined ? "added" : "removed"}`];
  if (typeof a === "object" && typeof b === "object") return [`${place} changed`];
  const key = path.at(-1) ?? "";
  return [`${place} ${shown(key, a)} to ${shown(key, b)}`];
}

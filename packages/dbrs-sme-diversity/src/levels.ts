// Figures that go by rating level, of which a user may give only some.
import { CATEGORIES, type Category, LEVELS, type Level } from "@clo-ratings/tables-dbrs";

/** One rate for all levels, or rates by level, in which a notch that is left out takes its category's. */
export type ByLevel = number | Partial<Record<Level, number>>;

/** `Math.min` for a recovery, and `Math.max` for a loss. */
export type Worse = (a: number, b: number) => number;

export function categoryOf(level: Level): Category {
  return CATEGORIES.find((category) => category === level.split(" ")[0]) ?? "B";
}

/** A level's own entry, or else its category's. */
export function entryAt<Value>(table: Partial<Record<Level, Value>>, level: Level): Value | undefined {
  return table[level] ?? table[level.split(" ")[0] as Level] ?? table[categoryOf(level)];
}

export function rateAt(rates: ByLevel, level: Level): number {
  return typeof rates === "number" ? rates : (entryAt(rates, level) ?? 0);
}

/** From `top` at AAA to half of it at B and below, in equal steps by category. */
export function halving(top: number): Partial<Record<Level, number>> {
  const last = CATEGORIES.length - 1;
  return Object.fromEntries(
    CATEGORIES.map((category, at) => [category, Number((top * (1 - at / last / 2)).toFixed(10))]),
  );
}

/**
 * The categories that a table leaves out, as a rating release does. Between its levels they lie on a straight line,
 * and below them they keep the last figure. Above them the line goes on, or from one level follows `shape`. `worse`
 * keeps a higher level from being the milder.
 */
export function gapsOf(rates: ByLevel, shape: ByLevel, worse: Worse): Partial<Record<Level, number>> {
  if (typeof rates === "number") return {};
  const points = LEVELS.flatMap((level, notch) => {
    const rate = rates[level];
    return rate === undefined ? [] : [{ level, notch, rate }];
  });
  const [first] = points;
  if (!first) return {};
  const filled = (category: Category): number => {
    const notch = LEVELS.indexOf(category);
    const next = points.findIndex((point) => point.notch > notch);
    if (next < 0) return points.at(-1)?.rate ?? 0;
    const [from = first, to] = points.slice(Math.max(0, next - 1));
    const rate = to
      ? from.rate + ((to.rate - from.rate) * (notch - from.notch)) / (to.notch - from.notch)
      : (from.rate * rateAt(shape, category)) / rateAt(shape, from.level) || from.rate;
    return Math.min(1, Math.max(0, next === 0 ? worse(rate, first.rate) : rate));
  };
  return Object.fromEntries(CATEGORIES.flatMap((at) => (rates[at] === undefined ? [[at, filled(at)]] : [])));
}

/** The table with its gaps filled. */
export function completed(rates: ByLevel, shape: ByLevel, worse: Worse): ByLevel {
  return typeof rates === "number" ? rates : { ...gapsOf(rates, shape, worse), ...rates };
}

import { notchOf } from "@clo-ratings/core-portfolio";
import type { Methodology, Result } from "@clo-ratings/methodology";
import type { Trial } from "./boundary.js";

const FAILS: Trial = { passes: false, margin: Number.NEGATIVE_INFINITY };

/** The lowest level of a methodology's scale that is as good as `rating`. */
export function notchFor({ scale }: Methodology, rating: string): number | undefined {
  const wanted = notchOf(rating) ?? 0;
  return scale.findLast(({ notch }) => notch <= wanted)?.notch;
}

/** Whether a tranche holds one level. Losses span many powers of ten, so their margin is a logarithm. */
export function trialOf({ tranches, measure }: Result, tranche: string, notch: number): Trial {
  const rated = tranches.find(({ name }) => name === tranche);
  const level = rated?.levels.find((rung) => rung.notch === notch);
  if (!level || (notchOf(rated?.cap?.rating) ?? 0) > notch) return FAILS;
  const { value, hurdle, passes } = level;
  return { passes, margin: measure.passes === "below" ? Math.log(hurdle / value) : value - hurdle };
}

const MOST_ENTRIES = 400;

/** Drops the oldest entries of a methodology, so that a long search holds a bounded amount of memory. */
export function trimmed(
  cache: Map<string, unknown>,
  { id }: Methodology,
  most: number = MOST_ENTRIES,
): Map<string, unknown> {
  const own = [...cache.keys()].filter((key) => key.startsWith(id));
  for (const key of own.slice(0, -most)) cache.delete(key);
  return cache;
}

// Loss benchmarks (section 9).
import { defaultRateOfRating, type Level, RATINGS, type Rating } from "@clo-ratings/tables-moodys";
import type { Tables } from "./tables.js";

/** The idealised expected loss of each rating, at one life or duration. */
export type Benchmarks = (rating: Rating) => number;

export function idealisedLosses({ idealisedSeverity, idealisedDefaultRates }: Tables, life: number): Benchmarks {
  return (rating) => idealisedSeverity.data * defaultRateOfRating(rating, life, idealisedDefaultRates.data);
}

/**
 * Formula 5's upper bound. A new rating or an upgrade must beat its own benchmark. An outstanding rating, or any
 * below it, holds up to the geometric mean of its benchmark and the next.
 */
export function hurdleOf(benchmarks: Benchmarks, level: Level, current?: Rating): number {
  const place = RATINGS.indexOf(level);
  if (current === undefined || place < RATINGS.indexOf(current)) return benchmarks(level);
  return Math.sqrt(benchmarks(level) * benchmarks(RATINGS[place + 1] ?? "C"));
}

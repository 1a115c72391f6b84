// The Diversity Model's output: the default rate that each level asks a tranche to survive.
import { groupBy } from "@clo-ratings/core-portfolio";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { cumulativeRateAt } from "@clo-ratings/tables-moodys";
import { remember } from "./cache.js";
import type { Model } from "./model.js";
import type { Options } from "./options.js";
import { type Book, bookOf } from "./simulation/book.js";
import type { Percentile } from "./simulation/estimate.js";
import type { Correlation } from "./simulation/plan.js";
import { type Accuracy, type Simulation, simulate } from "./simulation/simulate.js";
import { correlationAt, idealisedRates } from "./tables.js";

export interface StressedRate extends Percentile {
  /** The level's idealised default probability at the pool's tenor. */
  readonly tail: number;
  readonly correlation: Correlation;
  readonly simulation: Simulation;
}

export interface Work {
  readonly cache: Map<string, unknown>;
  readonly onProgress?: (done: number) => void;
}

export function accuracyOf({ seed = 1, precision = 0.005, maxTrials = 40_000 }: Options): Accuracy {
  return { seed, precision, maxTrials };
}

/** With less correlation the obligors' own draws shape the tail, and their variance alone does not describe it. */
const LEAST_TO_THIN = 0.05;

export function mayThin({ drawEveryObligor }: Options, { intra }: Correlation): boolean {
  return !drawEveryObligor && intra >= LEAST_TO_THIN;
}

/** Levels with the same correlations share one simulation, which is the same whichever of them are `wanted`. */
export function stressedRates(
  { obligors, tenor }: Model,
  digest: string,
  options: Options,
  wanted: readonly Level[],
  { cache, onProgress }: Work,
): Map<Level, StressedRate> {
  const accuracy = accuracyOf(options);
  const sets = [...groupBy(LEVELS, (level) => JSON.stringify(correlationAt(options, level))).values()];
  const needed = sets.filter((levels) => levels.some((level) => wanted.includes(level)));
  const books = new Map<boolean, Book>();
  const rates = new Map<Level, StressedRate>();
  for (const [at, levels] of needed.entries()) {
    const correlation = correlationAt(options, levels[0] as Level);
    const tails = levels.map((level) => cumulativeRateAt(idealisedRates(options, level), tenor));
    const thin = mayThin(options, correlation);
    const inputs = ["simulation", digest, correlation, tails.map(Math.fround), accuracy, thin];
    const simulation = remember(cache, inputs, () => {
      const book = books.get(thin) ?? bookOf(obligors, thin);
      books.set(thin, book);
      return simulate(book, correlation, tails, accuracy, (done) => onProgress?.((at + done) / needed.length));
    });
    for (const [place, level] of levels.entries()) {
      rates.set(level, {
        ...(simulation.percentiles[place] as Percentile),
        tail: tails[place] as number,
        correlation,
        simulation,
      });
    }
  }
  return rates;
}

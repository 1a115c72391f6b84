import type { Book } from "./book.js";
import { histogramOf, type Percentile, percentileOf, sampleOf } from "./estimate.js";
import { type Correlation, planOf, STRATA } from "./plan.js";
import { type Block, runBlock } from "./trials.js";

export interface Accuracy {
  readonly seed: number;
  /** The target standard error, as a share of each stressed default rate. */
  readonly precision: number;
  /** For each set of correlations. */
  readonly maxTrials: number;
}

export interface Simulation {
  /** One for each tail probability. */
  readonly percentiles: readonly Percentile[];
  readonly histogram: ReturnType<typeof histogramOf>;
  readonly trials: number;
  /** False when `maxTrials` came before the target. */
  readonly settled: boolean;
}

/** A lower default rate is held to the error allowed on this one, since a share of nearly nothing cannot be reached. */
const SMALL_RATE = 0.15;

/** A small pool starts with more trials: they are cheap, and its obligors' own draws matter more. */
function firstBlocks({ thresholds }: Book): number {
  return Math.min(96, Math.max(8, Math.round(60_000 / thresholds.length)));
}

/** Adds blocks of trials in rounds until every percentile is as precise as asked. */
export function simulate(
  book: Book,
  correlation: Correlation,
  tails: readonly number[],
  { seed, precision, maxTrials }: Accuracy,
  onProgress?: (done: number) => void,
): Simulation {
  const plan = planOf(book, correlation, tails, seed);
  const most = Math.floor(maxTrials / STRATA);
  const blocks: Block[] = [];
  let wanted = Math.min(most, firstBlocks(book));
  for (let left = 1; ; left /= 2) {
    const start = blocks.length;
    while (blocks.length < wanted) {
      blocks.push(runBlock(plan, blocks.length));
      // How many rounds remain is unknown, so each takes half of what is left.
      onProgress?.(1 - left + ((left / 2) * (blocks.length - start)) / (wanted - start));
    }
    const sample = sampleOf(plan, blocks);
    const percentiles = tails.map((tail) => percentileOf(sample, tail));
    const excess = Math.max(
      ...percentiles.map(({ rate, standardError }) => standardError / (precision * Math.max(rate, SMALL_RATE))),
    );
    if (excess <= 1 || wanted === most) {
      return { percentiles, histogram: histogramOf(sample), trials: wanted * STRATA, settled: excess <= 1 };
    }
    wanted = Math.min(most, Math.ceil(wanted * Math.min(4, 1.2 * excess ** 2)));
  }
}

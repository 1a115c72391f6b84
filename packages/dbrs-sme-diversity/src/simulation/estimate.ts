// Percentiles of the weighted trials, and how far to trust them.
import { type Plan, STRATA } from "./plan.js";
import type { Block } from "./trials.js";

export interface Percentile {
  readonly rate: number;
  readonly standardError: number;
}

/** The outcomes of all trials, worst first. */
export interface Sample {
  readonly rates: Float64Array;
  /** They add up to 1. */
  readonly weights: Float64Array;
  /** The trial of each. */
  readonly trials: Uint32Array;
  readonly blocks: number;
}

/** `blocks` are in the order of their numbers. */
export function sampleOf({ edges }: Plan, blocks: readonly Block[]): Sample {
  const [rates, chances] = [blocks.flatMap((block) => block.rates), blocks.flatMap((block) => block.chances)];
  const outcomes = rates.length / (blocks.length * STRATA);
  const order = [...rates.keys()].sort((a, b) => (rates[b] as number) - (rates[a] as number));
  const trials = new Uint32Array(order.map((at) => Math.floor(at / outcomes)));
  const weights = order.map((at, rank) => {
    const stratum = (trials[rank] as number) % STRATA;
    return ((chances[at] as number) * ((edges[stratum + 1] as number) - (edges[stratum] as number))) / blocks.length;
  });
  const sorted = order.map((at) => rates[at] as number);
  return { rates: new Float64Array(sorted), weights: new Float64Array(weights), trials, blocks: blocks.length };
}

/** The first outcome at which the weights add up to more than `tail`. */
function rankOf({ weights }: Sample, tail: number): number {
  let rank = 0;
  for (let sum = 0; rank < weights.length - 1; rank++) {
    sum += weights[rank] as number;
    if (sum > tail) break;
  }
  return rank;
}

/** The standard error of the weight of the outcomes down to `rank`, from each stratum's own scatter. */
function tailError({ weights, trials, blocks }: Sample, rank: number): number {
  const byTrial = new Float64Array(blocks * STRATA);
  for (let at = 0; at <= rank; at++) {
    const trial = trials[at] as number;
    byTrial[trial] = (byTrial[trial] as number) + (weights[at] as number);
  }
  let variance = 0;
  for (let stratum = 0; stratum < STRATA; stratum++) {
    let sum = 0;
    let squares = 0;
    for (let trial = stratum; trial < byTrial.length; trial += STRATA) {
      sum += byTrial[trial] as number;
      squares += (byTrial[trial] as number) ** 2;
    }
    variance += (blocks * squares - sum ** 2) / (blocks - 1);
  }
  return Math.sqrt(Math.max(variance, (weights[rank] as number) ** 2));
}

/**
 * The default rate that is exceeded with probability `tail`. Its error is Woodruff's: a quarter of the gap between
 * the percentiles two errors of probability either side, which needs no density and so suits lumpy pools too.
 */
export function percentileOf(sample: Sample, tail: number): Percentile {
  const rateAt = (probability: number): number => sample.rates[rankOf(sample, probability)] as number;
  const error = tailError(sample, rankOf(sample, tail));
  return { rate: rateAt(tail), standardError: (rateAt(tail - 2 * error) - rateAt(tail + 2 * error)) / 4 };
}

/** The probability of each whole percentage point of defaults, with its mean rate, lowest first. */
export function histogramOf({ rates, weights }: Sample): { defaultRate: number; probability: number }[] {
  const bins = Array.from({ length: 101 }, () => ({ mass: 0, probability: 0 }));
  for (const [at, rate] of rates.entries()) {
    const bin = bins[Math.round(rate * 100)] as (typeof bins)[number];
    const weight = weights[at] as number;
    bin.probability += weight;
    bin.mass += weight * rate;
  }
  return bins.flatMap(({ mass, probability }) =>
    probability > 0 ? { defaultRate: mass / probability, probability } : [],
  );
}

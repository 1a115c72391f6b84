// Percentiles of the weighted trials, and how far to trust them.
import { type Plan, STRATA } from "./plan.js";

export interface Percentile {
  readonly rate: number;
  readonly standardError: number;
}

/** The trials, worst first. */
export interface Sample {
  readonly rates: Float64Array;
  readonly strata: Uint8Array;
  /** The weight of one trial of each stratum. */
  readonly weights: readonly number[];
}

/** `blocks` are in the order of their numbers. */
export function sampleOf({ edges }: Plan, blocks: readonly Float64Array[]): Sample {
  const all = new Float64Array(blocks.length * STRATA);
  for (const [at, block] of blocks.entries()) all.set(block, at * STRATA);
  const order = Uint32Array.from(all.keys()).sort((a, b) => (all[b] as number) - (all[a] as number) || a - b);
  return {
    rates: Float64Array.from(order, (trial) => all[trial] as number),
    strata: Uint8Array.from(order, (trial) => trial % STRATA),
    weights: edges.slice(1).map((edge, at) => (edge - (edges[at] as number)) / blocks.length),
  };
}

/** The first trial at which the weights add up to more than `tail`. */
function rankOf({ strata, weights }: Sample, tail: number): number {
  let [rank, sum] = [0, 0];
  for (; rank < strata.length - 1; rank++) {
    sum += weights[strata[rank] as number] as number;
    if (sum > tail) break;
  }
  return rank;
}

/** The standard error of the weight of the trials down to `rank`, from each stratum's own scatter. */
function tailError({ strata, weights }: Sample, rank: number): number {
  const blocks = strata.length / STRATA;
  const counts = new Uint32Array(STRATA);
  for (const stratum of strata.subarray(0, rank + 1)) counts[stratum] = (counts[stratum] as number) + 1;
  const variance = weights.reduce((sum, weight, at) => {
    const count = counts[at] as number;
    return sum + (weight ** 2 * count * (blocks - count)) / (blocks - 1);
  }, 0);
  return Math.max(Math.sqrt(variance), weights[strata[rank] as number] as number);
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
export function histogramOf({ rates, strata, weights }: Sample): { defaultRate: number; probability: number }[] {
  const bins = Array.from({ length: 101 }, () => ({ mass: 0, probability: 0 }));
  for (const [trial, rate] of rates.entries()) {
    const bin = bins[Math.round(rate * 100)] as (typeof bins)[number];
    const weight = weights[strata[trial] as number] as number;
    bin.probability += weight;
    bin.mass += weight * rate;
  }
  return bins.flatMap(({ mass, probability }) =>
    probability > 0 ? { defaultRate: mass / probability, probability } : [],
  );
}

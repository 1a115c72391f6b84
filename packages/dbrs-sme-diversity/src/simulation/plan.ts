// Importance sampling on the factors. One direction in their space carries nearly all of the risk. It is cut into
// strata that crowd around the percentiles wanted, and a trial weighs its stratum's true probability. So the plan
// affects only how fast the estimates settle, never where.
import { normalCdf, normalDensity, normalQuantile } from "@clo-ratings/methodology";
import type { Book } from "./book.js";
import { between, placeOf } from "./draws.js";
import { meansOf } from "./thinning.js";

export interface Correlation {
  readonly inter: number;
  readonly intra: number;
}

/** Appendix B's weights on the macro factor, the industry's factor and the obligor's own draw. */
interface Loadings {
  readonly macro: number;
  readonly industry: number;
  readonly own: number;
}

export interface Plan {
  readonly book: Book;
  readonly loadings: Loadings;
  /** A unit vector of stress: the macro factor, then each industry's. */
  readonly direction: readonly number[];
  /** The probabilities of more stress than each stratum's edges, from 0 up to 1. */
  readonly edges: readonly number[];
  /** For each industry with undrawn par, its mean defaults by stress. */
  readonly means: readonly (Float64Array | undefined)[];
  /** The standard deviation of an industry's stress. */
  readonly spread: number;
  readonly seed: number;
}

/** A block holds one trial from each. */
export const STRATA = 32;
/** The share of trials spread as in plain sampling, which bounds every weight. */
const PLAIN_SHARE = 0.15;

/** At these factors: how fast defaults rise with each, and the variance that the obligors' own draws add. */
function slopesAt(book: Book, loadings: Loadings, factors: readonly number[]): { slopes: number[]; noise: number } {
  let noise = 0;
  const rises = book.industries.map(({ outline }, at) => {
    const stress = loadings.macro * (factors[0] ?? 0) + loadings.industry * (factors[at + 1] ?? 0);
    let rise = 0;
    for (const { threshold, share, squares } of outline) {
      const limit = (threshold + stress) / loadings.own;
      const probability = normalCdf(limit);
      rise += (share * normalDensity(limit)) / loadings.own;
      noise += squares * probability * (1 - probability);
    }
    return rise;
  });
  const macro = loadings.macro * rises.reduce((sum, rise) => sum + rise, 0);
  return { slopes: [macro, ...rises.map((rise) => loadings.industry * rise)], noise };
}

/** The steepest way to a stress of `depth` standard deviations, and the share of variance that it explains there. */
function steepest(book: Book, loadings: Loadings, depth: number): { direction: number[]; explained: number } {
  let direction = [1, ...book.industries.map(() => 0)];
  let explained = 0;
  for (let round = 0; round < 6; round++) {
    const factors = direction.map((part) => part * depth);
    const { slopes, noise } = slopesAt(book, loadings, factors);
    const length = Math.hypot(...slopes);
    if (length < 1e-100) break;
    direction = slopes.map((slope) => slope / length);
    explained = length ** 2 / (length ** 2 + noise);
  }
  // Industries also matter through curvature, which the slopes miss.
  return { direction, explained: 0.93 * explained };
}

/** Edges that share the trials equally under a mixture of normals: one around each percentile, and the plain one. */
function edgesOf(depths: readonly number[], explained: number): number[] {
  const spread = Math.min(1, Math.sqrt(2 * (1 - explained)));
  const beyond = (stress: number): number => {
    const near = depths.reduce((sum, depth) => sum + normalCdf((Math.sqrt(explained) * depth - stress) / spread), 0);
    return PLAIN_SHARE * normalCdf(-stress) + ((1 - PLAIN_SHARE) * near) / depths.length;
  };
  const inner = Array.from({ length: STRATA - 1 }, (_, at) => {
    let [low, high] = [-8, 8];
    while (high - low > 1e-4) {
      const middle = (low + high) / 2;
      if (beyond(middle) > (at + 1) / STRATA) low = middle;
      else high = middle;
    }
    return normalCdf(-low);
  });
  return [0, ...inner, 1];
}

/** `tails` are the probabilities with which the wanted default rates are exceeded. */
export function planOf(book: Book, { inter, intra }: Correlation, tails: readonly number[], seed: number): Plan {
  const loadings = { macro: Math.sqrt(inter), industry: Math.sqrt(intra - inter), own: Math.sqrt(1 - intra) };
  const depths = tails.map((tail) => Math.min(6, Math.max(-2, -normalQuantile(tail))));
  const { direction, explained } = steepest(book, loadings, depths.reduce((a, b) => a + b) / depths.length);
  const spread = Math.sqrt(intra);
  const probabilityOf = (draw: number): number => between(book.probabilities, placeOf(draw));
  const means = book.industries.map(({ undrawn }) => undrawn && meansOf(undrawn, spread, loadings.own, probabilityOf));
  return { book, loadings, direction, edges: edgesOf(depths, explained), means, spread, seed };
}

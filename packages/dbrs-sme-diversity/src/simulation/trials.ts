// The trials of Appendix B, a block at a time.
import { normalCdf, normalQuantile, seededNormals, seededUniforms } from "@clo-ratings/methodology";
import { sumOf } from "../workings.js";
import { type Band, exposureAt, type Industry } from "./book.js";
import { between, placeOf } from "./draws.js";
import { type Plan, STRATA } from "./plan.js";
import { placeOfStress } from "./thinning.js";

/** Each trial has the same number of outcomes, one after the other, whose `chances` add up to 1. */
export interface Block {
  readonly rates: number[];
  readonly chances: number[];
}

/** A large obligor in one trial: its chance of default, what it would take with it, and whether its draw says so. */
interface Large {
  readonly chance: number;
  readonly exposure: number;
  readonly defaults: boolean;
}

/**
 * Given the factors, obligors are independent, and none in a band is likelier to default than its ceiling. So the
 * gap to the next one whose own draw is under the ceiling is geometric, and only those obligors need a draw.
 */
function bandDefaults({ book, loadings }: Plan, band: Band, stress: number, uniform: () => number): number {
  const { threshold, first, end } = band;
  const place = Math.ceil(placeOf((threshold + stress) / loadings.own));
  const ceiling = book.probabilities[place] as number;
  const meanGap = 1 / (book.hazards[place] as number);
  let defaults = 0;
  let next = first - Math.log(uniform()) * meanGap;
  while (next < end) {
    const at = Math.floor(next);
    const draw = loadings.own * normalQuantile(ceiling * uniform()) - stress;
    defaults += exposureAt(book, at, draw);
    next = at + 1 - Math.log(uniform()) * meanGap;
  }
  return defaults;
}

function largeOf({ book, loadings }: Plan, { threshold, first }: Band, stress: number, uniform: () => number): Large {
  const chance = normalCdf((threshold + stress) / loadings.own);
  const draw = loadings.own * normalQuantile(chance * uniform()) - stress;
  return { chance, exposure: exposureAt(book, first, draw), defaults: uniform() < chance };
}

/**
 * One large obligor's rare default can set a percentile, and would seldom be drawn. So a trial is split by which of
 * them is the first in the list to default, if any, each with its exact chance. Those after it follow their draws.
 */
function addOutcomes({ rates, chances }: Block, rest: number, large: readonly Large[]): void {
  let noneYet = 1;
  for (const [at, { chance, exposure }] of large.entries()) {
    const later = sumOf(large.slice(at + 1), (other) => (other.defaults ? other.exposure : 0));
    rates.push(Math.min(1, rest + exposure + later));
    chances.push(noneYet * chance);
    noneYet *= 1 - chance;
  }
  rates.push(Math.min(1, rest));
  chances.push(noneYet);
}

/**
 * One trial in each stratum. A block's draws depend on the seed and its number alone, so blocks may run in any
 * order, or on any thread.
 */
export function runBlock(plan: Plan, block: number): Block {
  const { book, loadings, direction, edges, seed } = plan;
  // The factors have streams of their own, so a what-if on some loans meets the same economies.
  const position = seededUniforms(seed, 3 * block);
  const normal = seededNormals(seed, 3 * block + 1);
  const uniform = seededUniforms(seed, 3 * block + 2);
  const outcomes: Block = { rates: [], chances: [] };
  for (let stratum = 0; stratum < STRATA; stratum++) {
    const [from, to] = [edges[stratum] as number, edges[stratum + 1] as number];
    const depth = -normalQuantile(from + (to - from) * position());
    const free = direction.map(normal);
    const shift = depth - free.reduce((sum, factor, at) => sum + factor * (direction[at] as number), 0);
    const factor = (at: number): number => (free[at] as number) + shift * (direction[at] as number);
    const large: Large[] = [];
    let defaults = 0;
    for (let at = 0; at < book.industries.length; at++) {
      const stress = loadings.macro * factor(0) + loadings.industry * factor(at + 1);
      const means = plan.means[at];
      if (means) defaults += between(means, placeOfStress(stress, plan.spread));
      for (const band of (book.industries[at] as Industry).bands) {
        if (band.large) large.push(largeOf(plan, band, stress, uniform));
        else defaults += bandDefaults(plan, band, stress, uniform);
      }
    }
    addOutcomes(outcomes, Math.max(0, defaults), large);
  }
  return outcomes;
}

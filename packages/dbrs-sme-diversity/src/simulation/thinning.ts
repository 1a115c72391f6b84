// A large pool's small obligors matter through their mean defaults given the factors, and a little scatter around it.
// The mean is worked out exactly, from every payment. The scatter comes from a sample of them that has their variance.
import { normalQuantile } from "@clo-ratings/methodology";
import { lifetimePd } from "../pool/curve.js";
import { eachRepayment } from "../pool/schedule.js";
import { EDGE } from "./draws.js";
import type { Ranked } from "./ranking.js";

/** One industry's par that no trial draws, by the draw below which it defaults, in steps up from -`EDGE`. */
export type Undrawn = Float64Array;

/** How many obligors a trial draws in a pool that is thinned. */
export const DRAWN = 2000;
const STEPS = 64;
/** The table of means has this many steps for each standard deviation of stress. */
const STRESS_STEPS = 32;

export function isThinned(obligors: number): boolean {
  return obligors > 2 * DRAWN;
}

/** The share at which the obligors above it, and a sample of that size with the variance of the rest, are `DRAWN`. */
function cutOf(obligors: readonly Ranked[]): number {
  const squares = Float64Array.from(obligors, ({ share }) => share ** 2).sort();
  let [cut, below] = [0, 0];
  for (const [at, square] of squares.entries()) {
    below += square;
    const places = DRAWN - (squares.length - 1 - at);
    if (places > 0 && square * places <= below) cut = below / places;
  }
  return Math.sqrt(cut);
}

/** A repayment is lost if its loan defaults by its date. Each is split between the two nearest steps. */
function addRepayments(undrawn: Undrawn, { loans }: Ranked, weight: number): void {
  for (const { share, schedule, curve } of loans) {
    eachRepayment(schedule, (time, part) => {
      const place = (normalQuantile(lifetimePd(curve, time)) + EDGE) * STEPS;
      if (!(place >= 0)) return;
      const [below, par] = [Math.floor(place), weight * share * part];
      undrawn[below] = (undrawn[below] as number) + par * (below + 1 - place);
      undrawn[below + 1] = (undrawn[below + 1] as number) + par * (place - below);
    });
  }
}

/**
 * Samples the small obligors evenly along their ranking, each in proportion to its squared share, and enlarges those
 * chosen to the cut. `undrawn` holds, by industry, all the small obligors less the enlarged ones.
 */
export function thinned(obligors: readonly Ranked[]): { drawn: Ranked[]; undrawn: Map<number, Undrawn> } {
  const cut = cutOf(obligors);
  const drawn: Ranked[] = [];
  const undrawn = new Map<number, Undrawn>();
  let owed = 0.5;
  for (const obligor of obligors) {
    const { industry, share, loans } = obligor;
    if (share >= cut) {
      drawn.push(obligor);
      continue;
    }
    owed += (share / cut) ** 2;
    const factor = owed >= 1 ? cut / share : 0;
    if (factor > 0) {
      owed--;
      drawn.push({ ...obligor, share: cut, loans: loans.map((loan) => ({ ...loan, share: loan.share * factor })) });
    }
    if (!undrawn.has(industry)) undrawn.set(industry, new Float64Array(2 * EDGE * STEPS + 1));
    addRepayments(undrawn.get(industry) as Undrawn, obligor, 1 - factor);
  }
  return { drawn, undrawn };
}

/** Where an industry's stress falls in a table of means. `spread` is the stress's standard deviation. */
export function placeOfStress(stress: number, spread: number): number {
  return Math.max(0, stress / spread + EDGE) * STRESS_STEPS;
}

/** The mean defaults of undrawn par at each stress. `own` is the weight on an obligor's own draw. */
export function meansOf(
  undrawn: Undrawn,
  spread: number,
  own: number,
  probabilityOf: (draw: number) => number,
): Float64Array {
  const steps = [...undrawn.keys()].filter((step) => undrawn[step] !== 0);
  return Float64Array.from({ length: 2 * EDGE * STRESS_STEPS + 1 }, (_, at) => {
    const stress = (at / STRESS_STEPS - EDGE) * spread;
    let mean = 0;
    for (const step of steps) mean += (undrawn[step] as number) * probabilityOf((step / STEPS - EDGE + stress) / own);
    return mean;
  });
}

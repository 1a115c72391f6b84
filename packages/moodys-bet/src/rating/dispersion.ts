// How far the results behind an expected loss lie apart, and how sure a simulated one is.
import type { Case } from "../model/cases.js";
import type { Worst } from "../model/runs.js";
import type { Model } from "../model.js";
import { sumOf } from "../totals.js";

/** One spike year on one rate curve, with the expected loss on each of its paths. */
export interface Stratum extends Pick<Case, "spikeYear" | "curve"> {
  /** Of each path. */
  readonly weight: number;
  readonly losses: number[];
}

export const meanLoss = ({ losses }: Stratum): number => sumOf(losses, (loss) => loss) / losses.length;

export function strataOf({ cases }: Model, { byCase }: Worst): Stratum[] {
  const strata: Stratum[] = [];
  for (const [at, { spikeYear, curve, weight, path = 1 }] of cases.entries()) {
    if (path === 1) strata.push({ spikeYear, curve, weight, losses: [] });
    strata.at(-1)?.losses.push(byCase[at] ?? 0);
  }
  return strata;
}

export function rangeOf(model: Model, worst: Worst): { min: number; max: number } {
  const losses = strataOf(model, worst).map(meanLoss);
  return { min: Math.min(...losses), max: Math.max(...losses) };
}

function varianceOfPaths(stratum: Stratum): number {
  const { weight, losses } = stratum;
  const mean = meanLoss(stratum);
  return (weight ** 2 * losses.length * sumOf(losses, (loss) => (loss - mean) ** 2)) / (losses.length - 1);
}

/** Undefined where nothing is simulated. */
export function standardErrorOf(model: Model, worst: Worst): number | undefined {
  const trials = model.analysis.options.loanByLoan?.trials;
  if (!trials && !model.simulatesPaths) return undefined;
  const ofTrials = trials
    ? sumOf(worst.points, ({ outcome, loss }) => outcome.probability * (loss - worst.value) ** 2) / trials
    : 0;
  return Math.sqrt(ofTrials + (model.simulatesPaths ? sumOf(strataOf(model, worst), varianceOfPaths) : 0));
}

// The obligors in the order in which the simulation takes them.
import { normalQuantile } from "@clo-ratings/methodology";
import { lifetimePd } from "../pool/curve.js";
import { sumOf } from "../workings.js";
import { EDGE } from "./draws.js";
import type { Exposure } from "./exposures.js";

/** Loans that share one draw. */
export interface Obligor {
  readonly industry: number;
  readonly loans: readonly Exposure[];
}

export interface Ranked extends Obligor {
  readonly threshold: number;
  readonly share: number;
}

/** Those that can default, by industry and then riskiest first. So the order of the tape does not move the result. */
export function ranked(obligors: readonly Obligor[]): Ranked[] {
  const all = obligors.map(({ industry, loans }) => {
    const most = loans.reduce((worst, { curve, schedule }) => Math.max(worst, lifetimePd(curve, schedule.maturity)), 0);
    return { industry, loans, threshold: normalQuantile(most), share: sumOf(loans, ({ share }) => share) };
  });
  return all
    .filter(({ threshold }) => threshold > -EDGE)
    .sort((a, b) => a.industry - b.industry || b.threshold - a.threshold || b.share - a.share);
}

// A stress lowers the ratings on a loan's row, but a grade's factor comes from the options, so it is lowered here.
import { type Holding, type Pool as LoanPool, measuresOf, moodysIndustryOf } from "@clo-ratings/core-portfolio";
import { interpolate, LEVELS } from "@clo-ratings/tables-moodys";
import type { Analysis } from "../workings.js";

export interface Downgraded {
  readonly loans: LoanPool | undefined;
  /** What that adds to the WARF. */
  readonly added: number;
}

export function withGradesDowngraded(loans: LoanPool | undefined, analysis: Analysis): Downgraded {
  const { deal, tables, lowered } = analysis;
  if (!loans || !lowered) return { loans, added: 0 };
  const factors = LEVELS.map((level) => tables.ratingFactors.data[level]);
  const places = factors.map((_, place) => place);
  const lower = (holding: Holding): Holding => {
    const { loan, credit, instrumentNotch } = holding;
    const hit =
      credit.source === "grade" && moodysIndustryOf(loan.industry, deal.assetClass)?.name === lowered.industry;
    if (!hit) return holding;
    // Factors are linear between notches, as in the mapping. A downgrade stops at Caa3.
    const place = Math.min(LEVELS.length - 1, interpolate(factors, places, credit.factor) + lowered.notches);
    const factor = Math.max(credit.factor, interpolate(places, factors, place));
    const notch = Math.min(LEVELS.length, credit.notch + lowered.notches);
    const own = instrumentNotch === credit.notch ? notch : instrumentNotch;
    return { ...holding, credit: { ...credit, factor, notch }, instrumentNotch: own };
  };
  const after = { ...loans, performing: loans.performing.map(lower) };
  return { loans: after, added: (measuresOf(after).warf ?? 0) - (measuresOf(loans).warf ?? 0) };
}

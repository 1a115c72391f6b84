import type { Deal } from "../schema/deal.js";

/** What a summary says of loans in trouble, as amounts. All are nil for a deal with a tape. */
export interface SummaryState {
  readonly defaultedPar: number;
  /** The defaulted loans, each at the lower of its recovery rate and its price. */
  readonly carried: number;
  readonly haircut: number;
}

export function summaryState(summary: Deal["portfolio"]["summary"]): SummaryState {
  const { par = 0, defaulted = [], caaHaircut = 0 } = summary ?? {};
  return {
    defaultedPar: defaulted.reduce((sum, loan) => sum + loan.par, 0),
    carried: defaulted.reduce((sum, loan) => sum + loan.par * Math.min(loan.recovery, loan.price ?? 1), 0),
    haircut: caaHaircut < 1 ? caaHaircut * par : caaHaircut,
  };
}

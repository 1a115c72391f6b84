// A deal's loans, measured on the deal's own terms.
import {
  type Haircuts,
  type HaircutTerms,
  type Loan,
  ocHaircuts,
  type Pool,
  type PoolOptions,
  resolvePool,
} from "@clo-ratings/core-portfolio";
import { forwardRate } from "@clo-ratings/waterfall";
import type { Deal } from "../schema/deal.js";

/** What a methodology may choose about how loans are rated. */
export type RatingRules = Pick<PoolOptions, "unrated" | "plainRatings" | "factorsByGrade" | "pds" | "tables">;

export function indexOf({ rates, dates }: Deal): number {
  return forwardRate(rates.forward, dates.asOf);
}

/** Undefined for a deal that has only a summary. */
export function poolOfDeal(deal: Deal, rules: RatingRules = {}): Pool | undefined {
  const { portfolio, dates, currency, assetClass } = deal;
  const { loans, fxRates } = portfolio;
  return (
    loans && resolvePool(loans, { ...rules, asOf: dates.asOf, currency, fxRates, assetClass, index: indexOf(deal) })
  );
}

export function haircutTermsOf({ covenants, portfolio }: Deal): HaircutTerms {
  const { maxCaa, caaBy, loanDiscount, bondDiscount } = covenants;
  return { caaLimit: maxCaa, caaBy, loanDiscount, bondDiscount, principalCash: portfolio.principalCash };
}

/** What the deal's OC tests take off performing par. */
export function haircutsOf(deal: Deal, pool: Pool): Haircuts {
  return ocHaircuts(pool, haircutTermsOf(deal));
}

/** The performing loans as the CRE measures take them, each with its own rate to the pool's currency. */
export function creLoansOf({ performing }: Pool): Loan[] {
  return performing.map(({ loan, funded }) => ({ ...loan, fx_rate: loan.par > 0 ? funded / loan.par : 1 }));
}

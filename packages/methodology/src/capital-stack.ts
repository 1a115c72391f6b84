import { ranksOf } from "@clo-ratings/waterfall";
import type { Deal } from "./deal/deal.js";
import { modelledPar } from "./pool/par.js";

/** Performing par and principal cash, or the target par while the deal ramps up. */
export function collateralPar(deal: Deal): number {
  const { summary, loans = [] } = deal.portfolio;
  const performing = summary?.par ?? loans.reduce((sum, loan) => sum + (loan.defaulted ? 0 : loan.par), 0);
  const { par, principalCash } = modelledPar(deal, performing);
  return par + principalCash;
}

/** By note, the share of `collateral` that ranks below its whole rank. */
export function subordinations(deal: Deal, collateral: number = collateralPar(deal)): Map<string, number> {
  const shares = new Map<string, number>();
  let debt = 0;
  for (const rank of collateral > 0 ? ranksOf(deal.tranches) : []) {
    for (const note of rank) debt += note.balance;
    for (const note of rank) shares.set(note.name, (collateral - debt) / collateral);
  }
  return shares;
}

import { notchOf, totalPar } from "@clo-ratings/core-portfolio";
import { ranksOf } from "@clo-ratings/waterfall";
import { poolOfDeal } from "./compliance/index.js";
import type { Deal } from "./deal/deal.js";
import { formatValue } from "./format.js";
import { rampedPar } from "./pool/par.js";
import type { Warning } from "./result.js";

/** Performing par and principal cash, with notes taken as drawn; or the target less defaults while the deal ramps up. */
export function collateralPar(deal: Deal): number {
  const { summary, principalCash = 0 } = deal.portfolio;
  const drawn = deal.tranches.reduce((sum, note) => sum + (note.revolving ? 0 : (note.undrawn ?? 0)), 0);
  const { performing = [], defaulted = [] } = poolOfDeal(deal) ?? {};
  return rampedPar(deal, totalPar(defaulted)) ?? (summary?.par ?? totalPar(performing)) + principalCash + drawn;
}

/** Notes far from the pool in size are more often a slip of units than a real deal. */
export function sizeWarnings({ tranches }: Deal, collateral: number): Warning[] {
  const stack = tranches.reduce((sum, { balance }) => sum + balance, 0);
  // A stack with its equity is the whole of it, so one class that is a digit short shows.
  const least = tranches.some(({ equity }) => equity) ? 0.75 : 0.25;
  if (stack < collateral * 2 && stack > collateral * least) return [];
  const sizes = `The tranches add up to ${formatValue(stack, "amount")} and the collateral to ${formatValue(collateral, "amount")}.`;
  return [
    {
      code: "stack-against-pool",
      message: `${sizes} Check each balance, that all are listed, and that both are in currency units.`,
    },
  ];
}

/** The list's order is the order of payment, so a class in the wrong place gets another's rating. */
export function orderWarnings({ tranches }: Deal): Warning[] {
  const ranks = ranksOf(tranches);
  const pairs = ranks.flatMap((rank, at) =>
    rank.flatMap((senior) => (ranks[at + 1] ?? []).map((junior) => ({ senior, junior }))),
  );
  return pairs.flatMap(({ senior, junior }) => {
    const [above, below] = [notchOf(senior.target), notchOf(junior.target)];
    const targeted = above !== undefined && below !== undefined;
    if (targeted ? below >= above : !(senior.spread && junior.spread && junior.spread < senior.spread)) return [];
    const sign = targeted ? "a better target" : "a lower spread";
    const message = `${junior.name} ranks below ${senior.name}, yet has ${sign}. List the tranches with the most senior first.`;
    return [{ code: "tranche-order", message }];
  });
}

/** By note, the share of `collateral` that ranks below its whole rank. */
export function subordinations(deal: Deal, collateral: number): Map<string, number> {
  const shares = new Map<string, number>();
  let debt = 0;
  for (const rank of collateral > 0 ? ranksOf(deal.tranches) : []) {
    for (const note of rank) debt += note.balance;
    for (const note of rank) shares.set(note.name, (collateral - debt) / collateral);
  }
  return shares;
}

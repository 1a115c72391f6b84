import { notchOf, totalPar } from "@clo-ratings/core-portfolio";
import { claimOf, ranksOf, type Tranche } from "@clo-ratings/waterfall";
import { formatValue } from "./format-value.js";
import { poolOfDeal } from "./pool/loans.js";
import { parInHand, rampedPar, undrawnOf } from "./pool/par.js";
import { summaryState } from "./pool/summary.js";
import type { Deal } from "./schema/deal.js";
import type { Warning } from "./workings.js";

/** Performing par and principal cash, with notes taken as drawn; or the target less defaults while the deal ramps up. */
export function collateralPar(deal: Deal): number {
  const { summary } = deal.portfolio;
  const drawn = undrawnOf(deal);
  const { performing = [], defaulted = [] } = poolOfDeal(deal) ?? {};
  const unfunded = performing.reduce((sum, { par, funded }) => sum + par - funded, 0);
  const { par, principalCash } = parInHand(deal, summary?.par ?? totalPar(performing), unfunded);
  return rampedPar(deal, summaryState(summary).defaultedPar + totalPar(defaulted)) ?? par + principalCash + drawn;
}

/** Notes far from the pool in size are more often a slip of units than a real deal. */
export function sizeWarnings({ tranches }: Deal, collateral: number): Warning[] {
  const stack = tranches.reduce((sum, { balance }) => sum + balance, 0);
  // A stack with its equity is the whole of it, so one class that is a digit short shows.
  const least = tranches.some(({ equity }) => equity) ? 0.75 : 0.25;
  // The equity keeps its balance while a seasoned pool repays.
  const most = tranches.some(({ balance, notional }) => balance === 0 && notional === undefined)
    ? tranches.reduce((sum, note) => sum + (note.equity ? 0 : note.balance), 0)
    : stack;
  if (most < collateral * 2 && stack > collateral * least) return [];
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
  const ranks = ranksOf(tranches)
    .map((rank) => rank.filter(({ balance }) => balance > 0))
    .filter((rank) => rank.length > 0);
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

/** By note that `counts`, the share of `collateral` that ranks below all that such notes are owed, down to its rank. */
export function subordinations(
  deal: Deal,
  collateral: number,
  counts: (note: Tranche) => boolean,
): Map<string, number> {
  const shares = new Map<string, number>();
  let debt = 0;
  for (const rank of collateral > 0 ? ranksOf(deal.tranches) : []) {
    const counted = rank.filter(counts);
    for (const note of counted) debt += claimOf(note);
    for (const note of counted) shares.set(note.name, (collateral - debt) / collateral);
  }
  return shares;
}

// Loans that outlive the notes. The text is silent, so they are sold as Moody's sells them.
import { longDated, totalPar } from "@clo-ratings/core-portfolio";
import type { Assumption, Deal, ModelledPool } from "@clo-ratings/deal";
import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import type { Options } from "./options.js";

/** A tape's own long-dated loans, apart from any that the even profile adds. */
function heldBy({ loans, pools: [first] }: ModelledPool, maturity: string): { held: number; heldValue: number } {
  if (!loans) return { held: first.longDatedShare ?? 0, heldValue: first.longDatedValue ?? 0 };
  const late = longDated(loans, maturity);
  const worth = late.reduce((sum, { par, value }) => sum + par * value, 0);
  return { held: totalPar(late) / totalPar(loans.performing), heldValue: worth / (totalPar(late) || 1) };
}

/** A manager may leave the covenant's basket as it stands, or fill all of it with loans of any maturity. */
export function withLongDatedBasket<P extends ModelledPool>(
  pool: P,
  { covenants, dates }: Deal,
  { tables }: Options,
): P {
  const { maxLongDated: limit = 0 } = pool.reinvesting ? covenants : {};
  const { held, heldValue } = heldBy(pool, dates.maturity);
  const bought = liquidationValueOf("loan", Number.POSITIVE_INFINITY, tables.liquidationValues);
  // Were a loan in the basket to keep a higher value, buying it would raise a rating.
  const kept = heldValue <= bought ? held : Math.max(0, held - limit);
  const share = Math.max(limit, held);
  if (kept === share) return pool;
  const filled = (one: Pool): Pool => {
    return { ...one, longDatedShare: share, longDatedValue: (kept * heldValue + (share - kept) * bought) / share };
  };
  const source = "covenants.maxLongDated, run full and as it stands; the worse value counts";
  const basket: Assumption = { name: "Long-dated basket", value: limit, unit: "rate", basis: "user", source };
  return { ...pool, pools: [...pool.pools, ...pool.pools.map(filled)], assumptions: [...pool.assumptions, basket] };
}

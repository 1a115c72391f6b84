// Loans that outlive the notes. The text is silent, so they are sold as Moody's sells them.
import type { Assumption, Deal, ModelledPool } from "@clo-ratings/methodology";
import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import type { Options } from "./options.js";

/** A manager may leave the covenant's basket as it stands, or fill all of it with loans of any maturity. */
export function withLongDatedBasket<P extends ModelledPool>(pool: P, { covenants }: Deal, { tables }: Options): P {
  const { maxLongDated: limit = 0 } = pool.reinvesting ? covenants : {};
  const { longDatedShare: held = 0, longDatedValue: heldValue = 0 } = pool.pools[0];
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

// Loans that outlive the notes. The text is silent, so they are sold as Moody's sells them.
import type { Assumption, Deal, ModelledPool } from "@clo-ratings/methodology";
import { liquidationValueOf } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import type { Options } from "./options.js";

/** A manager may fill what is left of the covenant's basket, with loans of any maturity. */
export function withLongDatedBasket<P extends ModelledPool>(pool: P, { covenants }: Deal, { tables }: Options): P {
  const { maxLongDated: limit = 0 } = pool.reinvesting ? covenants : {};
  const { longDatedShare: held = 0, longDatedValue: heldValue = 0 } = pool.pools[0];
  if (limit <= held) return pool;
  const bought = liquidationValueOf("loan", Number.POSITIVE_INFINITY, tables.liquidationValues);
  const filled = (one: Pool): Pool => {
    return { ...one, longDatedShare: limit, longDatedValue: (held * heldValue + (limit - held) * bought) / limit };
  };
  const source = "covenants.maxLongDated, taken as full";
  const basket: Assumption = { name: "Long-dated basket", value: limit, unit: "rate", basis: "user", source };
  return { ...pool, pools: pool.pools.map(filled), assumptions: [...pool.assumptions, basket] };
}

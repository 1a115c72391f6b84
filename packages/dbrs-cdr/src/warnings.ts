// Where the text says that the agency may add stresses of its own, and where an option found nothing to act on.
import { type Deal, formatValue, type ModelledPool, type Warning } from "@clo-ratings/methodology";
import { leastDiversity } from "@clo-ratings/tables-morningstar";
import type { Options } from "./options.js";

/** The bucket for which the text's sample calculation adds 5%. */
const OUTSIZED_CURRENT_PAY = 0.075;

export function poolWarnings(
  deal: Deal,
  pool: ModelledPool<"diversity">,
  options: Options,
  unitranche: number,
): Warning[] {
  const { maxCcc = 0, maxCaa = 0, maxCurrentPay = 0 } = pool.reinvesting ? deal.covenants : {};
  const least = options.tables.leastDiversity ?? leastDiversity.data;
  const held = pool.measures?.ccc ?? 0;
  const ccc = Math.max(held, maxCcc, maxCaa);
  const percent = (share: number): string => formatValue(share, "rate");
  const checks: [code: string, applies: boolean, message: string][] = [
    [
      "low-diversity",
      pool.diversity < least,
      `The diversity score of ${pool.diversity} is under ${least}, where Morningstar may add stresses that it does not publish, so these ratings may be high. Allow for them with additionalAdjustment.`,
    ],
    [
      "unusual-ccc",
      ccc > options.unusualCccShare,
      `${percent(ccc)} of par ${ccc === held ? "is" : "may be"} rated CCC+ or lower, against a usual ${percent(options.unusualCccShare)}. Morningstar may raise its target CDRs for that; allow for it with additionalAdjustment.`,
    ],
    [
      "outsized-current-pay",
      maxCurrentPay >= OUTSIZED_CURRENT_PAY && options.additionalAdjustment === undefined,
      `The current-pay bucket is ${percent(maxCurrentPay)}. For one of 7.5% Morningstar's sample calculation sets additionalAdjustment to 105%.`,
    ],
    [
      "no-unitranche",
      options.unitrancheAsSecondLien === true && unitranche === 0,
      "unitrancheAsSecondLien is true, but no first-lien loan is flagged unitranche. Add a unitranche column, or give the option as a share of par.",
    ],
    [
      "unused-table",
      options.tables.ratingFactors !== undefined && !pool.loans,
      "tables.ratingFactors is not used, since the deal gives a WARF and no loans.",
    ],
  ];
  return checks.filter(([, applies]) => applies).map(([code, , message]) => ({ code, message }));
}

// Where the text says that the agency may add stresses of its own, and where an option found nothing to act on.
import { type Holding, notchOf, SCALES, totalPar } from "@clo-ratings/core-portfolio";
import { type Deal, formatValue, type ModelledPool, type Warning } from "@clo-ratings/deal";
import { RATINGS } from "@clo-ratings/tables-moodys";
import { leastDiversity } from "@clo-ratings/tables-morningstar";
import type { Options } from "./options.js";

/** The bucket for which the text's sample calculation adds 5%. */
const OUTSIZED_CURRENT_PAY = 0.075;

const CCC_PLUS = 17;

/** By any agency: the WARF reads only one rating of each loan. */
function isCcc({ credit, loan }: Holding): boolean {
  const others = [loan.sp_rating, loan.fitch_rating, loan.dbrs_rating].map((rating) => notchOf(rating) ?? 0);
  return Math.max(credit.notch, ...others) >= CCC_PLUS;
}

const isBelowTable1 = ({ lien, loan }: Holding): boolean =>
  lien === "subordinated" || loan.asset_type === "structured finance";

export function poolWarnings(
  deal: Deal,
  pool: ModelledPool<"diversity">,
  options: Options,
  unitranche: number,
): Warning[] {
  const { maxCcc = 0, maxCaa = 0, maxCurrentPay = 0 } = pool.reinvesting ? deal.covenants : {};
  const least = options.tables.leastDiversity ?? leastDiversity.data;
  const { performing = [], settings } = pool.loans ?? {};
  const shareOf = (test: (holding: Holding) => boolean): number =>
    totalPar(performing.filter(test)) / (totalPar(performing) || 1);
  const [held, junior] = [shareOf(isCcc), shareOf(isBelowTable1)];
  const factors = RATINGS.map((rating) => settings?.tables.ratingFactors[rating] ?? 0);
  const misplaced = factors.findIndex((factor, at) => factor < (factors[at - 1] ?? 0));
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
      `${percent(ccc)} of par ${ccc === held ? "is" : "may be"} rated CCC+ or lower, over the ${percent(options.unusualCccShare)} of the option unusualCccShare. Morningstar sets no limit, but may raise its target CDRs for an unusual share; allow for it with additionalAdjustment.`,
    ],
    [
      "outsized-current-pay",
      maxCurrentPay >= OUTSIZED_CURRENT_PAY && options.additionalAdjustment === undefined,
      `The current-pay bucket is ${percent(maxCurrentPay)}. For one of 7.5% Morningstar's sample calculation sets additionalAdjustment to 105%.`,
    ],
    [
      "below-second-lien",
      junior > 0,
      `${percent(junior)} of par is subordinated or structured finance. Table 1 has no rate for it, and the second-lien rate that is used may be high. Allow for it under tables.recoveries.`,
    ],
    [
      "table-out-of-order",
      misplaced >= 0,
      `${SCALES.sp[misplaced]} has a lower rating factor than the rating above it, so a worse pool can rate better. Check tables.ratingFactors.`,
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

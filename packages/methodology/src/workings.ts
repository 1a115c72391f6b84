// A rating as formulas, for the workbook in which a validator rebuilds it.
import { type Deal, onMatrixCase, withOwnTargets } from "@clo-ratings/deal";
import type { Workings } from "@clo-ratings/formulas";
import { extended } from "@clo-ratings/waterfall";
import type { Methodology, RateContext } from "./contract.js";
import { optionsOf } from "./rate-deal.js";

/** For a deal that the methodology rates. Undefined if it gives none. */
export function workingsOf(
  methodology: Methodology,
  written: Deal,
  context: Pick<RateContext, "cache"> = {},
): Workings | undefined {
  const deal = extended(withOwnTargets(onMatrixCase(written), methodology));
  return methodology.workings?.(deal, optionsOf(methodology, deal), context);
}

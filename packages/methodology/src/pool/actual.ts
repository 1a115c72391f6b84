import type { Deal } from "../deal/deal.js";
import type { Figures } from "./figures.js";

/** The pool as it stands, whether the deal gives it as a summary or as loans. */
export interface ActualPool extends Figures {
  readonly par: number;
  readonly fixedRate: number;
}

export function actualPool(deal: Deal): ActualPool | undefined {
  return deal.portfolio.summary;
}

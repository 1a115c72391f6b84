import type { AssetClass } from "@clo-ratings/core-portfolio";
import type { Deal, Refusal } from "@clo-ratings/deal";
import type { Applicability } from "@clo-ratings/methodology";
import type { Options } from "./options.js";

export const NO_SP_DATA: Refusal = {
  status: "missing-data",
  reason: "It needs S&P's ratings: add sp_rating to the tape, or set fromMoodys: true to derive them from Moody's.",
};

export function outsideScope(assetClass: AssetClass | undefined): Refusal | undefined {
  if (assetClass === undefined || assetClass === "corporate") return undefined;
  const loans = assetClass === "cre" ? "property loans" : "SME loans";
  return { status: "not-applicable", reason: `It rates corporate loans, not ${loans}.` };
}

/** Whether the loans or the options hold anything of S&P's, or the user has asked to go on without. */
export function hasSpData(loans: readonly object[], options: Options): boolean {
  const isAsked = options.fromMoodys || (options.spwarf ?? options.sdr ?? options.monitor) !== undefined;
  const hasColumn = (loan: object): boolean =>
    Object.entries(loan).some(([name, value]) => name.startsWith("sp_") && value !== undefined);
  return isAsked || loans.some(hasColumn);
}

/** Ratings derived for a whole pool lie far below S&P's own, so a tape is rated on them only when the user asks. */
export function applies({ assetClass, portfolio: { loans } }: Deal, options: Options): Applicability {
  return outsideScope(assetClass) ?? (!loans || hasSpData(loans, options) ? { status: "applies" } : NO_SP_DATA);
}

// Each loan's S&P rating, and where it comes from.
import { type Lien, notchOf, type RatingSource } from "@clo-ratings/core-portfolio";
import { RATINGS } from "@clo-ratings/tables-sp";
import type { SpHolding, SpLoan } from "./found.js";

export const SOURCES = ["issuer rating", "credit estimate", "issue rating", "Moody's rating", "none"] as const;

export type Source = (typeof SOURCES)[number];

export interface Rated {
  readonly source: Source;
  /** AAA is 1. Past `LOWEST`, the loan does not perform. */
  readonly notch: number;
}

/** CCC-. */
export const LOWEST: number = RATINGS.length;

const BAA3 = 10;

/** An estimate or a model's figure is not a rating by Moody's. */
const BY_MOODYS: readonly RatingSource[] = [
  "trustee",
  "cfr",
  "senior unsecured",
  "senior secured",
  "dip",
  "structured finance",
];

/** Only a rating of CC or lower marks a default, so no notching moves a loan across that line. */
const moved = (notch: number, by: number): number =>
  notch > LOWEST ? notch : Math.min(LOWEST, Math.max(1, notch + by));

/** Debt of no known lien is read as secured, which gives its obligor the lower rating. */
const fromIssue = (lien: Lien | undefined): number =>
  lien === "subordinated" ? -1 : lien === "senior unsecured" ? 0 : 1;

/** These are rated on their own terms, which say nothing of the obligor's other debt. */
const standsApart = ({ dip, asset_type }: SpLoan): boolean => dip === true || asset_type === "structured finance";

function onRow(loan: SpLoan): Rated | undefined {
  const watch = loan.sp_watch === "down" ? 1 : loan.sp_watch === "up" ? -1 : 0;
  const rated = (source: Source, rating: string | undefined, by: number): Rated | undefined => {
    const notch = notchOf(rating);
    return notch === undefined ? undefined : { source, notch: moved(notch, by) };
  };
  const issue = rated("issue rating", loan.sp_issue_rating, watch + fromIssue(loan.lien));
  if (issue && standsApart(loan)) return issue;
  return rated("issuer rating", loan.sp_rating, watch) ?? rated("credit estimate", loan.sp_credit_estimate, 0) ?? issue;
}

/** The better source, and of two alike the lower rating. */
function outranks(one: Rated, other: Rated | undefined): boolean {
  return !other || (SOURCES.indexOf(other.source) - SOURCES.indexOf(one.source) || one.notch - other.notch) > 0;
}

/** An affiliate's rating is not a borrower's own. */
const borrowerOf = ({ loan, obligor }: SpHolding): string => loan.obligor?.trim().toLowerCase() ?? obligor;

/** A row with no issuer rating takes the one on its borrower's other rows. */
export function ratingsOf(holdings: readonly SpHolding[]): (holding: SpHolding) => Rated {
  const byBorrower = new Map<string, Rated>();
  for (const holding of holdings) {
    const own = standsApart(holding.loan) ? undefined : onRow(holding.loan);
    if (own && outranks(own, byBorrower.get(borrowerOf(holding)))) byBorrower.set(borrowerOf(holding), own);
  }
  return (holding) => {
    const own = onRow(holding.loan);
    const shared = standsApart(holding.loan) ? undefined : byBorrower.get(borrowerOf(holding));
    const rated = own && own.source === (shared ?? own).source ? own : shared;
    if (rated) return rated;
    const { source, notch } = holding.credit;
    if (!BY_MOODYS.includes(source)) return { source: "none", notch: LOWEST };
    return { source: "Moody's rating", notch: moved(Math.min(LOWEST, notch), notch <= BAA3 ? 1 : 2) };
  };
}

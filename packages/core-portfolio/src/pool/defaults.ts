// Which loans count as defaulted: Moody's section 4.2.3.
import { NOTCH, notchOf, ratingAt } from "../ratings.js";
import { otherAgencyNotch } from "./credit.js";
import type { Holding } from "./types.js";

/** The point from which DBRS's SME text counts a delinquent loan as defaulted. */
const MAX_DAYS_PAST_DUE = 60;

/** Section 4.2.3.2. */
function keepsCurrentPay({ instrumentNotch: notch, loan: { price = 0 } }: Holding): boolean {
  return notch <= NOTCH.B3 || (notch <= NOTCH.Caa1 && price >= 0.8) || (notch <= NOTCH.Caa2 && price >= 0.85);
}

function ratedAsDefaulted({ loan, credit }: Holding, ratedByMoodys: boolean): string | undefined {
  // A DIP loan's obligor is bankrupt by definition, so only the facility's own rating counts.
  const own = credit.source === "dip" || !ratedByMoodys ? notchOf(loan.facility_rating) : credit.notch;
  const reported = credit.source === "trustee" && loan.watch !== "down" ? loan.default_probability_rating : undefined;
  const notch = Math.max(own ?? 0, notchOf(reported) ?? 0);
  if (notch >= NOTCH.Ca) return `rated ${ratingAt(notch)}`;
  if (ratedByMoodys) return undefined;
  const other = otherAgencyNotch(loan) ?? 0;
  if (other >= NOTCH.Ca) return `rated ${ratingAt(other, "sp")}`;
  return loan.pd === 1 ? "a default probability of 100%" : undefined;
}

/** Why a loan counts as defaulted; undefined if it performs. */
export function defaultReasonOf(holding: Holding, ratedByMoodys: boolean): string | undefined {
  const { defaulted, default_date, days_past_due = 0, current_pay } = holding.loan;
  if (defaulted) return "flagged";
  if (days_past_due > MAX_DAYS_PAST_DUE) return `${days_past_due} days past due`;
  if (current_pay) return keepsCurrentPay(holding) ? undefined : "current pay, but rated or priced too low";
  if (default_date) return "flagged";
  return ratedAsDefaulted(holding, ratedByMoodys);
}

/** The lower of the recovery rate and the price (section 4.2.3.1). */
export function carryingRateOf({ recovery, loan }: Holding): number {
  return Math.min(recovery.rate, loan.price ?? 1);
}

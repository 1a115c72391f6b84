// Which loans count as defaulted: Moody's section 4.2.3.
import type { AssetClass, Lien, Loan } from "../loan.js";
import { NOTCH, notchOf, ratingAt } from "../ratings.js";
import { otherAgencyNotch } from "./credit.js";
import { foldName } from "./obligors.js";
import type { DefaultedHolding, Holding } from "./types.js";

/** A corporate loan defaults on a missed payment (section 4.2.3.1). The 60 days are from DBRS's SME text. */
const MAX_DAYS_PAST_DUE: Readonly<Record<AssetClass, number>> = { corporate: 0, sme: 60, cre: 60 };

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
export function defaultReasonOf(holding: Holding, ratedByMoodys: boolean, assetClass: AssetClass): string | undefined {
  const { defaulted, default_date, days_past_due = 0, current_pay } = holding.loan;
  if (defaulted) return "flagged";
  if (days_past_due > MAX_DAYS_PAST_DUE[assetClass])
    return `${days_past_due} ${days_past_due === 1 ? "day" : "days"} past due`;
  if (current_pay) return keepsCurrentPay(holding) ? undefined : "current pay, but rated or priced too low";
  if (default_date) return "flagged";
  return ratedAsDefaulted(holding, ratedByMoodys);
}

const SENIORITY: Readonly<Record<Lien, number>> = {
  "first lien": 0,
  "other secured": 0,
  "first lien last out": 1,
  "second lien": 2,
  "senior unsecured": 3,
  subordinated: 4,
};

/** An affiliate's default is not a borrower's own. Undefined for debt that outlives its borrower's default by design. */
function borrowerOf({ obligor, id, dip, current_pay, asset_type }: Loan): string | undefined {
  if (dip || current_pay || asset_type === "structured finance") return undefined;
  return obligor ? foldName(obligor) : id && `\0${id}`;
}

/** For each loan, the most senior debt on which its borrower is known to have missed a payment, if any. */
export function missedBy(defaulted: readonly Holding[]): (holding: Holding) => number | undefined {
  const ranks = new Map<string | undefined, number>();
  for (const { loan, lien } of defaulted) {
    const missed = loan.defaulted || loan.default_date || (loan.days_past_due ?? 0) > MAX_DAYS_PAST_DUE.corporate;
    const borrower = missed && borrowerOf(loan);
    if (borrower) ranks.set(borrower, Math.min(SENIORITY[lien], ranks.get(borrower) ?? SENIORITY[lien]));
  }
  return ({ loan }) => (ranks.size > 0 ? ranks.get(borrowerOf(loan)) : undefined);
}

/** Section 4.2.3.1: a default spreads to debt that ranks equally or lower, unless the tape says that it has not. */
export function crossDefaulted(performing: readonly Holding[], defaulted: readonly Holding[]): Holding[] {
  const missed = missedBy(defaulted);
  return performing.filter(
    (holding) => holding.loan.defaulted !== false && (missed(holding) ?? Infinity) <= SENIORITY[holding.lien],
  );
}

/** Nobody lends more to an obligor in default, so only what was funded is at stake. */
export function inDefault(holding: Holding, reason: string): DefaultedHolding {
  return { ...holding, par: holding.funded, reason, carryingRate: carryingRateOf(holding) };
}

/** The lower of the recovery rate and the price (section 4.2.3.1). */
export function carryingRateOf({ recovery, loan }: Holding): number {
  return Math.min(recovery.rate, loan.price ?? 1);
}

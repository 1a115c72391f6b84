// Moody's Default Probability Rating and its factor: section 2.2.1 and Appendices 12, 15 and 18.
import { factorOfDefaultRate, idealisedSeverity, RATINGS, type Rating } from "@clo-ratings/tables-moodys";
import type { Loan } from "../loan.js";
import { NOTCH, notchOf, ratingAt, type Watch } from "../ratings.js";
import { dayOf, monthsFrom } from "./days.js";
import type { ObligorRatings, Rated } from "./obligors.js";
import { memoised } from "./total.js";
import type { Credit, RatingSource, Settings } from "./types.js";

const reviewOf = (watch: Watch | undefined): number => (watch === "down" ? 1 : watch === "up" ? -1 : 0);

export function creditAt(source: RatingSource, notch: number, { tables }: Settings, review = 0): Credit {
  const held = Math.min(Math.max(notch, 1), NOTCH.C);
  return { source, notch: held, factor: tables.ratingFactors[ratingAt(held + review) as Rating] };
}

/** A factor alone never marks a loan as defaulted, so its rating stops at Caa3. */
export function creditOfFactor(source: RatingSource, factor: number, { tables }: Settings): Credit {
  const gaps = RATINGS.slice(0, NOTCH.Caa3).map((rating) => Math.abs(tables.ratingFactors[rating] - factor));
  return { source, notch: gaps.lastIndexOf(Math.min(...gaps)) + 1, factor };
}

/** The notch of an estimate made on `date`, after Exhibit 2. Age alone never takes it below Caa3. */
export function aged(notch: number, date: string | undefined, { asOf, tables }: Settings): number {
  if (!date) return notch;
  const { steps, expired } = tables.creditEstimateAgeing;
  const step = steps.find(({ upToMonths }) => dayOf(asOf) <= monthsFrom(date, upToMonths));
  const floor = notchOf(expired) as number;
  return Math.max(notch, step ? Math.min(notch + step.notchesDown, floor) : floor);
}

/** The lowest of the other agencies' ratings. */
export function otherAgencyNotch({ sp_rating, fitch_rating, dbrs_rating }: Loan): number | undefined {
  return Math.max(notchOf(sp_rating) ?? 0, notchOf(fitch_rating) ?? 0, notchOf(dbrs_rating) ?? 0) || undefined;
}

/** Formula 15-1. */
function asStructured(credit: Credit, { recovery = 0 }: Loan, { tables }: Settings): Credit {
  const factor = (credit.factor * idealisedSeverity.data) / (1 - recovery);
  return { ...credit, factor: Math.min(factor, tables.ratingFactors.Ca) };
}

/** A review moves a structured finance rating by two notches, unless the trustee has applied it. */
function structuredCredit(loan: Loan, settings: Settings): Credit | undefined {
  const own = loan.facility_rating ?? loan.cfr;
  const notch = notchOf(own ?? loan.default_probability_rating);
  if (notch === undefined) return undefined;
  const review = own ? 2 * reviewOf(loan.watch) : 0;
  return asStructured(creditAt("structured finance", notch, settings, review), loan, settings);
}

/** The row's own, or else that of the obligor's other rows, which comes before anything notched from its debt. */
function reportedOn({ default_probability_rating, watch }: Loan, ratings: ObligorRatings): Rated | undefined {
  const notch = notchOf(default_probability_rating);
  if (notch !== undefined) return { notch, watch };
  return ratings.cfr ? undefined : ratings.reported;
}

/** Section 4.1.3: one notch below the facility. */
function dipCredit(loan: Loan, settings: Settings): Credit | undefined {
  const rated = notchOf(loan.facility_rating);
  if (rated !== undefined) return creditAt("dip", rated + 1, settings, reviewOf(loan.watch));
  const estimate = notchOf(loan.credit_estimate);
  return (estimate && creditAt("dip", aged(estimate + 1, loan.credit_estimate_date, settings), settings)) || undefined;
}

/** Appendix 12, steps a to c. */
function ratedCredit({ cfr, unsecured, secured, secondLien }: ObligorRatings, settings: Settings): Credit | undefined {
  if (cfr) return creditAt("cfr", cfr.notch, settings, reviewOf(cfr.watch));
  if (unsecured) return creditAt("senior unsecured", unsecured.notch, settings, reviewOf(unsecured.watch));
  if (secured) return creditAt("senior secured", secured.notch + 1, settings, reviewOf(secured.watch));
  if (!secondLien) return undefined;
  // A second lien is senior secured debt too, but is rated below its obligor, so the notch never makes it a default.
  const notch = secondLien.notch + Number(secondLien.notch < NOTCH.Caa3);
  return creditAt("senior secured", notch, settings, reviewOf(secondLien.watch));
}

/** What Moody's own ratings and estimates give, if anything. */
export function moodysCredit(loan: Loan, ratings: ObligorRatings, settings: Settings): Credit | undefined {
  const structured = loan.asset_type === "structured finance";
  const special = structured ? structuredCredit(loan, settings) : loan.dip ? dipCredit(loan, settings) : undefined;
  if (special) return special;
  const reported = structured ? undefined : reportedOn(loan, ratings);
  if (reported) {
    // The trustee has applied the review, so it is undone to find the rating that sets the recovery.
    const notch = ratings.cfr?.notch ?? Math.max(1, reported.notch - reviewOf(reported.watch));
    return creditAt("trustee", notch, settings, reported.notch - notch);
  }
  const rated = structured ? undefined : ratedCredit(ratings, settings);
  const estimate = notchOf(loan.credit_estimate);
  if (rated || estimate === undefined) return rated;
  return creditAt("credit estimate", aged(estimate, loan.credit_estimate_date, settings), settings);
}

/** Without the credit that only Moody's gives, for a review for upgrade or a low recovery, or the ratings it passes over. */
export function plainCredit(credit: Credit, loan: Loan, ratings: ObligorRatings, settings: Settings): Credit {
  const { source, notch, factor } = credit;
  const review = Number(loan.watch === "down" || loan.watch === "uncertain");
  if (source === "unrated" && ratings.subordinated)
    return creditAt("subordinated", ratings.subordinated.notch, settings, review);
  const plain = creditAt(source, notch, settings, review);
  // A modelled factor lies between ratings, and stays there unless the loan is under review.
  if (review === 0 && (source === "pd" || source === "grade" || source === "riskcalc")) return credit;
  if (loan.asset_type === "structured finance") return plain;
  return plain.factor > factor ? plain : credit;
}

/** For loans that Moody's neither rates nor estimates. */
export function fallbackCredits(settings: Settings): (loan: Loan) => Credit {
  const { idealisedDefaultRates, ratingFactors } = settings.tables;
  const mapped = settings.unrated === "other-agencies";
  const unrated = creditAt("unrated", mapped ? NOTCH.B3 : NOTCH.Caa3, settings);
  // Section 2.2.1.2 accepts a lender's own measures only once they are mapped, and otherwise assumes Caa3.
  const { pds = mapped || settings.assetClass !== "corporate" } = settings;
  const grades = Object.entries(settings.factorsByGrade ?? {});
  const byGrade = new Map(grades.map(([grade, factor]) => [grade, creditOfFactor("grade", factor, settings)]));
  const ofPd = memoised((pd: number) =>
    creditOfFactor("pd", factorOfDefaultRate(pd, 1, idealisedDefaultRates, ratingFactors), settings),
  );
  return (loan) => {
    const graded = loan.grade === undefined ? undefined : byGrade.get(loan.grade);
    if (graded) return graded;
    const other = mapped ? otherAgencyNotch(loan) : undefined;
    if (other !== undefined) {
      const credit = creditAt("other agency", other, settings);
      return loan.asset_type === "structured finance" ? asStructured(credit, loan, settings) : credit;
    }
    // A tape writes "no PD" as zero, which would otherwise pass for Aaa.
    return pds && loan.pd ? ofPd(loan.pd) : unrated;
  };
}

// The concentration limits on kinds of loan.
import { type Holding, isCaa, isDeepDiscount, isUnhedged, type Loan, notchOf } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { haircutTermsOf } from "@clo-ratings/deal";

export interface Basket {
  readonly covenant: Extract<keyof Deal["covenants"], `max${string}`>;
  readonly name: string;
  readonly holds: (holding: Holding) => unknown;
  /** Columns of which the tape must have one, or else the level is unknown. */
  readonly needs?: readonly (keyof Loan)[];
  /** Columns whose absence is read as "none such", which the test then says. */
  readonly marks?: readonly (keyof Loan)[];
}

const OTHER_RATINGS = ["sp_rating", "fitch_rating", "dbrs_rating"] as const;
const CCC_PLUS = notchOf("CCC+") as number;

export function basketsOf(deal: Deal): Basket[] {
  const terms = haircutTermsOf(deal);
  const flagged = (covenant: Basket["covenant"], name: string, ...marks: (keyof Loan)[]): Basket => {
    return { covenant, name, marks, holds: ({ loan }) => marks.some((field) => loan[field]) };
  };
  const ofType = (covenant: Basket["covenant"], name: string, type: Loan["asset_type"]): Basket => {
    return { covenant, name, marks: ["asset_type"], holds: ({ loan }) => loan.asset_type === type };
  };
  return [
    { covenant: "maxFixedRate", name: "Fixed rate", holds: ({ fixed }) => fixed },
    { covenant: "maxCaa", name: "Caa", holds: (holding) => isCaa(holding, terms) },
    {
      covenant: "maxCcc",
      name: "CCC",
      needs: OTHER_RATINGS,
      holds: ({ loan }) => OTHER_RATINGS.some((field) => (notchOf(loan[field]) ?? 0) >= CCC_PLUS),
    },
    {
      covenant: "maxSecondLien",
      name: "Second lien",
      needs: ["lien"],
      holds: ({ lien }) => lien === "second lien" || lien === "first lien last out",
    },
    {
      covenant: "maxUnsecured",
      name: "Unsecured",
      needs: ["lien"],
      holds: ({ lien }) => lien === "senior unsecured" || lien === "subordinated",
    },
    ofType("maxBonds", "Bonds", "bond"),
    ofType("maxStructuredFinance", "Structured finance", "structured finance"),
    { covenant: "maxCovLite", name: "Covenant-lite", needs: ["cov_lite"], holds: ({ loan }) => loan.cov_lite },
    flagged("maxDip", "DIP loans", "dip"),
    flagged("maxCurrentPay", "Current pay", "current_pay"),
    flagged("maxPik", "Payable in kind", "pik", "pik_rate", "pik_since"),
    flagged("maxStepDown", "Step-down", "step_down"),
    flagged("maxRevolving", "Revolving and delayed draw", "unfunded"),
    flagged("maxParticipations", "Participations", "counterparty"),
    {
      covenant: "maxDeepDiscount",
      name: "Deep discount",
      needs: ["purchase_price", "deep_discount"],
      holds: (holding) => isDeepDiscount(holding, terms),
    },
    {
      covenant: "maxLongDated",
      name: "Long-dated",
      needs: ["maturity"],
      holds: ({ maturity = "" }) => maturity > deal.dates.maturity,
    },
    {
      covenant: "maxInfrequent",
      name: "Paying less often than the notes",
      marks: ["payments_per_year"],
      holds: ({ loan }) => (loan.payments_per_year ?? 12) < deal.paymentsPerYear,
    },
    {
      covenant: "maxUnhedged",
      name: "Unhedged",
      holds: ({ loan }) => isUnhedged(loan, deal.currency),
    },
    {
      covenant: "maxCreditEstimates",
      name: "Credit estimates",
      holds: ({ credit }) => credit.source === "credit estimate",
    },
    {
      covenant: "maxUnrated",
      name: "Not rated by Moody's",
      holds: ({ credit }) => credit.source === "unrated" || credit.source === "other agency",
    },
  ];
}

// S&P's own tape columns, beside the shared `sp_rating`. Every command loads this file, so it imports no table.
import type { DeclaredColumns } from "@clo-ratings/core-portfolio";
import { parseRecoveryRating } from "./recovery-rating.js";

const named = (...names: string[]): string[] => names.map((name) => `S&P ${name}`);

function standardRecoveryRating(text: string): string | undefined {
  const parsed = parseRecoveryRating(text);
  return parsed && (parsed.estimate === undefined ? parsed.rating : `${parsed.rating}(${parsed.estimate}%)`);
}

const columns: DeclaredColumns = {
  sp_watch: {
    kind: "watch",
    of: "sp_rating",
    description: "S&P's CreditWatch on the issuer. It moves the rating one notch",
    headers: named("Credit Watch", "Watch Status", "Issuer Watch", "Rating Watch", "Issuer Credit Watch"),
  },
  sp_credit_estimate: {
    kind: "rating",
    agency: "sp",
    description: "S&P's credit estimate, for an obligor with no issuer rating",
    headers: named("Estimated Rating", "Shadow Rating", "Credit Estimate Rating"),
  },
  sp_issue_rating: {
    kind: "rating",
    agency: "sp",
    description: "S&P's rating of the loan itself, for an obligor with no issuer rating or estimate",
    headers: named("Facility Rating", "Loan Rating", "Security Rating", "Issue Level Rating", "Instrument Rating"),
  },
  sp_industry: {
    kind: "text",
    description: "S&P's industry, by name or code. Each value is one industry",
    headers: named(
      "Industry Name",
      "Industry Classification",
      "Industry Category",
      "Industry Group",
      "Industry Code",
      "Asset Type Code",
    ),
  },
  sp_region: {
    kind: "text",
    description: "S&P's region, by name or code. Default: by country",
    headers: named("Region Name", "Region Code", "Region Classification"),
  },
  sp_recovery_rating: {
    kind: "text",
    description: "S&P's recovery rating, 1+ to 6, with any point estimate: 3, 3(65%) or 3 (65)",
    headers: named("Asset Specific Recovery Rating", "RR"),
    parse: standardRecoveryRating,
    expects: "Write 1+ or 1 to 6, with any point estimate after it, as in 3(65%).",
  },
  sp_point_estimate: {
    kind: "rate",
    typical: [0.05, 1],
    description: "The point estimate of the recovery rating, where it has a column of its own",
    headers: [
      ...named("Recovery Point Estimate", "Recovery Estimate", "Recovery Indicator", "Rounded Estimate"),
      "Recovery Point Estimate",
    ],
  },
};

export default columns;

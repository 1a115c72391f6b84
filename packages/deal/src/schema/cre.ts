// The keys that only a CRE CLO has. Its ramp-up is `covenants.targetPar` by `dates.effective`.
import { type PropertyType, rate } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";
import { share } from "./fields.js";

const CRE_PROPERTY_TYPES = [
  "multifamily",
  "industrial",
  "self-storage",
  "office",
  "retail",
  "hotel",
  "mixed-use",
  "manufactured-housing",
  "healthcare",
  "student-housing",
  "residential",
  "commercial",
  "land",
  "other",
] as const satisfies readonly PropertyType[];

/** A strict object with an optional `figure` for each property type. */
export function byPropertyType<Figure extends z.ZodType>(
  figure: Figure,
): z.ZodObject<Record<PropertyType, z.ZodOptional<Figure>>, z.core.$strict> {
  const entries = CRE_PROPERTY_TYPES.map((type) => [type, figure.optional()]);
  return z.strictObject(Object.fromEntries(entries) as Record<PropertyType, z.ZodOptional<Figure>>);
}

const ltv = rate({ max: 1.5 });

const eligibilitySchema = z.strictObject({
  maxLtv: ltv.optional().describe("The highest as-is loan-to-value of any loan"),
  maxStabilisedLtv: ltv.optional().describe("The highest fully funded loan-to-value on the stabilised value"),
  maxLoan: share.optional().describe("The largest share of par in one loan"),
  maxSponsor: share.optional().describe("The largest share of par with one sponsor"),
  maxState: share.optional().describe("The largest share of par in one state"),
  maxPropertyType: byPropertyType(share).optional().describe("The largest share of par, by type. Unlisted: no limit"),
});

const creSchema = z.strictObject({
  minHerfindahl: z.number().min(1).max(1000).optional().describe("The least effective number of loans"),
  eligibility: eligibilitySchema.optional().describe("Limits on what the deal may buy"),
});

const effective = z.number().min(1).max(1000);

const mix = byPropertyType(share).refine(
  (shares) => !(Object.values(shares).reduce((sum: number, part = 0) => sum + part, 0) > 1.005),
  {
    message: "adds up to more than 100%",
    params: { fix: "Give each type's share of par." },
  },
);

/** The figures of a presale report, as keys of `portfolio.summary`. It shares `ltv` with an SME pool. */
export const creSummaryFields = {
  loans: z.number().int().min(1).max(1000).optional().describe("CRE: the number of loans"),
  propertyTypes: mix
    .optional()
    .describe("CRE: the share of par in each property type. The rest is taken as the most volatile"),
  dscr: z
    .number()
    .min(0)
    .max(20)
    .optional()
    .describe("CRE: net cash flow over debt service, as 1.25. Default: not covered"),
  herfindahl: effective.optional().describe("CRE: the effective number of loans. Stand-in: 75% of loans"),
  effectiveMsas: effective.optional().describe("CRE: the effective number of MSAs. Stand-in: 80% of herfindahl"),
  effectiveStates: effective.optional().describe("CRE: the effective number of states. Stand-in: 40% of herfindahl"),
};

export const creFields = { cre: creSchema.optional().describe("The terms of a CRE CLO") };

function onlyInCreDeals({ assetClass, cre }: { assetClass: string; cre?: unknown }): Fault[] {
  if (cre === undefined || (assetClass !== "corporate" && assetClass !== "sme")) return [];
  return [faultAt(["cre"], `does not apply to assetClass ${assetClass}`, "Remove it, or set assetClass: cre.")];
}

interface WithSummary {
  readonly assetClass: string;
  readonly portfolio: { readonly summary?: z.output<z.ZodObject<typeof creSummaryFields>> };
}

function summaryFits({ assetClass, portfolio: { summary = {} } }: WithSummary): Fault[] {
  const at = (key: string, message: string, fix: string): Fault => faultAt(["portfolio", "summary", key], message, fix);
  if (assetClass !== "cre") {
    const given = Object.entries(summary).filter(([key, value]) => key in creSummaryFields && value !== undefined);
    return given.map(([key]) => at(key, "applies only to a CRE pool", "Remove it, or set assetClass: cre."));
  }
  const { loans = Number.POSITIVE_INFINITY, herfindahl = 0 } = summary;
  if (herfindahl <= loans) return [];
  return [
    at("herfindahl", "is more than the number of loans", "Give 1 over the sum of the loans' squared shares of par."),
  ];
}

export const creRules = [onlyInCreDeals, summaryFits];

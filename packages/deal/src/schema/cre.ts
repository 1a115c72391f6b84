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

export const creFields = { cre: creSchema.optional().describe("The terms of a CRE CLO") };

function onlyInCreDeals({ assetClass, cre }: { assetClass: string; cre?: unknown }): Fault[] {
  if (cre === undefined || (assetClass !== "corporate" && assetClass !== "sme")) return [];
  return [faultAt(["cre"], `does not apply to assetClass ${assetClass}`, "Remove it, or set assetClass: cre.")];
}

export const creRules = [onlyInCreDeals];

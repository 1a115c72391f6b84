// No option has a default here: one that is absent takes its value from figures.ts, so a result can tell whose it is.
import { rate } from "@clo-ratings/core-portfolio";
import { byPropertyType } from "@clo-ratings/deal";
import * as z from "zod";
import { atNotch, byLevel, SCALE } from "./scale.js";

export const MIGRATION_RISKS = ["none", "low", "medium", "high"] as const;

const factor = z.number().min(0.25).max(4);
const count = z.number().min(1).max(1000);
const years = z.number().min(0).max(30);

function eachOf<Key extends string, Figure extends z.ZodType>(keys: readonly Key[], figure: Figure, meaning: string) {
  const entries = keys.map((key) => [key, figure.optional().describe(`${meaning} ${key}`)]);
  return z.strictObject(Object.fromEntries(entries) as Record<Key, z.ZodOptional<Figure>>);
}

const weights = z
  .strictObject({ loans: rate(), propertyTypes: rate(), msas: rate(), states: rate() })
  .refine((given) => Math.abs(Object.values(given).reduce((sum, weight) => sum + weight, 0) - 1) < 1e-6, {
    message: "do not add up to 100%",
    params: { fix: "Give four weights that do." },
    when: ({ issues }) => issues.length === 0,
  });

const eligibility = z
  .strictObject({
    ltv: rate({ max: 1.5 }).describe("The limit on a loan's loan-to-value"),
    state: rate().describe("The limit on one state's share of par"),
    volatileRoom: rate().describe("The room that the limits leave for volatile property types"),
  })
  .partial();

export const optionsSchema = z
  .strictObject({
    stabilise: z
      .union([z.enum(["flagged", "all", "none"]), z.array(z.union([z.string(), z.number()]).transform(String))])
      .describe("Loans to model as stabilised: flagged (the tape's stabilise column; default), all, none, or ids"),
    baseEnhancement: byLevel(1).describe("Your own base enhancement by level, in place of the loan model's"),
    defaultProbability: byLevel(1).describe("Your own pool default probability by level, in place of the loan model's"),
    cashFlowCut: byLevel(0.9).describe("The cut in net cash flow by level. Default: 15% at AAA to 0.5% at B"),
    capRateRise: byLevel(3).describe("The relative rise in cap rate by level. Default: 30% at AAA to 1% at B"),
    propertyScales: byPropertyType(factor).describe("Factors on the fall in value, by type. Default: 0.95 to 1.15"),
    dispersion: rate({ min: 0.01 }).describe("The lognormal dispersion of the sale value. Default: 25%"),
    saleProceeds: rate({ min: 0.01 }).describe("The share of the sale value that is recovered. Default: 70%"),
    termDefaults: z
      .strictObject({
        plan: rate().describe("The yearly hazard while the business plan runs"),
        planYears: years.describe("For how many years it runs"),
        uncovered: rate().describe("The yearly hazard of a loan whose cash flow does not cover its debt service"),
      })
      .partial()
      .describe("Yearly default hazards: plan for the first planYears, and uncovered. Default: 6%, 3 and 2%"),
    marketSpread: rate({ min: 0.005, max: 0.2 }).describe(
      "Over the index, in every loan's debt service. Default: 3.5%",
    ),
    values: z
      .enum(["appraised", "underwritten"])
      .describe("Whether values and LTVs are appraisals (default), or an agency's figures after its haircut"),
    haircut: rate({ max: 0.6 }).describe("How far underwritten values are below appraisals. Default: 25%"),

    diversityThresholds: eachOf(["loans", "propertyTypes", "msas", "states"], count, "The threshold for").describe(
      "Effective loans, propertyTypes, msas and states that avoid a penalty. Default: 30, 3, 15 and 7",
    ),
    diversityWeights: weights.describe("The blend of the four counts. Default: 40% loans and 20% for each other"),
    diversitySlope: z.number().min(0).max(5).describe("Enhancement rises by this times (1 - score). Default: 0.5"),
    extraPenalty: rate().describe("A further relative rise in enhancement, as for one sponsor. Default: none"),

    manager: z.enum(["strong", "average", "weak"]).describe("The manager score. Default: average"),
    managerFactors: eachOf(["strong", "average", "weak"], factor, "For a manager who is").describe(
      "The factor on enhancement for each score. Default: 0.97, 1 and 1.05",
    ),
    migration: z.enum(MIGRATION_RISKS).describe("Overrides the migration risk that is classed from the deal"),
    migrationFactors: eachOf(MIGRATION_RISKS, factor, "For a risk of").describe(
      "The factor on enhancement for each class of risk. Default: 1, 1.01, 1.04 and 1.08",
    ),
    smallRamp: z
      .strictObject({
        share: rate().describe("The share of par still to buy"),
        days: z.int().min(0).max(3650).describe("The days left in which to buy it"),
      })
      .partial()
      .describe("A ramp-up under this share of par, or within these days, is low risk. Default: 20% and 180"),
    reinvestmentYears: eachOf(["short", "long"], years, "The years that mark it as").describe(
      "Reinvestment is short up to the first and long beyond the second. Default: 2 and 3",
    ),
    tightEligibility: eligibility.describe("Tight when ltv, state and volatileRoom are all within: 75%, 25%, 20%"),
    weakEligibility: eligibility.describe("Weak when any of ltv, state and volatileRoom is beyond: 80%, 40%, 50%"),

    structuralBenefit: z.boolean().describe("Solve the waterfall for the benefit of the structure. Default: true"),
    spreadPenalty: rate({ max: 0.05 }).describe("Taken off the spread when no covenant sets it. Default: 25bp"),
    rateStresses: z
      .array(z.number().min(-5).max(5))
      .min(1)
      .max(9)
      .describe("Rate paths, in standard deviations from the forward curve. Default: 0, -2 and 2"),
    recoveryLag: z.number().min(0).max(10).describe("Years from default to recovery. Default: 0"),
    prepayAfter: z
      .number()
      .min(0.5)
      .max(30)
      .describe("A class must also be whole if the loans repay within these years. Default: 3"),

    listLoansAt: z
      .array(z.enum(SCALE.map(({ rating }) => rating)))
      .max(SCALE.length)
      .describe("Levels at which to list every loan's stressed value, default probability and loss"),
  })
  .partial()
  .check((context) => {
    const { baseEnhancement: losses, defaultProbability: defaults } = context.value;
    if (context.issues.length > 0 || !losses || !defaults) return;
    const level = SCALE.find(({ notch }) => atNotch(losses, notch) > atNotch(defaults, notch) + 1e-12);
    if (!level) return;
    const message = `is below baseEnhancement at ${level.rating}, and a pool cannot lose more than defaults`;
    const params = { fix: "Give the probability over the loans' whole life, not a yearly rate." };
    context.issues.push({ code: "custom", input: defaults, path: ["defaultProbability"], message, params });
  });

export type Options = z.output<typeof optionsSchema>;

/** Options as a person writes them: rates may be `"25%"`. */
export type OptionsInput = z.input<typeof optionsSchema>;

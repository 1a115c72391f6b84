import { rate, refuse, SCALES } from "@clo-ratings/core-portfolio";
import { CATEGORIES, LEVELS } from "@clo-ratings/tables-morningstar";
import * as z from "zod";

const category = z.enum(CATEGORIES);
const adjustment = rate({ min: 0.25, max: 4 });
const targetCdr = rate({ min: 0.0001, max: 0.6 });
const shifts = z.array(rate({ min: -0.1, max: 0.1 })).max(8);

const cdrRange = z
  .strictObject({ bottom: targetCdr.describe("The lowest CDR of the range"), top: targetCdr.describe("The highest") })
  .transform((range, context) =>
    range.bottom <= range.top ? range : refuse(context, "has its bottom above its top", "Swap them."),
  );

const tablesSchema = z
  .strictObject({
    recoveries: z
      .partialRecord(
        category,
        z
          .strictObject({
            firstLien: rate().describe("Of a first-lien loan"),
            secondLien: rate().describe("Of a second-lien loan"),
          })
          .partial(),
      )
      .describe("Recovery rates by rating category"),
    recoveryLag: z.number().min(0).max(10).describe("Years from default to recovery"),
    targetCdrRanges: z
      .partialRecord(category, cdrRange)
      .describe("By rating category, the range of base-case target CDRs"),
    rangePosition: rate().describe(
      "Where a category's target lies in its range, from 0% at the bottom to 100% at the top",
    ),
    targetCdrs: z
      .partialRecord(z.enum(LEVELS), targetCdr)
      .describe("Base-case target CDRs by rating, in place of the ranges"),
    ratingFactors: z
      .partialRecord(z.enum(SCALES.sp.slice(0, 19)), z.number().positive().max(10_000))
      .describe("The rating factor of each loan rating"),
    baseWarf: z.number().min(1).max(10_000).describe("The WARF of the base case, against which the targets are scaled"),
    baseDiversity: z.number().min(1).max(500).describe("The diversity score of the base case"),
    diversityExponent: z.number().min(0).max(1).describe("The power to which the ratio of diversity scores is raised"),
    leastDiversity: z.number().min(0).max(500).describe("The diversity score under which it warns"),
  })
  .partial();

export const optionsSchema = z.strictObject({
  managerAdjustment: adjustment
    .optional()
    .describe("Above 100% for a weaker or newer manager, below for an exceptional one. Default: 100%"),
  additionalAdjustment: adjustment
    .optional()
    .describe("For outsized buckets or loose documents; the text's one use is 105%. Default: 100%"),
  unitrancheAsSecondLien: z
    .union([z.boolean(), rate()])
    .default(false)
    .describe("true for the loans flagged unitranche, or the share of par that is unitranche"),
  longDatedHaircut: z
    .union([rate(), z.record(category, rate())])
    .optional()
    .describe(
      "Sells loans that outlive the notes at this much below par, or by category. Default: their recovery rate",
    ),
  defaultCurves: z
    .array(z.union([z.enum(["front", "back"]), z.array(z.number().min(0).max(20)).min(1).max(40)]))
    .max(8)
    .default([])
    .describe("Run beside the flat CDR, the worst counting: front, back, or multiples of the CDR by year"),
  curveTilt: rate()
    .optional()
    .describe("How far a front- or back-loaded curve lies above, then below, the flat one. Default: 50%"),
  rateShifts: z
    .union([shifts, z.partialRecord(category, shifts)])
    .default([])
    .describe("Shifts run beside the forward curve, the worst counting: one list, or a list by rating category"),
  recoveryCuts: z
    .array(rate())
    .max(10)
    .default([0.05, 0.1, 0.2])
    .describe("Points off every recovery rate in the sensitivity exhibit. They do not move the rating"),
  unusualCccShare: rate().default(0.075).describe("The share of par rated CCC+ or lower above which it warns"),
  instrumentStresses: z
    .strictObject({
      spreadCut: rate({ max: 0.05 }).optional().describe("Taken off the pool's spread"),
      prepayments: rate().optional().describe("A yearly rate of prepayments"),
      refinancing: z.boolean().optional().describe("true also runs a refinancing"),
    })
    .prefault({})
    .describe("For instruments only: spreadCut off the WAS, a yearly rate of prepayments, and refinancing: true"),
  tables: tablesSchema.prefault({}).describe(`Replaces any of: ${Object.keys(tablesSchema.shape).join(", ")}`),
});

/** The options as a person writes them. */
export type OptionsInput = z.input<typeof optionsSchema>;

export type Options = z.output<typeof optionsSchema>;

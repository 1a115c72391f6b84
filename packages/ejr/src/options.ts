import { rate } from "@clo-ratings/core-portfolio";
import { warfSchema } from "@clo-ratings/deal";
import * as z from "zod";
import { LEVELS } from "./scale.js";

const level = z.enum(LEVELS);
const share = rate();

const rule = (message: string, fix: string): { message: string; params: { fix: string } } => ({
  message,
  params: { fix },
});

/** Whether each item stands in the relation `holds` to the one before it. */
function inOrder<T>(items: readonly T[], holds: (item: T, before: T) => boolean): boolean {
  return items.slice(1).every((item, at) => holds(item, items[at] as T));
}

const cumulative = (leastYears: number): z.ZodType<number[], (number | string)[]> =>
  z
    .array(share)
    .min(leastYears)
    .max(60)
    .refine(
      (row) => row[0] !== 0 && inOrder(row, (rate, before) => rate >= before),
      rule("is not a cumulative rate", "Give a rate above zero for each year from the first, none below the last."),
    );

const bySeniority = z
  .strictObject({
    firstLien: share.describe("Of a first-lien loan"),
    secondLien: share.describe("Of a second-lien loan"),
    subordinated: share.describe("Of subordinated debt"),
  })
  .refine(
    ({ firstLien, secondLien, subordinated }) => firstLien >= secondLien && secondLien >= subordinated,
    rule("has a junior debt that recovers more than a senior one", "Check the three rates."),
  );

const tablesSchema = z
  .strictObject({
    defaultRates: z
      .partialRecord(level, cumulative(10))
      .describe("By rating, the cumulative default rate at the end of each year, for at least ten years"),
    lossRates: z
      .partialRecord(level, cumulative(1))
      .describe("By rating, the cumulative expected loss that a tranche must stay under, for each year"),
    defaultStresses: z
      .partialRecord(level, z.number().positive().max(10))
      .describe("By target rating, the multiple of the default probability"),
    recoveries: z.partialRecord(level, bySeniority).describe("Recovery rates by target rating"),
    recoveryLag: z.number().min(0).max(10).describe("Years from default to recovery"),
    recoveryGrossUp: rate({ min: 1, max: 2 }).describe(
      "The multiple by which a recovery has grown when it arrives, such as 110%",
    ),
    timingWeights: z
      .array(share)
      .max(30)
      .refine(
        (weights) => Math.abs(weights.reduce((sum, weight) => sum + weight, 0) - 1) < 1e-3,
        rule("has weights that do not sum to 100%", "Give one weight for each year of the spike."),
      )
      .describe("The weight of a default spike in each year, from the first"),
    timingSpike: share.describe("The share of all defaults that falls in the year of the spike"),
    industryDiversity: z
      .array(
        z.strictObject({
          units: z.number().min(0).describe("The industry's equivalent units from which the row applies"),
          score: z.number().min(0).max(15).describe("Its diversity score"),
        }),
      )
      .min(1)
      .max(1000)
      .refine(
        (rows) => inOrder(rows, (row, before) => row.units > before.units && row.score >= before.score),
        rule("does not rise", "List the rows from the fewest units up."),
      )
      .describe("The diversity score of one industry"),
    liquidationValues: z
      .array(
        z.strictObject({
          upToYears: z.number().min(0).nullable().describe("By how many years they do, or null for any longer"),
          loan: share.describe("A loan's price"),
          bond: share.describe("A bond's price"),
        }),
      )
      .min(1)
      .max(60)
      .refine(
        (rows) =>
          rows.at(-1)?.upToYears === null &&
          inOrder(rows, (row, before) => before.upToYears !== null && (row.upToYears ?? Infinity) > before.upToYears),
        rule(
          "does not rise to an open last row",
          "List the rows from the shortest time up, with upToYears: null on the last.",
        ),
      )
      .describe("The prices of assets that outlive the notes"),
  })
  .partial();

export const optionsSchema = z.strictObject({
  oneNotchStress: z.boolean().default(false).describe("Takes every loan as rated one notch lower (section IX.2)"),
  wars: warfSchema.optional().describe("The pool's rating score, in place of the one worked out"),
  tables: tablesSchema
    .prefault({})
    .describe(`Egan-Jones's own figures, in place of the stand-ins: ${Object.keys(tablesSchema.shape).join(", ")}`),
});

/** The options as a person writes them. */
export type OptionsInput = z.input<typeof optionsSchema>;

export type Options = z.output<typeof optionsSchema>;

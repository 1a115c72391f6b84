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
  .strictObject({ firstLien: share, secondLien: share, subordinated: share })
  .refine(
    ({ firstLien, secondLien, subordinated }) => firstLien >= secondLien && secondLien >= subordinated,
    rule("has a junior debt that recovers more than a senior one", "Check the three rates."),
  );

const tablesSchema = z
  .strictObject({
    defaultRates: z.partialRecord(level, cumulative(10)),
    lossRates: z.partialRecord(level, cumulative(1)),
    defaultStresses: z.partialRecord(level, z.number().positive().max(10)),
    recoveries: z.partialRecord(level, bySeniority),
    recoveryLag: z.number().min(0).max(10),
    recoveryGrossUp: rate({ min: 1, max: 2 }),
    timingWeights: z
      .array(share)
      .max(30)
      .refine(
        (weights) => Math.abs(weights.reduce((sum, weight) => sum + weight, 0) - 1) < 1e-3,
        rule("has weights that do not sum to 100%", "Give one weight for each year of the spike."),
      ),
    timingSpike: share,
    industryDiversity: z
      .array(z.strictObject({ units: z.number().min(0), score: z.number().min(0).max(15) }))
      .min(1)
      .max(1000)
      .refine(
        (rows) => inOrder(rows, (row, before) => row.units > before.units && row.score >= before.score),
        rule("does not rise", "List the rows from the fewest units up."),
      ),
    liquidationValues: z
      .array(z.strictObject({ upToYears: z.number().min(0).nullable(), loan: share, bond: share }))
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
      ),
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

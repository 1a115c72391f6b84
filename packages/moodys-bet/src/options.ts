import { LEVELS, type Level } from "@clo-ratings/tables-moodys";
import * as z from "zod";
import { tablesSchema } from "./tables.js";

export const optionsSchema = z.strictObject({
  mode: z
    .enum(["initial", "monitoring"])
    .default("initial")
    .describe("monitoring applies sections 8 and 9 to a deal that is already rated"),
  currentRatings: z
    .record(z.string(), z.enum(LEVELS))
    .optional()
    .describe("Monitoring: the outstanding rating of each tranche or instrument"),
  expectDowngrade: z
    .boolean()
    .optional()
    .describe(
      "Monitoring: whether to use the assumptions for a downgrade. Default: if any current rating fails without them",
    ),
  recoveryLag: z
    .number()
    .min(0)
    .max(10)
    .optional()
    .describe("Years from default to recovery. Under one year there is no gross-up (section 2.2.3.2)"),
  ocTests: z
    .enum(["always", "afterReinvestment", "never"])
    .default("always")
    .describe("When the OC tests count (sections 4.2.1 and 4.2.2)"),
  reinvestmentTest: z.boolean().default(true).describe("false runs without the reinvestment test (section 2.3.3.4)"),
  tables: tablesSchema.prefault({}).describe("Your own entries for any of the tables"),
});

export type Options = z.output<typeof optionsSchema>;

/** The options as a person writes them. */
export type OptionsInput = z.input<typeof optionsSchema>;

export function currentRatingOf({ currentRatings = {} }: Options, name: string): Level | undefined {
  return Object.hasOwn(currentRatings, name) ? currentRatings[name] : undefined;
}

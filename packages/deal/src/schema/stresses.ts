import { rate } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { check, InputError } from "../faults.js";
import { name } from "./fields.js";

const change = (max: number) => rate({ min: -0.99, max }).optional();
const shift = rate({ min: -0.1, max: 0.1 }).optional();

const stressSchema = z
  .strictObject({
    name: name.describe("The stress's name, as clo stress shows it"),
    warf: change(4).describe("A relative change in the WARF, such as +15%"),
    diversity: change(1).describe("A relative change in the diversity score"),
    recovery: change(1).describe("A relative change in every recovery rate"),
    par: change(0.5).describe("A relative change in par, with no recovery on what is lost"),
    spread: shift.describe("Added to every floating-rate loan's spread, such as -25bp"),
    rates: shift.describe("Added to the forward curve"),
    notches: z.number().int().min(1).max(10).optional().describe("A downgrade of one industry's obligors"),
    industry: name.optional().describe("The industry that is downgraded. Default: the largest"),
    defaults: z.number().int().min(1).max(1000).optional().describe("How many of the largest obligors default"),
  })
  .refine((stress) => Object.keys(stress).length > 1, {
    message: "moves nothing",
    params: { fix: "Add a move, such as warf: +20%." },
  })
  .refine(({ industry, notches }) => industry === undefined || notches !== undefined, {
    path: ["industry"],
    message: "has no downgrade",
    params: { fix: "Add notches, such as notches: 2." },
  });

/** Moves that are made together. */
export type Stress = z.output<typeof stressSchema>;

export const stressFields = {
  stresses: z
    .array(stressSchema)
    .max(100)
    .optional()
    .describe("Your own stresses, which clo stress runs after the standard ones"),
};

/** Checks one stress as a deal file would write it. Throws an `InputError`. */
export function parseStress(input: unknown): Stress {
  const checked = check(stressSchema, input, ["stress"]);
  if (checked.faults) throw new InputError(checked.faults);
  return checked.value;
}

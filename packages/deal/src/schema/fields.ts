// Fields that several parts of the deal file share.
import { parseRating, rate, refuse } from "@clo-ratings/core-portfolio";
import * as z from "zod";

/** A name, which YAML may have read as a number. */
export const name: z.ZodType<string, string | number> = z
  .union([z.string(), z.number()])
  .transform((written) => String(written).trim())
  .pipe(z.string().min(1).max(200));

export const share: z.ZodType<number, number | string> = rate();

/** A yearly spread or coupon. */
export const margin: z.ZodType<number, number | string> = rate({ max: 0.3 });

/** A rating on any agency's scale. */
export const rating: z.ZodType<string, string> = z.string().transform((written, context) => {
  if (parseRating(written)) return written.trim();
  return refuse(context, `"${written}" is not a rating`, "Use any agency's scale, such as Aa2, AA or AA (low).");
});

/** The trigger of an OC or IC test. */
export const trigger: z.ZodType<number, number | string> = rate({ max: 10 }).transform((value, context) => {
  if (value > 1) return value;
  return refuse(context, "a trigger must be above 100%", "Give the whole ratio, such as 121.6%.");
});

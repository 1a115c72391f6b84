import { isIsoDate, isoDate, rate, refuse } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";

const index = rate({ min: -0.05, max: 0.3 });

/** One rate, or the path of a curve file, which is told by its extension. */
const rateOrPath = z.union([z.number(), z.string()]).transform((written, context): number | string => {
  if (typeof written === "string" && /\.[a-z]{3,4}$/i.test(written.trim())) return written.trim();
  const parsed = index.safeParse(written);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  return refuse(context, issue?.message ?? "is not a rate", issue?.code === "custom" ? issue.params?.fix : "");
});

const curve = z
  .array(
    z.strictObject({
      date: isoDate().describe("The date of a point on the curve, earliest first"),
      rate: index.describe("The index on that date"),
    }),
  )
  .min(1)
  .max(25_000);

export type Curve = z.output<typeof curve>;

export const ratesSchema = z.strictObject({
  forward: z
    .union([rateOrPath, curve])
    .describe("The forward curve: one rate, a list of {date, rate}, or the path of a CSV or XLSX file"),
  volatility: rate().default(0.175).describe("Yearly volatility of the index"),
  sheet: z.string().optional().describe("The curve file's sheet, in a workbook"),
  columns: z
    .record(z.string(), z.string().nullable())
    .optional()
    .describe("The curve file's headers for date and rate"),
  units: z.record(z.string(), z.string()).optional().describe("The curve file's units, where it cannot settle them"),
});

export function curveInOrder({ rates: { forward } }: { rates: z.output<typeof ratesSchema> }): Fault[] {
  if (!Array.isArray(forward)) return [];
  return forward.flatMap(({ date }, at) => {
    const before = forward[at - 1]?.date;
    if (!isIsoDate(before) || date > before) return [];
    const fix = "List each date once, earliest first.";
    return [faultAt(["rates", "forward", at, "date"], `${date} is not after ${before}`, fix)];
  });
}

export function curveSettingsHaveAFile({ rates }: { rates: z.output<typeof ratesSchema> }): Fault[] {
  if (typeof rates.forward === "string") return [];
  return (["sheet", "columns", "units"] as const)
    .filter((key) => rates[key] !== undefined)
    .map((key) => faultAt(["rates", key], "applies only to a curve file", "Remove it, or name a file in forward."));
}

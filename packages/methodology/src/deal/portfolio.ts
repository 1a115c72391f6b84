import { amount, loanSchema } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";
import { margin, share } from "./fields.js";

export const warf: z.ZodNumber = z.number().min(1).max(10_000);
export const diversity: z.ZodNumber = z.number().min(1).max(500);
export const wal: z.ZodNumber = z.number().positive().max(40);

const summarySchema = z.strictObject({
  par: amount().pipe(z.number().positive()).describe("Performing par"),
  warf: warf.optional(),
  diversity: diversity.optional(),
  was: margin.optional(),
  wac: margin.optional(),
  warr: share.optional(),
  wal: wal.optional().describe("In years"),
  firstLien: share.default(1),
  fixedRate: share.default(0),
});

export const portfolioSchema = z.strictObject({
  tape: z.string().min(1).optional().describe("The path of a loan tape, relative to the deal file"),
  loans: z.array(loanSchema).min(1).optional(),
  summary: summarySchema.optional().describe("A figure that a covenant supplies may be left out"),
  principalCash: amount().optional(),
});

export function oneSourceOfLoans({ portfolio }: { portfolio: z.output<typeof portfolioSchema> }): Fault[] {
  const given = (["tape", "loans", "summary"] as const).filter((key) => portfolio[key] !== undefined);
  if (given.length === 1) return [];
  const message = given.length === 0 ? "has no loans" : `has both ${given.join(" and ")}`;
  return [faultAt(["portfolio", given[1] ?? "tape"], message, "Give exactly one of tape, loans and summary.")];
}

export const portfolioRules = [oneSourceOfLoans];

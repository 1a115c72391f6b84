// The liabilities' keys of the deal file.
import { rate } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import type { Fault } from "../../faults.js";
import { margin, share, trigger } from "../fields.js";
import { accountFields, accountRules } from "./accounts.js";
import { eventFields, eventRules, price } from "./events.js";
import type { Liabilities } from "./shared.js";
import { trancheRules, trancheSchema } from "./tranches.js";
import { unpaidFaults } from "./unpaid.js";
import { stepFaults, waterfallSchema } from "./waterfall.js";

/** One rate, or one for each year. */
export const byYear = z.union([share, z.array(share).min(1).max(60)]);

const projectionSchema = z.strictObject({
  cpr: byYear.optional().describe("Prepayments after reinvestment: one yearly rate, or one for each year"),
  reinvestmentPrice: price.optional().describe("The price of the loans that the deal buys. Default: 100%"),
  reinvestmentSpread: margin.optional().describe("The spread of the loans that the deal buys. Default: the pool's"),
  loanFloor: rate({ max: 0.1 }).optional().describe("The index floor of every floating-rate loan"),
});

const { fees, ...accounts } = accountFields;

export const structureFields = {
  fees,
  tranches: z
    .array(trancheSchema)
    .min(1)
    .max(40)
    .describe("The notes and the equity, most senior first. Each has one of spread, coupon and equity"),
  reinvestmentTest: z
    .strictObject({
      oc: trigger.describe("Its trigger, on the debt of all the notes"),
      divert: share.describe("The largest share of the remaining interest that a failure diverts"),
    })
    .optional()
    .describe("The interest diversion test, which buys loans with interest while the deal reinvests"),
  ...accounts,
  ...eventFields,
  projection: projectionSchema.optional().describe("How the pool behaves in every run"),
  waterfall: waterfallSchema.optional().describe("Replaces the standard priority of payments: see clo waterfall"),
};

/** What goes unpaid is looked for last, since a misspelt name would otherwise be reported twice. */
function waterfallFits(deal: Liabilities): Fault[] {
  if (!deal.waterfall && !deal.triggers) return [];
  const faults = stepFaults(deal);
  return faults.length > 0 || eventRules.some((rule) => rule(deal).length > 0) ? faults : unpaidFaults(deal);
}

export const structureRules: readonly ((deal: Liabilities) => Fault[])[] = [
  ...trancheRules,
  ...accountRules,
  ...eventRules,
  waterfallFits,
];

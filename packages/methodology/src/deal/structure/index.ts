// The liabilities' keys of the deal file.
import { amount, nearest, rate } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt } from "../../faults.js";
import { margin, name, rating, share, trigger } from "../fields.js";

const fee = rate({ max: 0.05 });

const feesSchema = z.strictObject({
  seniorExpenses: amount().optional().describe("An amount a year"),
  trustee: fee.optional(),
  seniorManagement: fee.optional(),
  subordinatedManagement: fee.optional(),
});

const trancheSchema = z.strictObject({
  name,
  balance: amount().pipe(z.number().positive()),
  spread: margin.optional(),
  coupon: margin.optional(),
  equity: z.boolean().optional(),
  deferrable: z.boolean().optional(),
  pariPassuWith: name.optional(),
  oc: trigger.optional().describe("The trigger of the OC test on this rank and all above it"),
  ic: trigger.optional().describe("The trigger of the IC test on this rank and all above it"),
  target: rating.optional().describe("A rating on any scale"),
});

export type Tranche = z.output<typeof trancheSchema>;

export const structureFields = {
  fees: feesSchema.prefault({}),
  tranches: z.array(trancheSchema).min(1).max(40).describe("Most senior first"),
  reinvestmentTest: z.strictObject({ oc: trigger, divert: share }).optional(),
};

interface WithTranches {
  readonly tranches: readonly Tranche[];
}

function uniqueNames({ tranches }: WithTranches): Fault[] {
  return tranches.flatMap((tranche, at) =>
    tranches.findIndex((other) => other.name === tranche.name) < at
      ? [faultAt(["tranches", at, "name"], `"${tranche.name}" is used twice`, "Give each tranche its own name.")]
      : [],
  );
}

function oneKindOfReturn({ tranches }: WithTranches): Fault[] {
  return tranches.flatMap(({ spread, coupon, equity }, at) => {
    const count = [spread !== undefined, coupon !== undefined, equity].filter(Boolean).length;
    const message = count === 0 ? "has no spread or coupon" : "has more than one kind of return";
    return count === 1 ? [] : [faultAt(["tranches", at], message, "Give one of spread, coupon and equity: true.")];
  });
}

function equityLast({ tranches }: WithTranches): Fault[] {
  if (tranches.every((tranche) => tranche.equity)) {
    return [faultAt(["tranches"], "has nothing to rate", "Add a tranche with a spread or a coupon.")];
  }
  return tranches.flatMap((tranche, at) => {
    if (!tranche.equity) return [];
    const misplaced = tranches.slice(at).some((other) => !other.equity);
    const unused = (["deferrable", "oc", "ic", "target"] as const).filter((key) => tranche[key]);
    return [
      ...(misplaced ? [faultAt(["tranches", at, "equity"], "ranks above a note", "List the equity last.")] : []),
      ...unused.map((key) => faultAt(["tranches", at, key], "does not apply to equity", "Remove it.")),
    ];
  });
}

function ranksAreAdjacent({ tranches }: WithTranches): Fault[] {
  let rank: string[] = [];
  return tranches.flatMap(({ name: own, pariPassuWith: partner }, at) => {
    const joins = partner !== undefined && rank.includes(partner);
    rank = joins ? [...rank, own] : [own];
    if (partner === undefined || joins) return [];
    const path = ["tranches", at, "pariPassuWith"];
    const names = tranches.map((tranche) => tranche.name);
    if (!names.includes(partner)) {
      return [faultAt(path, `"${partner}" is not a tranche`, `The nearest is "${nearest(partner, names)}".`)];
    }
    const fix = "List a rank's tranches together, and have each later one name the first.";
    return [faultAt(path, `"${partner}" is not in the rank just above`, fix)];
  });
}

export const structureRules = [uniqueNames, oneKindOfReturn, equityLast, ranksAreAdjacent];

// Fees, reserves, the liquidity facility and hedges.
import { amount, isoDate, rate } from "@clo-ratings/core-portfolio";
import { feeGroups } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt } from "../../faults.js";
import { margin, name, share } from "../fields.js";
import {
  datedAmounts,
  inDateOrder,
  type Liabilities,
  names,
  noteNames,
  repeatedNames,
  unknown,
  unknownAmong,
} from "./shared.js";

const fee = rate({ max: 0.05 });

const feesSchema = z.strictObject({
  seniorExpenses: amount().optional().describe("An amount a year"),
  trustee: fee.optional(),
  seniorExpenseCap: amount()
    .optional()
    .describe("The most a year of seniorExpenses and trustee that ranks senior; the rest is paid below the notes"),
  seniorManagement: fee.optional(),
  subordinatedManagement: fee.optional(),
  incentive: z
    .strictObject({
      hurdle: rate({ max: 0.5 }).describe("The equity's IRR above which the fee is earned"),
      share,
      invested: amount().optional().describe("What the hurdle is earned on, at asOf. Default: the equity's balance"),
    })
    .optional(),
  other: z
    .array(
      z.strictObject({
        name,
        amount: amount().optional().describe("An amount a year"),
        rate: fee.optional().describe("A rate on par"),
        senior: z.boolean().optional().describe("Paid before the notes. Default: after them"),
      }),
    )
    .max(20)
    .optional(),
  unpaid: z
    .record(z.string(), amount())
    .optional()
    .describe("What earlier dates left unpaid, by fee, as in { subordinatedManagement: 250000 }"),
});

const reserveSchema = z.strictObject({
  name,
  balance: amount().describe("Cash held at asOf"),
  target: amount().optional().describe("Default: the balance. With targetShare, the least that the target can be"),
  targetShare: rate({ max: 0.5 }).optional().describe("A target that follows the notes' debt"),
  covers: names.optional().describe("The notes whose interest it covers. Default: the first and all that cannot defer"),
  releaseDate: isoDate().optional(),
  releaseTo: z.enum(["interest", "principal"]).optional().describe("Where cash above the target goes"),
});

const facilitySchema = z.strictObject({
  limit: amount(),
  spread: margin.optional(),
  commitmentFee: fee.optional(),
  drawn: amount().optional().describe("What it is owed at asOf"),
  expiry: isoDate().optional().describe("Nothing is drawn, and no commitment fee accrues, after this date"),
  draws: z
    .enum(["shortfall", "interest", "parLoss"])
    .optional()
    .describe("A shortfall in senior fees and interest (default), or a share of each period's interest or par loss"),
  share: share.optional(),
});

const hedgeSchema = z.strictObject({
  name,
  type: z.enum(["swap", "cap"]),
  notional: z.union([amount(), datedAmounts]).describe("One amount, or the amount in force from each date"),
  rate: rate({ min: -0.05, max: 0.3 }).describe("A swap's fixed rate or a cap's strike"),
  pays: z.enum(["fixed", "floating"]).optional().describe("The leg of a swap that the deal pays"),
  start: isoDate().optional(),
  end: isoDate().optional(),
});

export const accountFields = {
  fees: feesSchema.prefault({}),
  reserves: z.array(reserveSchema).max(10).optional(),
  liquidityFacility: facilitySchema.optional(),
  hedges: z.array(hedgeSchema).max(20).optional(),
};

function capHasExpenses({ fees = {} }: Liabilities): Fault[] {
  if (fees.seniorExpenseCap === undefined || (fees.seniorExpenses ?? fees.trustee) !== undefined) return [];
  const fix = "Give seniorExpenses too. To model the cap as fully used, give the same amount.";
  return [faultAt(["fees", "seniorExpenseCap"], "has nothing to cap", fix)];
}

function hurdleHasEquity({ fees, tranches }: Liabilities): Fault[] {
  if (!fees?.incentive || fees.incentive.invested !== undefined || tranches.some(({ equity }) => equity)) return [];
  return [faultAt(["fees", "incentive"], "has no equity to earn its hurdle", "Add an equity class, or give invested.")];
}

function feesFit({ fees = {} }: Liabilities): Fault[] {
  const taken = [...Object.keys(feesSchema.shape).filter((key) => key !== "unpaid"), "juniorExpenses"];
  const empty = (fees.other ?? []).flatMap((other, at) =>
    (other.amount ?? other.rate) === undefined
      ? [faultAt(["fees", "other", at], "costs nothing", "Give an amount a year or a rate on par.")]
      : [],
  );
  return [...repeatedNames(["fees", "other"], fees.other, taken), ...empty];
}

function unpaidFeesExist(deal: Liabilities): Fault[] {
  const known = Object.values(feeGroups(deal)).flat(2);
  return Object.keys(deal.fees?.unpaid ?? {}).flatMap((key) =>
    unknown(["fees", "unpaid", key], key, known, "a fee of this deal"),
  );
}

function reservesFit(deal: Liabilities): Fault[] {
  const notes = noteNames(deal);
  return [
    ...repeatedNames(["reserves"], deal.reserves, ["liquidityFacility"]),
    ...(deal.reserves ?? []).flatMap(({ covers, balance, target, targetShare }, at) => [
      ...unknownAmong(["reserves", at, "covers"], covers, notes, "a note"),
      ...(balance === 0 && (target ?? targetShare) === undefined
        ? [faultAt(["reserves", at], "never holds any cash", "Give a balance, a target or a targetShare.")]
        : []),
    ]),
  ];
}

function facilityFits({ liquidityFacility }: Liabilities): Fault[] {
  const { draws = "shortfall", share: drawn } = liquidityFacility ?? {};
  const path = ["liquidityFacility", "share"];
  if (draws === "shortfall" && drawn !== undefined) {
    return [faultAt(path, "does not apply to a shortfall", "Remove it, or set draws to interest or parLoss.")];
  }
  if (draws === "interest" && drawn === undefined) {
    return [faultAt(path, "is missing", "Give the share of each period's interest that is drawn.")];
  }
  return [];
}

function hedgesFit({ hedges = [], dates }: Liabilities): Fault[] {
  const faults = repeatedNames(["hedges"], hedges);
  for (const [at, { type, pays, start = "", end, notional }] of hedges.entries()) {
    const refuse = (key: string, message: string, fix: string): void => {
      faults.push(faultAt(["hedges", at, key], message, fix));
    };
    if (type === "swap" && !pays) refuse("pays", "is missing", "Say which leg the deal pays: fixed or floating.");
    if (type === "cap" && pays) refuse("pays", "does not apply to a cap", "Remove it.");
    if (start >= dates.maturity) refuse("start", `${start} is not before maturity`, "Give an earlier date.");
    if (end !== undefined && end <= start) refuse("end", `${end} is not after the start`, "Give a later date.");
    if (typeof notional !== "number") faults.push(...inDateOrder(["hedges", at, "notional"], notional));
  }
  return faults;
}

export const accountRules = [
  feesFit,
  unpaidFeesExist,
  capHasExpenses,
  hurdleHasEquity,
  reservesFit,
  facilityFits,
  hedgesFit,
];

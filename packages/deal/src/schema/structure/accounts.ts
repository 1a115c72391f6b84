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
  seniorExpenses: amount().optional().describe("Administrative expenses, as an amount a year"),
  trustee: fee.optional().describe("The trustee's fee, as a yearly rate on par"),
  seniorExpenseCap: amount()
    .optional()
    .describe("The most a year of seniorExpenses and trustee that ranks senior; the rest is paid below the notes"),
  seniorManagement: fee.optional().describe("The manager's fee that is paid before the notes, as a yearly rate on par"),
  subordinatedManagement: fee
    .optional()
    .describe("The manager's fee that is paid after the notes, as a yearly rate on par"),
  incentive: z
    .strictObject({
      hurdle: rate({ max: 0.5 }).describe("The equity's IRR above which the fee is earned"),
      share: share.describe("The manager's share of what is left once the hurdle is met"),
      invested: amount().optional().describe("What the hurdle is earned on, at asOf. Default: the equity's balance"),
    })
    .optional()
    .describe("The manager's share of the equity's cash above a hurdle"),
  other: z
    .array(
      z.strictObject({
        name: name.describe("The fee's name, by which a step can pay it"),
        amount: amount().optional().describe("An amount a year"),
        rate: fee.optional().describe("A rate on par"),
        senior: z.boolean().optional().describe("true pays it before the notes. Default: false"),
      }),
    )
    .max(20)
    .optional()
    .describe("Any other fees, each with an amount, a rate or both"),
  unpaid: z.record(z.string(), amount()).optional().describe("What earlier dates left unpaid, by the fee's name"),
});

const reserveSchema = z.strictObject({
  name: name.describe("The reserve's name, by which a step can use it"),
  balance: amount().describe("Cash held at asOf"),
  target: amount()
    .optional()
    .describe(
      "The amount to which interest tops it up; by default its balance. With targetShare, the least that the target can be",
    ),
  targetShare: rate({ max: 0.5 })
    .optional()
    .describe("The target as a share of the notes' debt, so that it falls as they repay"),
  covers: names.optional().describe("The notes whose interest it covers. Default: the first and all that cannot defer"),
  releaseDate: isoDate().optional().describe("The date from which the target is zero"),
  releaseTo: z
    .enum(["interest", "principal"])
    .optional()
    .describe("Where cash above the target goes. Default: interest"),
});

const facilitySchema = z.strictObject({
  limit: amount().describe("The most that may be owed to it at once"),
  spread: margin.optional().describe("Its margin over the index, on what is drawn"),
  commitmentFee: fee.optional().describe("A yearly rate on what is not drawn"),
  drawn: amount().optional().describe("What it is owed at asOf"),
  expiry: isoDate().optional().describe("Nothing is drawn, and no commitment fee accrues, after this date"),
  draws: z
    .enum(["shortfall", "interest", "parLoss"])
    .optional()
    .describe("A shortfall in senior fees and interest (default), or a share of each period's interest or par loss"),
  share: share.optional().describe("The share of each period's interest or par loss that is drawn"),
});

const hedgeSchema = z.strictObject({
  name: name.describe("The hedge's name, by which a step can pay it"),
  type: z.enum(["swap", "cap"]).describe("An interest-rate swap or cap"),
  notional: z.union([amount(), datedAmounts]).describe("One amount, or the amount in force from each date"),
  rate: rate({ min: -0.05, max: 0.3 }).describe("A swap's fixed rate or a cap's strike"),
  pays: z.enum(["fixed", "floating"]).optional().describe("The leg of a swap that the deal pays"),
  start: isoDate().optional().describe("It covers the periods that start on or after this date"),
  end: isoDate().optional().describe("It covers the periods that end on or before this date"),
});

export const accountFields = {
  fees: feesSchema.prefault({}).describe("Fees and expenses. One that is left out is not modelled"),
  reserves: z
    .array(reserveSchema)
    .max(10)
    .optional()
    .describe("Cash accounts that meet shortfalls in senior fees and interest"),
  liquidityFacility: facilitySchema
    .optional()
    .describe("A credit line that is drawn on a payment date and repaid from the next"),
  hedges: z.array(hedgeSchema).max(20).optional().describe("Interest-rate swaps and caps"),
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

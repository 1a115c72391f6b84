// Triggers, pro rata payment, the event of default, the call and the refinancing.
import { amount, isoDate, rate } from "@clo-ratings/core-portfolio";
import { ranksOf } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt } from "../../faults.js";
import { margin, name, share } from "../fields.js";
import {
  type Liabilities,
  names,
  namesOf,
  noteNames,
  repeatedNames,
  testedNames,
  unknown,
  unknownAmong,
} from "./shared.js";

export const price = rate({ min: 0.05, max: 1.5 });

const noticeGiven = z.boolean().optional().describe("It is certain, so ratings count on it too. Default: they do not");

const triggerSchema = z.strictObject({
  name,
  cumulativeDefaults: share.optional().describe("Hit when defaults pass this share of the par at asOf"),
  defaultsToDate: share.optional().describe("Defaults before asOf, on the same base"),
  poolFactor: share.optional().describe("Hit when performing par falls below this share of the par at asOf"),
  failing: name.optional().describe("Hit when the OC or IC test of this class fails"),
  date: isoDate().optional().describe("Hit from this date"),
  curable: z.boolean().optional().describe("Default: once hit, it stays hit"),
  defers: name.optional().describe("Interest of this class and below then waits until those above are repaid"),
});

export const eventFields = {
  triggers: z.array(triggerSchema).max(20).optional(),
  proRata: z
    .strictObject({
      classes: names.optional().describe("Default: all notes"),
      until: name.optional().describe("The trigger that makes payment sequential"),
    })
    .optional(),
  eventOfDefault: z
    .strictObject({
      oc: rate({ min: 0.5, max: 3 }).optional().describe("Collateral over debt below which the notes are accelerated"),
      class: name.optional().describe("The lowest class in that debt. Default: the first"),
      missedPayment: z.boolean().optional().describe("Accelerate after missed interest or a missed early maturity"),
      liquidationPrice: price.optional().describe("Sell the pool at this price. Default: it runs off"),
    })
    .optional(),
  call: z
    .strictObject({
      date: isoDate(),
      noticeGiven,
      price: price.optional().describe("The pool's sale price. Default: 100%"),
    })
    .optional()
    .describe("Exercised on the first payment date from this date on which the sale repays every note"),
  refinancing: z
    .strictObject({
      date: isoDate(),
      noticeGiven,
      tranches: z
        .array(z.strictObject({ name, spread: margin.optional(), coupon: margin.optional() }))
        .min(1)
        .max(40),
      cost: amount().optional().describe("Added to senior expenses"),
    })
    .optional(),
};

/** A trigger that defers interest would otherwise turn into a default on a class that must be paid on time. */
function deferralFits(deal: Liabilities, defers: string, at: number): Fault[] {
  const path = ["triggers", at, "defers"];
  const ranks = ranksOf(deal.tranches);
  const own = ranks.findIndex((rank) => namesOf(rank).includes(defers));
  if (own < 0) return unknown(path, defers, noteNames(deal), "a note");
  if (own === 0) return [faultAt(path, `no class ranks above "${defers}"`, "Name a junior class.")];
  const timely = namesOf(ranks.slice(own).flatMap((rank) => rank.filter((note) => !note.deferrable)));
  if (timely.length === 0) return [];
  return [faultAt(path, `would stop the interest of ${timely.join(", ")}`, "Set deferrable: true on each of them.")];
}

function triggersFit(deal: Liabilities): Fault[] {
  const faults = repeatedNames(["triggers"], deal.triggers);
  for (const [at, trigger] of (deal.triggers ?? []).entries()) {
    const { cumulativeDefaults, defaultsToDate, poolFactor, failing, date, defers } = trigger;
    if ((cumulativeDefaults ?? poolFactor ?? failing ?? date) === undefined) {
      faults.push(faultAt(["triggers", at], "is never hit", "Give cumulativeDefaults, poolFactor, failing or date."));
    }
    if (defaultsToDate !== undefined && cumulativeDefaults === undefined) {
      faults.push(faultAt(["triggers", at, "defaultsToDate"], "counts toward nothing", "Add cumulativeDefaults."));
    }
    faults.push(...unknown(["triggers", at, "failing"], failing, testedNames(deal), "a class with an OC or IC test"));
    if (defers !== undefined) faults.push(...deferralFits(deal, defers, at));
  }
  return faults;
}

function proRataFits(deal: Liabilities): Fault[] {
  const alone = deal.proRata?.classes?.length === 1;
  return [
    ...(alone ? [faultAt(["proRata", "classes"], "has nobody to share with", "Name two classes or more.")] : []),
    ...unknownAmong(["proRata", "classes"], deal.proRata?.classes, noteNames(deal), "a note"),
    ...unknown(["proRata", "until"], deal.proRata?.until, namesOf(deal.triggers), "a trigger"),
  ];
}

function eventOfDefaultFits(deal: Liabilities): Fault[] {
  const event = deal.eventOfDefault;
  if (!event) return [];
  if (event.oc !== undefined) return unknown(["eventOfDefault", "class"], event.class, noteNames(deal), "a note");
  if (!event.missedPayment) return [faultAt(["eventOfDefault"], "never happens", "Give oc or missedPayment: true.")];
  return event.class === undefined
    ? []
    : [faultAt(["eventOfDefault", "class"], "has no test", "Add oc, or remove it.")];
}

export function afterNonCall(deal: Pick<Liabilities, "dates" | "call" | "refinancing">): Fault[] {
  const { nonCallEnd = "", maturity } = deal.dates;
  return (["call", "refinancing"] as const).flatMap((key) => {
    const date = deal[key]?.date;
    if (date === undefined || (date >= nonCallEnd && date < maturity)) return [];
    return date < nonCallEnd
      ? [faultAt([key, "date"], `${date} is in the non-call period`, `Give a date on or after ${nonCallEnd}.`)]
      : [faultAt([key, "date"], `${date} is not before maturity`, `Give a date before ${maturity}.`)];
  });
}

function refinancingFits(deal: Liabilities): Fault[] {
  const { tranches = [] } = deal.refinancing ?? {};
  const path = ["refinancing", "tranches"];
  return [
    ...unknownAmong(path, namesOf(tranches), noteNames(deal), "a note"),
    ...tranches.flatMap(({ spread, coupon }, at) =>
      (spread === undefined) === (coupon === undefined)
        ? [faultAt([...path, at], "needs one new rate", "Give either spread or coupon.")]
        : [],
    ),
  ];
}

export const eventRules = [triggersFit, proRataFits, eventOfDefaultFits, afterNonCall, refinancingFits];

// Triggers, pro rata payment, the event of default, the call and the refinancing.
import { amount, isoDate, rate } from "@clo-ratings/core-portfolio";
import { ranksOf } from "@clo-ratings/waterfall";
import * as z from "zod";
import { type Fault, faultAt } from "../../faults.js";
import { MAX_YEARS } from "../dates.js";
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

const noticeGiven = z
  .boolean()
  .optional()
  .describe("true if it is certain, so that ratings count on it too. Default: false");

const triggerSchema = z.strictObject({
  name: name.describe("The trigger's name, by which a step or proRata.until can refer to it"),
  cumulativeDefaults: share.optional().describe("Hit when defaults pass this share of the par at asOf"),
  defaultsToDate: share.optional().describe("Defaults before asOf, on the same base"),
  poolFactor: share.optional().describe("Hit when performing par falls below this share of the par at asOf"),
  failing: name.optional().describe("Hit when the OC or IC test of this class fails"),
  date: isoDate().optional().describe("Hit from this date"),
  curable: z.boolean().optional().describe("true tests it afresh on each date. Otherwise, once hit, it stays hit"),
  defers: name.optional().describe("Interest of this class and below then waits until those above are repaid"),
});

export const eventFields = {
  triggers: z
    .array(triggerSchema)
    .max(20)
    .optional()
    .describe("Conditions that change the priority of payments. One is hit when any of its criteria holds"),
  proRata: z
    .strictObject({
      classes: names.optional().describe("The classes that share. By default, every note but a Class X"),
      until: name.optional().describe("The trigger that makes payment sequential"),
    })
    .optional()
    .describe("Shares principal among classes, in place of paying them in order"),
  eventOfDefault: z
    .strictObject({
      oc: rate({ min: 0.5, max: 3 }).optional().describe("Collateral over debt below which the notes are accelerated"),
      class: name.optional().describe("The lowest class in that debt. Default: the first rank"),
      missedPayment: z.boolean().optional().describe("Accelerate after missed interest or a missed early maturity"),
      liquidationPrice: price
        .optional()
        .describe("The price at which the pool is then sold. Without it, the pool runs off"),
    })
    .optional()
    .describe("What accelerates the notes"),
  call: z
    .strictObject({
      date: isoDate().describe("The earliest date of the call"),
      noticeGiven,
      price: price.optional().describe("The pool's sale price. Default: 100%"),
      classes: names.optional().describe("Makes it partial: loans are sold to repay only these classes"),
      share: share
        .pipe(z.number().positive())
        .optional()
        .describe("Makes it partial: the share of each class that is repaid"),
    })
    .optional()
    .describe(
      "An optional redemption, on the first payment date from its date on which selling the pool repays every note",
    ),
  refinancing: z
    .strictObject({
      date: isoDate().describe("The earliest date of the refinancing"),
      noticeGiven,
      tranches: z
        .array(
          z.strictObject({
            name: name.describe("The class"),
            spread: margin.optional().describe("Its new spread"),
            coupon: margin.optional().describe("Its new fixed coupon"),
            balance: amount().optional().describe("Its new size. By default it keeps the balance that it then has"),
          }),
        )
        .min(1)
        .max(40)
        .describe("The classes that are refinanced"),
      cost: amount().optional().describe("What it costs, which is added to the next senior expenses"),
      proceedsTo: z
        .enum(["equity", "collateral"])
        .optional()
        .describe("Who gets what larger classes raise. Default: the equity"),
      dates: z
        .strictObject({
          reinvestmentEnd: isoDate().optional().describe("The new end of reinvestment"),
          maturity: isoDate().optional().describe("The new legal maturity"),
        })
        .optional()
        .describe("The later dates that it brings, as in a reset"),
    })
    .optional()
    .describe("New margins, sizes or dates for the notes, as in a refinancing or a reset"),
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
    ...tranches.flatMap(({ name: own, spread, coupon, balance }, at) => {
      const { schedule, notional } = deal.tranches.find((note) => note.name === own) ?? {};
      if (balance !== undefined && (schedule ?? notional) !== undefined) {
        return [faultAt([...path, at, "balance"], "cannot resize a Class X or an interest-only class", "Remove it.")];
      }
      const rates = [spread, coupon].filter((given) => given !== undefined).length;
      if (rates === 1 || (rates === 0 && balance !== undefined)) return [];
      return [faultAt([...path, at], "needs one new rate", "Give either spread or coupon.")];
    }),
    ...(deal.refinancing?.proceedsTo && tranches.every(({ balance }) => balance === undefined)
      ? [faultAt(["refinancing", "proceedsTo"], "has no proceeds", "Give a class a new balance, or remove it.")]
      : []),
  ];
}

function extensionFits({ dates, refinancing }: Liabilities): Fault[] {
  if (!refinancing?.dates) return [];
  const { reinvestmentEnd, maturity } = refinancing.dates;
  const fault = (key: string[], message: string, fix: string): Fault[] => [
    faultAt(["refinancing", "dates", ...key], message, fix),
  ];
  if ((reinvestmentEnd ?? maturity) === undefined)
    return fault([], "extends nothing", "Give reinvestmentEnd or maturity.");
  if (maturity !== undefined && maturity <= dates.maturity) {
    return fault(["maturity"], `${maturity} is not after the deal's own`, `Give a date after ${dates.maturity}.`);
  }
  const last = maturity ?? dates.maturity;
  if (Number.parseInt(last, 10) - Number.parseInt(dates.asOf, 10) > MAX_YEARS) {
    return fault(["maturity"], `is over ${MAX_YEARS} years after asOf`, "Check the year.");
  }
  const earliest = [dates.asOf, dates.reinvestmentEnd ?? "", refinancing.date].toSorted().at(-1) as string;
  if (reinvestmentEnd === undefined || (reinvestmentEnd > earliest && reinvestmentEnd <= last)) return [];
  return fault(
    ["reinvestmentEnd"],
    `${reinvestmentEnd} is out of order`,
    `Give a date after ${earliest} and by ${last}.`,
  );
}

function callFits(deal: Liabilities): Fault[] {
  const known = namesOf(deal.tranches.filter(({ equity, notional }) => !equity && notional === undefined));
  const classes = deal.call?.classes;
  const faults = unknownAmong(["call", "classes"], classes, known, "a note with principal");
  if (faults.length > 0 || classes?.length !== known.length || (deal.call?.share ?? 1) < 1) return faults;
  return [faultAt(["call", "classes"], "names every note", "Remove it, to call the whole deal.")];
}

export const eventRules = [
  triggersFit,
  proRataFits,
  eventOfDefaultFits,
  afterNonCall,
  callFits,
  refinancingFits,
  extensionFits,
];

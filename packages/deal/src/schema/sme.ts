// Facts that only an SME deal has. How they are modelled is up to each methodology.
import { amount, LOAN_FIELDS, rate, readWord, refuse } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";

import { name, share } from "./fields.js";

const count = z.number().int().nonnegative();

const cohortSchema = z.strictObject({
  cohort: name.describe("When its loans were made, such as 2019 or 2019 Q1"),
  subPool: name.optional().describe("The tape's sub_pool that it describes"),
  years: z.number().positive().max(40).describe("How long it was observed"),
  loans: count.optional().describe("The number of loans at the start"),
  defaults: z.number().nonnegative().optional().describe("How many of them defaulted in that time"),
  repaid: count.optional().describe("How many of them were repaid in that time"),
  amount: amount().optional().describe("Their balance at the start"),
  defaultedAmount: amount().optional().describe("How much of that balance defaulted"),
  repaidAmount: amount().optional().describe("How much of that balance was repaid"),
});

/** The originator's loans of one period, and what became of them. */
export type Cohort = z.output<typeof cohortSchema>;

const revolvingSchema = z.strictObject({
  defaultTrigger: z.boolean().optional().describe("The revolving period ends early once defaults reach a set level"),
  maxPd: rate({ max: 0.5 }).optional().describe("The highest one-year default probability, weighted by par"),
  minSecured: share.optional().describe("The least share of par secured on property"),
  maxTopObligors: z
    .strictObject({
      count: z.number().int().min(2).max(100).describe("How many obligors"),
      share: rate({ min: 0.001 }).describe("Their share of par"),
    })
    .optional()
    .describe("The largest share of par lent to the top obligors together"),
});

const variationsSchema = z.strictObject({
  maturity: z
    .strictObject({
      share: share.describe("The share of par whose maturity may be put back"),
      years: z.number().positive().max(30).describe("By how many years"),
    })
    .optional()
    .describe("Extensions of maturity that the servicer may grant"),
  rate: z
    .strictObject({
      share: share.describe("The share of par whose spread or coupon may be cut"),
      cut: rate({ max: 0.1 }).describe("By how much"),
    })
    .optional()
    .describe("Cuts in spread or coupon that the servicer may grant"),
});

const mitigant = amount().optional().describe("A dedicated reserve or other cover, not listed under reserves");

const smeSchema = z.strictObject({
  defaultHistory: z
    .union([z.string().min(1), z.array(cohortSchema).min(1).max(20_000)])
    .optional()
    .describe("The originator's defaults by cohort: a list, or the path of a CSV or XLSX file"),
  revolving: revolvingSchema.optional().describe("Replenishment criteria, beside those under covenants"),
  permittedVariations: variationsSchema.optional().describe("The changes that the servicer may make to the loans"),
  setOff: z
    .strictObject({
      amount: amount().optional().describe("The whole exposure. Default: from the tape's deposits and derivatives"),
      depositProtection: amount().optional().describe("What a guarantee scheme covers for each obligor"),
      mitigant,
    })
    .optional()
    .describe("The risk that obligors net their deposits against their loans if the originator fails"),
  commingling: z
    .strictObject({
      amount: amount().optional().describe("The collections at risk"),
      months: z.number().positive().max(12).optional().describe("Or how many months of collections are at risk"),
      mitigant,
    })
    .optional()
    .describe("The risk that collections are lost in the servicer's accounts if it fails"),
});

const country = z.string().transform((written, context) => {
  const word = readWord(LOAN_FIELDS.country, written);
  if (word.known && word.value) return String(word.value);
  return refuse(context, `"${written}" is not a country`, "Use its two-letter code, such as ES.");
});

const industryShares = z
  .array(share)
  .min(1)
  .max(39)
  .refine((shares) => !(shares.reduce((sum, part) => sum + part, 0) > 1.005), {
    message: "adds up to more than 100%",
    params: { fix: "Give each industry's share of par. You may leave out the smaller ones." },
  });

/** The figures of a presale report, as keys of `portfolio.summary`. */
export const smeSummaryFields = {
  pd: rate({ min: 0.0001, max: 0.5 }).optional().describe("SME: the one-year default probability, weighted by par"),
  obligors: z.number().int().min(1).max(250_000).optional().describe("SME: the number of borrower groups"),
  largestObligor: share.optional().describe("SME: the largest obligor's share of par"),
  topTen: share.optional().describe("SME: the ten largest obligors' share of par"),
  industries: z
    .union([z.number().int().min(1).max(100), industryShares])
    .optional()
    .describe("SME: how many industries there are, or a list of the largest ones' shares of par. Default: 1"),
  secured: share.optional().describe("SME: the share of par secured on property. Default: none"),
  residential: share.optional().describe("SME: the part of the secured par that is on homes. Stand-in: a third"),
  country: country.optional().describe("SME: where the loans are made, which sets their recoveries"),
};

export const smeFields = { sme: smeSchema.optional().describe("The terms of an SME deal") };

interface WithSme {
  readonly assetClass: string;
  readonly portfolio: { readonly summary?: z.output<z.ZodObject<typeof smeSummaryFields>> };
  readonly dates: { readonly reinvestmentEnd?: string };
  readonly sme?: z.output<typeof smeSchema>;
}

const TALLIES = [
  ["loans", "defaults", "repaid"],
  ["amount", "defaultedAmount", "repaidAmount"],
] as const;

/** What is wrong with one cohort, with the key at fault. */
export function cohortFaults(cohort: Cohort): { key: keyof Cohort; message: string; fix: string }[] {
  const given = TALLIES.filter((keys) => keys.some((key) => cohort[key] !== undefined));
  if (given.length === 0) {
    return [
      { key: "loans", message: "is missing", fix: "Give loans and defaults, amount and defaultedAmount, or all." },
    ];
  }
  return given.flatMap(([start, defaulted, repaid]): ReturnType<typeof cohortFaults> => {
    const missing = [start, defaulted].find((key) => cohort[key] === undefined);
    if (missing) return [{ key: missing, message: "is missing", fix: `Give both ${start} and ${defaulted}.` }];
    const gone = (cohort[defaulted] ?? 0) + (cohort[repaid] ?? 0);
    if (gone <= (cohort[start] ?? 0) * (1 + 1e-9)) return [];
    const message = `${gone} defaulted or repaid is more than the ${cohort[start]} at the start`;
    return [{ key: defaulted, message, fix: "Count each loan once, and use one unit for all amounts." }];
  });
}

function cohortsAddUp({ sme }: WithSme): Fault[] {
  if (!Array.isArray(sme?.defaultHistory)) return [];
  return sme.defaultHistory.flatMap((cohort, at) =>
    cohortFaults(cohort).map(({ key, message, fix }) => faultAt(["sme", "defaultHistory", at, key], message, fix)),
  );
}

function revolvingHasAnEnd({ sme, dates }: WithSme): Fault[] {
  if (!sme?.revolving || dates.reinvestmentEnd !== undefined) return [];
  const fix = "Give the end of the revolving period as dates.reinvestmentEnd, or remove this key.";
  return [faultAt(["sme", "revolving"], "is given for a static deal", fix)];
}

function oneMeasureOfExposure({ sme }: WithSme): Fault[] {
  const { setOff, commingling } = sme ?? {};
  const faults: Fault[] = [];
  if (commingling && (commingling.amount === undefined) === (commingling.months === undefined)) {
    faults.push(faultAt(["sme", "commingling"], "needs one measure of what is at risk", "Give amount or months."));
  }
  if (setOff?.amount !== undefined && setOff.depositProtection !== undefined) {
    const fix = "Give amount net of the protection, or leave amount out to use the tape's deposits.";
    faults.push(faultAt(["sme", "setOff", "depositProtection"], "cannot be applied to a total", fix));
  }
  return faults;
}

function summaryFits({ assetClass, portfolio: { summary = {} } }: WithSme): Fault[] {
  const at = (key: string, message: string, fix: string): Fault => faultAt(["portfolio", "summary", key], message, fix);
  if (assetClass !== "sme") {
    const isForeign = (key: string): boolean => key in smeSummaryFields || (key === "ltv" && assetClass !== "cre");
    const given = Object.entries(summary).filter(([key, value]) => isForeign(key) && value !== undefined);
    return given.map(([key]) => at(key, "applies only to an SME pool", "Remove it, or set assetClass: sme."));
  }
  const { obligors, largestObligor, topTen } = summary;
  // Reports round their shares.
  const isBelow = (part: number | undefined, least: number): boolean => part !== undefined && part < 0.95 * least;
  const even = (count: number): number => (obligors === undefined ? 0 : Math.min(1, count / obligors));
  const fix = "Check obligors, largestObligor and topTen.";
  if (isBelow(largestObligor, Math.max(even(1), (topTen ?? 0) / 10)))
    return [at("largestObligor", "is less than the mean of the obligors below it", fix)];
  if (isBelow(topTen, even(10)) || (topTen ?? 1) < (largestObligor ?? 0))
    return [at("topTen", "is less than ten of these obligors must have", fix)];
  return [];
}

export const smeRules = [summaryFits, cohortsAddUp, revolvingHasAnEnd, oneMeasureOfExposure];

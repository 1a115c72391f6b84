// The tables in force for one rating: Moody's own, with the user's entries on top.
import { amount, rate } from "@clo-ratings/core-portfolio";
import type { Assumption, Basis, Json, Unit } from "@clo-ratings/deal";
import * as moodys from "@clo-ratings/tables-moodys";
import * as z from "zod";

const { LEVELS, RATINGS } = moodys;

const rating = z.enum(RATINGS);
const category = z.enum(["Aaa", "Aa", "A", "Baa", "Ba", "B", "Caa"]);
const share = rate();
const factor = z.number().positive().max(10_000);
const years = z.number().min(0).max(60);
const currency = z.string().regex(/^[A-Z]{3}$/, "is not a currency code such as USD");
const pair = z.string().regex(/^[A-Z]{3}\/[A-Z]{3}$/, "is not a pair of currencies such as EUR/USD");

export const rule = (message: string, fix: string): { message: string; params: { fix: string } } => ({
  message,
  params: { fix },
});
const rises = (values: readonly number[]): boolean => values.every((value, at) => value > (values[at - 1] ?? -1));
const neverFalls = (values: readonly number[]): boolean => values.every((value, at) => value >= (values[at - 1] ?? 0));
const sumsToOne = (values: readonly number[]): boolean =>
  Math.abs(values.reduce((sum, value) => sum + value, 0) - 1) < 1e-6;
const WEIGHTS = rule("has weights that do not sum to 100%", "Rescale them.");

const recoveries = z
  .partialRecord(rating, z.array(share).length(moodys.RECOVERY_COLUMNS.length))
  .refine(
    ({ Aaa }) => !Aaa || rises(Aaa),
    rule("has a Aaa row that does not rise", "Give six rising rates, from -3 notches to +2."),
  );

const cumulativeRates = z
  .array(share)
  .min(1)
  .max(60)
  .refine(
    (row) => neverFalls(row) && row[0] !== 0,
    rule("is not a cumulative rate", "Give a rate above zero for each year, none lower than the last."),
  );

const shape = {
  ratingFactors: z
    .partialRecord(rating, factor)
    .refine(
      (own) => rises([...LEVELS, "Ca" as const].map((key) => own[key] ?? moodys.ratingFactors.data[key])),
      rule("do not rise down the scale", "Give each rating a higher factor than the rating above it."),
    ),
  defaultStresses: z.partialRecord(rating, z.number().positive().max(10)),
  idealisedDefaultRates: z.partialRecord(z.enum(LEVELS), cumulativeRates),
  idealisedSeverity: rate({ min: 0.01 }),
  firstLienRecoveries: recoveries,
  otherSecuredRecoveries: recoveries,
  unsecuredRecoveries: recoveries,
  industryDiversity: z
    .array(z.strictObject({ units: z.number().min(0), score: z.number().min(0) }))
    .min(1)
    .max(1000)
    .refine(
      (rows) => rows[0]?.units === 0 && rises(rows.map(({ units }) => units)),
      rule("does not rise from 0 units", "List the rows in order, starting at 0."),
    ),
  creditEstimateAgeing: z
    .strictObject({
      steps: z.array(z.strictObject({ upToMonths: z.int().min(0).max(600), notchesDown: z.int().min(0).max(20) })),
      expired: rating,
    })
    .partial(),
  riskCalcFactors: z
    .strictObject({
      strong: z.strictObject({
        edfAtLeast: rating,
        maxDebtToEbitda: z.number().positive(),
        minTotalAssets: amount(),
        factor,
      }),
      middle: z.strictObject({ edfAtLeast: rating, factor }),
      weak: z.strictObject({ factor }),
    })
    .partial(),
  riskCalcTerms: z
    .strictObject({
      maxDebtToEbitda: z.number().positive(),
      excludedIndustries: z.array(z.int().min(1).max(32)),
      auditedLimit: share,
      qualityOfEarningsLimit: share,
      qualityOfEarningsMonths: z.int().min(0).max(600),
      largeObligor: share,
      firstLienRecovery: share,
      otherRecovery: share,
    })
    .partial(),
  recoveryTiming: z.strictObject({ lag: years, grossUpRate: share, grossUpFrom: years, grossUpTo: years }).partial(),
  defaultTiming: z.strictObject({ spike: share, weights: z.array(share).max(30).refine(sumsToOne, WEIGHTS) }).partial(),
  rateScenarios: z
    .array(z.strictObject({ deviations: z.number().min(-5).max(5), weight: share }))
    .max(21)
    .refine((rows) => sumsToOne(rows.map(({ weight }) => weight)), WEIGHTS),
  liquidationValues: z.array(z.strictObject({ upToYears: years.nullable(), bond: share, loan: share })).min(1),
  otherAgencyBasket: z.strictObject({ utilisation: share, rating }).partial(),
  unhedgedHaircuts: z.record(currency, share),
  countryCeilingHaircuts: z
    .strictObject({
      buckets: z
        .array(rate({ min: 0.001 }))
        .min(1)
        .refine(rises, rule("do not rise", "List the smallest first.")),
      exemptFrom: rating,
      bands: z
        .array(z.strictObject({ lowest: rating, haircuts: z.partialRecord(category, z.array(rate({ max: 0.9 }))) }))
        .min(1),
    })
    .refine(
      ({ buckets, bands }) =>
        bands.every(({ haircuts }) => Object.values(haircuts).every((row) => row.length === buckets.length)),
      rule("has a row of the wrong length", "Give one haircut for each bucket."),
    ),
  ratingCaps: z.array(z.strictObject({ upToYears: years, cap: z.enum(LEVELS) })),
  equityHaircuts: z.partialRecord(category, share),
  refinancingProbabilities: z.strictObject({ afterNonCall: share, atReinvestmentEnd: share }).partial(),
  rateProcesses: z.record(
    currency,
    z.strictObject({ alpha: rate({ max: 5 }), beta: rate({ max: 0.3 }), sigma: rate({ max: 0.5 }) }),
  ),
  rateCorrelations: z.record(pair, rate({ min: -1 })),
  exchangeRateVolatilities: z.record(pair, share),
};

export const tablesSchema = z.strictObject(shape).partial();

type Key = keyof typeof shape;

export interface TableInForce<Data> extends Omit<moodys.Table<Data>, "basis"> {
  readonly basis: Basis;
  /** What the user wrote. */
  readonly replaced?: Json;
}

export type Tables = { readonly [K in Key]: TableInForce<(typeof moodys)[K]["data"]> };

export const optionSource = (key: string): string => `The option tables.${key}`;

function inForce(key: Key, own: unknown): TableInForce<unknown> {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: nearly every table is used, so there is nothing to shake out
  const table: moodys.Table<unknown> = moodys[key];
  if (own === undefined) return table;
  const byKey = typeof own === "object" && !Array.isArray(own);
  const data = byKey ? { ...(table.data as object), ...own } : own;
  return { name: table.name, basis: "user", source: optionSource(key), data, replaced: own as Json };
}

/** A table of named entries keeps those that the user leaves out. A list is replaced whole. */
export function tablesInForce(own: z.output<typeof tablesSchema>): Tables {
  const keys = Object.keys(shape) as Key[];
  return Object.fromEntries(keys.map((key) => [key, inForce(key, own[key])])) as Tables;
}

/** States that a table was used. `value` is what was read from it. */
export function cite(table: TableInForce<unknown>, value: Json, unit?: Unit): Assumption {
  return { name: table.name, value, ...(unit && { unit }), basis: table.basis, source: table.source };
}

/** States that a table too large to print was used. The user's own entries are shown. */
export function citeWhole(table: TableInForce<unknown>): Assumption {
  return cite(table, table.replaced ?? "Moody's table");
}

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
    )
    .describe("The rating factor of each rating"),
  defaultStresses: z
    .partialRecord(rating, z.number().positive().max(10))
    .describe("By target rating, the multiple of the default probability"),
  idealisedDefaultRates: z
    .partialRecord(z.enum(LEVELS), cumulativeRates)
    .describe("By rating, the cumulative default rate at the end of each year"),
  idealisedSeverity: rate({ min: 0.01 }).describe(
    "The idealised expected loss, as a share of the idealised default rate",
  ),
  firstLienRecoveries: recoveries.describe(
    "By target rating, six recoveries of first-lien loans, from -3 notches to +2 (Appendix 2)",
  ),
  otherSecuredRecoveries: recoveries.describe("The same for other secured debt"),
  unsecuredRecoveries: recoveries.describe("The same for all other debt"),
  industryDiversity: z
    .array(
      z.strictObject({
        units: z.number().min(0).describe("The industry's equivalent units from which the row applies"),
        score: z.number().min(0).describe("Its diversity score"),
      }),
    )
    .min(1)
    .max(1000)
    .refine(
      (rows) => rows[0]?.units === 0 && rises(rows.map(({ units }) => units)),
      rule("does not rise from 0 units", "List the rows in order, starting at 0."),
    )
    .describe("The diversity score of one industry (Appendix 4)"),
  creditEstimateAgeing: z
    .strictObject({
      steps: z
        .array(
          z.strictObject({
            upToMonths: z.int().min(0).max(600).describe("The estimate's age"),
            notchesDown: z.int().min(0).max(20).describe("The notches that it loses"),
          }),
        )
        .describe("The first row whose age is not exceeded applies"),
      expired: rating.describe("What an estimate older than every row counts as"),
    })
    .partial()
    .describe("How an old credit estimate is lowered (Exhibit 2)"),
  riskCalcFactors: z
    .strictObject({
      strong: z
        .strictObject({
          edfAtLeast: rating.describe("The lowest RiskCalc rating"),
          maxDebtToEbitda: z.number().positive().describe("Leverage must be under this"),
          minTotalAssets: amount().describe("Assets must be over this, in dollars"),
          factor: factor.describe("The rating factor"),
        })
        .describe("For a strong rating and a strong obligor"),
      middle: z
        .strictObject({
          edfAtLeast: rating.describe("The lowest RiskCalc rating"),
          factor: factor.describe("The rating factor"),
        })
        .describe("For the next band of ratings"),
      weak: z.strictObject({ factor: factor.describe("The rating factor") }).describe("For all lower ratings"),
    })
    .partial()
    .describe("Rating factors for RiskCalc ratings (Exhibit 11-1)"),
  riskCalcTerms: z
    .strictObject({
      maxDebtToEbitda: z.number().positive().describe("An obligor qualifies only with leverage under this"),
      excludedIndustries: z
        .array(z.int().min(1).max(32))
        .describe("Moody's codes of the industries that do not qualify"),
      auditedLimit: share.describe("The share of par whose factors may rest on audited accounts"),
      qualityOfEarningsLimit: share.describe("The further share whose factors may rest on quality-of-earnings reports"),
      qualityOfEarningsMonths: z.int().min(0).max(600).describe("For how many months such a report serves"),
      largeObligor: share.describe("An obligor above this share of par ages as a credit estimate does"),
      firstLienRecovery: share.describe("The Aaa recovery of a first lien"),
      otherRecovery: share.describe("The Aaa recovery of other debt"),
    })
    .partial()
    .describe("The conditions on using RiskCalc (Appendix 11)"),
  recoveryTiming: z
    .strictObject({
      lag: years.describe("Years from default to recovery"),
      grossUpRate: share.describe("The yearly rate at which a recovery grows"),
      grossUpFrom: years.describe("A lag of fewer years earns no gross-up"),
      grossUpTo: years.describe("A lag of more years earns no more gross-up"),
    })
    .partial()
    .describe("When recoveries arrive, and how they grow meanwhile (section 2.2.3.2)"),
  defaultTiming: z
    .strictObject({
      spike: share.describe("The share of all defaults that falls in the year of the spike"),
      weights: z
        .array(share)
        .max(30)
        .refine(sumsToOne, WEIGHTS)
        .describe("The weight of a spike in each year, from the first"),
    })
    .partial()
    .describe("When defaults fall"),
  rateScenarios: z
    .array(
      z.strictObject({
        deviations: z.number().min(-5).max(5).describe("Standard deviations from the forward curve"),
        weight: share.describe("The curve's weight"),
      }),
    )
    .max(21)
    .refine((rows) => sumsToOne(rows.map(({ weight }) => weight)), WEIGHTS)
    .describe("The interest-rate curves that are run"),
  liquidationValues: z
    .array(
      z.strictObject({
        upToYears: years.nullable().describe("By how many years they do, or null for any longer"),
        bond: share.describe("A bond's price"),
        loan: share.describe("A loan's price"),
      }),
    )
    .min(1)
    .describe("The prices of assets that outlive the notes (Exhibit 3)"),
  otherAgencyBasket: z
    .strictObject({
      utilisation: share.describe("The share of the basket that a manager is taken to use"),
      rating: rating.describe("The rating that it is given"),
    })
    .partial()
    .describe("How a basket rated only by other agencies is modelled (section 2.2.1.2)"),
  unhedgedHaircuts: z.record(currency, share).describe("By currency, the haircut on an unhedged asset (section 4.2.9)"),
  countryCeilingHaircuts: z
    .strictObject({
      buckets: z
        .array(rate({ min: 0.001 }))
        .min(1)
        .refine(rises, rule("do not rise", "List the smallest first."))
        .describe("The shares of par that head the columns"),
      exemptFrom: rating.describe("A ceiling this high or higher has no haircut"),
      bands: z
        .array(
          z.strictObject({
            lowest: rating.describe("The band's lowest ceiling"),
            haircuts: z
              .partialRecord(category, z.array(rate({ max: 0.9 })))
              .describe("By target rating, a haircut for each bucket"),
          }),
        )
        .min(1)
        .describe("The bands of ceilings, best first"),
    })
    .refine(
      ({ buckets, bands }) =>
        bands.every(({ haircuts }) => Object.values(haircuts).every((row) => row.length === buckets.length)),
      rule("has a row of the wrong length", "Give one haircut for each bucket."),
    )
    .describe("Par haircuts for low country ceilings (Exhibit 13-1)"),
  ratingCaps: z
    .array(
      z.strictObject({
        upToYears: years.describe("Years to the notes' maturity"),
        cap: z.enum(LEVELS).describe("The highest rating"),
      }),
    )
    .describe("Caps on notes that rely on long-dated assets (Exhibit 4)"),
  equityHaircuts: z
    .partialRecord(category, share)
    .describe("By an instrument's target rating, the haircut on the equity's cash flows (Exhibit 14-1)"),
  refinancingProbabilities: z
    .strictObject({
      afterNonCall: share.describe("One year after the non-call period ends"),
      atReinvestmentEnd: share.describe("Once that date has passed, at the end of reinvestment"),
    })
    .partial()
    .describe("How likely a refinancing is, for an instrument (Appendix 14)"),
  rateProcesses: z
    .record(
      currency,
      z.strictObject({
        alpha: rate({ max: 5 }).describe("The speed at which it reverts"),
        beta: rate({ max: 0.3 }).describe("The mean to which it reverts"),
        sigma: rate({ max: 0.5 }).describe("Its volatility"),
      }),
    )
    .describe("By currency, how the simulated index moves (Appendix 7)"),
  rateCorrelations: z
    .record(pair, rate({ min: -1 }))
    .describe("The correlation of two currencies' indexes, by pair, such as EUR/USD"),
  exchangeRateVolatilities: z.record(pair, share).describe("The yearly volatility of an exchange rate, by pair"),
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

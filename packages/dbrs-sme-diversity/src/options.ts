// An option that replaces a figure has no default here, so that a result can tell the user's figures from ours.
import { amount, isoDate, LOAN_FIELDS, parseRating, rate, readWord, refuse } from "@clo-ratings/core-portfolio";
import { CATEGORIES, LEVELS } from "@clo-ratings/tables-dbrs";
import * as z from "zod";

export const ID = "dbrs-sme-diversity";

export const PD_SOURCES = ["rating", "pd", "grade", "sub-pool", "pool", "other-agencies"] as const;

export type PdSource = (typeof PD_SOURCES)[number];

function keyedBy<Key extends string, Value extends z.ZodType>(
  keys: readonly Key[],
  value: Value,
): z.ZodObject<Record<Key, z.ZodOptional<Value>>, z.core.$strict> {
  return z.strictObject(
    Object.fromEntries(keys.map((key) => [key, value.optional()])) as Record<Key, z.ZodOptional<Value>>,
  );
}

function must(message: string, fix: string): { message: string; params: { fix: string } } {
  return { message, params: { fix } };
}

const share = rate();
const pd = rate({ max: 0.99 });
const years = z.number().min(0).max(20);

const someLevel = must("gives no level", "Give at least one, such as AAA.");
const hasAny = (table: object): boolean => Object.keys(table).length > 0;

const byLevelOf = <Value extends z.ZodType>(value: Value) =>
  z.union([value, keyedBy(LEVELS, value).refine(hasAny, someLevel)]);
const byLevel = byLevelOf(share);

const rateStress = z.union([
  z.number().min(-5).max(5),
  z.strictObject({ shift: rate({ min: -0.2, max: 0.2 }).describe("A parallel shift in the forward curve") }),
  z.strictObject({
    curve: z
      .array(
        z.strictObject({
          date: isoDate().describe("The date of a point"),
          rate: rate({ min: -0.05, max: 0.3 }).describe("The index on that date"),
        }),
      )
      .min(1)
      .max(1200)
      .refine(
        (points) => new Set(points.map(({ date }) => date)).size === points.length,
        must("has a date twice", "List each date once."),
      )
      .describe("A whole curve of your own"),
  }),
]);

export type RateStress = z.output<typeof rateStress>;

const rating = z.string().transform((written, context) => {
  const level = LEVELS[(parseRating(written)?.notch ?? 0) - 1];
  return level ?? refuse(context, `"${written}" is not a rating from AAA to CCC (low)`, "Give one such as BB (high).");
});

const correlation = z
  .strictObject({
    inter: rate({ max: 0.95 }).describe("The correlation between industries"),
    intra: rate({ max: 0.95 }).describe("The correlation within an industry"),
  })
  .refine(({ inter, intra }) => !(intra < inter), must("has intra below inter", "Give an intra of at least inter."));

const cumulativeRates = z
  .array(rate({ min: 1e-7 }))
  .min(1)
  .max(60)
  .refine(
    (rates) => rates.every((value, year) => !(value < (rates[year - 1] ?? 0))),
    must("falls from one year to the next", "Give cumulative rates, from year 1."),
  );

const timing = z
  .array(share)
  .min(1)
  .max(60)
  .refine(
    (shares) => !(Math.abs(shares.reduce((sum, part) => sum + part, 0) - 1) > 1e-6),
    must("does not add up to 100%", "Give shares of all defaults."),
  );

const recoveryTerms = z.strictObject({
  unsecured: byLevel
    .optional()
    .describe("The senior unsecured recovery rate, which is also every secured loan's floor"),
  subordinated: byLevel.optional().describe("The same for subordinated loans"),
  unsecuredDelay: years.optional().describe("Years from default to the unsecured recovery"),
  securedDelay: years.optional().describe("Years from default to the sale of a property"),
  fixedCosts: amount().optional().describe("The cost of each foreclosure"),
  variableCosts: rate({ max: 0.5 }).optional().describe("Further costs, as a share of the balance or the sale price"),
  costsOn: z.enum(["balance", "sale"]).optional().describe("What variableCosts applies to. Default: balance"),
  residentialDeclines: byLevel.optional().describe("The fall in a home's value"),
  distressedSaleDiscount: share.optional().describe("A further discount on a home's sale. Default: none"),
});

export type RecoveryTerms = z.output<typeof recoveryTerms>;

const byCountry = z.record(z.string(), recoveryTerms).transform((terms, context) => {
  const entries = Object.entries(terms).map(([written, own]) => {
    const word = readWord(LOAN_FIELDS.country, written);
    if (word.known && word.value) return [String(word.value), own] as const;
    return refuse(context, `"${written}" is not a country`, "Use its two-letter code, such as ES.");
  });
  return context.issues.length > 0 ? z.NEVER : Object.fromEntries(entries);
});

export const optionsSchema = z.strictObject({
  pd: pd.optional().describe("The pool-wide one-year default probability. Default: from sme.defaultHistory"),
  subPools: z.record(z.string(), pd).optional().describe("One-year default probabilities by the tape's sub_pool"),
  grades: z
    .record(z.string(), z.union([pd, rating]))
    .optional()
    .describe("The lender's grades, each mapped to a rating or a one-year default probability"),
  pdSources: z
    .array(z.enum(PD_SOURCES))
    .min(1)
    .optional()
    .describe(`Where to look for a loan's default probability, in order. Default: ${PD_SOURCES.join(", ")}`),
  unrated: rating.optional().describe("The rating of a loan that no source covers. Default: B (low)"),
  historyBasis: z
    .enum(["higher", "number", "amount"])
    .optional()
    .describe("Which measure of the default history counts. Default: higher"),
  selection: z
    .number()
    .min(0.1)
    .max(10)
    .optional()
    .describe("Multiplies pool-wide and sub-pool probabilities: above 1 for a pool that is worse than the loan book"),
  amountOnlyStress: z
    .number()
    .min(1)
    .max(10)
    .optional()
    .describe("Multiplies a probability from a history with no numbers of loans. Default: 1"),
  delinquentPd: share.optional().describe("The default probability of an obligor in arrears. Default: 75%"),
  delinquentAfter: z.number().min(0).max(360).optional().describe("Days past due over which it applies. Default: 30"),
  defaultedAfter: z.number().min(0).max(360).optional().describe("Days past due that mean default. Default: 60"),
  rollForward: z
    .number()
    .positive()
    .max(5)
    .optional()
    .describe("Years within which short loans mature. The longest WAL of the rest in that time replaces the pool's"),

  correlations: keyedBy(CATEGORIES, correlation).optional().describe("Replaces rows of Table 3: {AAA: {inter, intra}}"),
  idealisedDefaultRates: keyedBy(LEVELS, cumulativeRates).optional().describe("Replaces rows of Table 2"),
  seed: z.number().int().min(0).max(2_147_483_647).optional().describe("Seeds the simulation. Default: 1"),
  precision: rate({ min: 0.0002, max: 0.1 })
    .optional()
    .describe("The target standard error, as a share of each stressed default rate. Default: 0.5%"),
  maxTrials: z
    .number()
    .int()
    .min(256)
    .max(2_000_000)
    .optional()
    .describe("For each set of correlations. Default: 40,000"),
  drawEveryObligor: z
    .boolean()
    .optional()
    .describe("In a pool of over 4,000 obligors, draw the small ones too, which is slower. Default: false"),

  recoveries: recoveryTerms.optional().describe("Replaces the stand-in recovery rates, delays, costs and declines"),
  countries: byCountry.optional().describe("The same as recoveries, by country, which wins"),
  commercialDeclines: keyedBy(
    CATEGORIES,
    z.strictObject({
      fromPeak: share.describe("The fall from the property's peak value"),
      floor: share.describe("The least fall from its current value"),
    }),
  )
    .optional()
    .describe("Replaces commercial market value declines: {AAA: {fromPeak, floor}}"),

  defaultTimings: z
    .array(timing)
    .min(1)
    .max(12)
    .optional()
    .describe("Each shares defaults among equal parts of the horizon. Stand-in: 50/30/20, 25/50/25 and 20/30/50"),
  defaultHorizon: z
    .number()
    .min(0.1)
    .max(5)
    .optional()
    .describe("The time over which defaults fall, as a multiple of the tenor. Stand-in: 1.5"),
  rateStresses: byLevelOf(z.array(rateStress).min(1).max(12))
    .optional()
    .describe(
      "A list, or lists by level, of standard deviations from the forward curve, {shift} or {curve: [{date, rate}]}. Stand-in: 0, 2, -2 and a rise of 400bp at AAA to 200bp at B",
    ),
  basisStress: byLevelOf(rate({ max: 0.05 }))
    .optional()
    .describe("How far the loans' index stays below the notes', or that by level. Stand-in: 30bp at AAA to 15bp at B"),
  currencyStress: byLevel
    .optional()
    .describe("The fall in other currencies that have no hedge, or that by level. Stand-in: 40% at AAA to 20% at B"),
  setOffShare: byLevel.optional().describe("The share of set-off exposure that is lost. Default: all"),
  longDatedValue: share.optional().describe("The price of loans that outlive the notes. Default: the recovery rate"),
});

export type Options = z.output<typeof optionsSchema>;

/** The options as they are written: rates may be `"2%"`. */
export type OptionsInput = z.input<typeof optionsSchema>;

import { isoDate, LOAN_FIELDS, rate, readWord, refuse, wordAdvice } from "@clo-ratings/core-portfolio";
import { ASSET_TYPES, CATEGORIES, LEVELS, RATINGS, recoveriesByRating } from "@clo-ratings/tables-sp";
import * as z from "zod";
import { parseRecoveryRating } from "./recovery-rating.js";

const category = z.enum(CATEGORIES);
const group = z.enum(["A", "B", "C"]);
const rates = z.partialRecord(category, rate());

const figures = <Key extends string>(keys: readonly Key[], figure: z.ZodNumber) =>
  z.strictObject(Object.fromEntries(keys.map((key) => [key, figure])) as Record<Key, z.ZodNumber>);

function countryOf(written: string, context: z.core.ParsePayload): string {
  const word = readWord(LOAN_FIELDS.country, written);
  if (word.known) return String(word.value);
  return refuse(context, `"${written}" is not a known country`, wordAdvice(LOAN_FIELDS.country, word.nearest));
}

const countryGroups = z.record(z.string(), group).transform((groups, context) => {
  return Object.fromEntries(Object.entries(groups).map(([name, own]) => [countryOf(name, context), own]));
});

/** The first key whose figure lies the wrong side of one before it. */
function misplaced(keys: readonly string[], given: Partial<Record<string, number>>, sign: 1 | -1): string | undefined {
  const held = keys.filter((key) => given[key] !== undefined);
  return held.find((key, at) => sign * ((given[key] as number) - (given[held[at - 1] ?? key] as number)) < 0);
}

const sdr = z.partialRecord(z.enum(LEVELS), rate({ min: 0.001 })).transform((given, context) => {
  const level = misplaced(LEVELS, given, -1);
  return level ? refuse(context, `is higher at ${level} than at a level above it`, "Check the order.") : given;
});

const recoveryRating = z.string().refine((text) => parseRecoveryRating(text)?.estimate !== undefined, {
  error: "is not a rate, or a recovery rating with its estimate",
  params: { fix: "Write it as 41%, as 3(60%), or by category, as { AAA: 41%, AA: 51% }." },
});

const warrByCategory = rates.transform((given, context) => {
  if (given.AAA === undefined) return refuse(context, "has no rate at AAA", "Add AAA.");
  const level = misplaced(CATEGORIES, given, 1);
  return level ? refuse(context, `is lower at ${level} than at a category above it`, "Check the order.") : given;
});

const index = rate({ min: -0.05, max: 0.3 });

const datedPath = z
  .array(
    z.strictObject({
      date: isoDate().describe("The date of a point on the path"),
      rate: index.describe("The index on that date"),
    }),
  )
  .min(1)
  .max(600)
  .refine((points) => points.every(({ date }, at) => date > (points[at - 1]?.date ?? "")), {
    error: "has dates out of order",
    params: { fix: "List each date once, earliest first." },
  });

const path = z.union([z.array(index).min(1).max(50), datedPath]);
const paths = z.array(path).min(1).max(8);

const patterns = z
  .array(
    z
      .array(rate())
      .min(1)
      .max(20)
      .refine((shares) => Math.abs(shares.reduce((sum, share) => sum + share, 0) - 1) < 1e-6, {
        error: "does not add up to 100%",
        params: { fix: "Give each year's share of all defaults." },
      }),
  )
  .min(1)
  .max(8);

const counts = <Key extends z.ZodEnum>(tested: Key) =>
  z.partialRecord(z.enum(RATINGS), z.partialRecord(tested, z.int().min(0).max(200)));

const coefficient = z.number().min(-10).max(10);

const sdrFormula = figures(["spwarf", "drd", "odm", "idm", "rdm", "wal"], z.number().min(1)).extend({
  constant: z.number().min(-1).max(1),
});

const tablesSchema = z
  .strictObject({
    ratingFactors: z
      .partialRecord(z.enum(RATINGS), z.number().positive().max(10_000))
      .describe("S&P's rating factor for each rating"),
    recoveriesByRating: z
      .partialRecord(z.enum(recoveriesByRating.data.map(({ estimate }) => String(estimate))), rates)
      .describe("By point estimate, the recovery rate at each rating category"),
    recoveriesByAssetType: z
      .partialRecord(z.enum(ASSET_TYPES), z.partialRecord(group, rates))
      .describe(
        "By kind of debt and country group, the recovery rate at each category, for a loan with no recovery rating",
      ),
    secondLienLimit: rate().describe("The share of par above which second liens recover as subordinated debt"),
    regions: z
      .record(z.string(), z.array(z.string().transform(countryOf)).max(250))
      .describe("The countries in each region"),
    sdrFormula: sdrFormula.describe("The AAA scenario default rate: its constant, and the divisor of each benchmark"),
    sdrGaps: z
      .partialRecord(z.enum(LEVELS).exclude(["AAA"]), figures(["constant", "spwarf", "wal", "idm"], coefficient))
      .describe(
        "By level, the stand-in for how far the scenario default rate lies below AAA's: a constant and three coefficients",
      ),
    defaultTiming: z
      .strictObject({
        fiveYear: patterns.describe("The usual patterns"),
        threeYear: patterns.describe("The patterns for a short pool"),
      })
      .partial()
      .describe("The default patterns that are run. Each gives every year's share of all defaults"),
    threeYearWal: z
      .number()
      .min(0)
      .max(40)
      .describe("The WAL, in years, that separates the three-year patterns from the five-year ones"),
    rateStress: z.number().min(0).max(5).describe("How many standard deviations the index moves up and down"),
    largestObligorCounts: counts(category).describe(
      "By the obligors' rating and the level tested, how many of the largest default",
    ),
    alternativeIndustryCounts: counts(category.extract(["AAA", "AA"])).describe(
      "The same, for the alternative largest-industry test",
    ),
    obligorRecovery: rate().describe("The recovery in the largest-obligor and alternative industry tests"),
    industryRecovery: rate().describe("The recovery in the largest-industry test"),
  })
  .partial();

const monitorSchema = z
  .strictObject({
    c0: coefficient.describe("The BDR's constant, from the indenture"),
    c1: z.number().min(-50).max(50).describe("The BDR's coefficient on the WAS, as a fraction"),
    c2: coefficient.describe("The BDR's coefficient on the WARR, as a fraction"),
    level: z.enum(["AAA", "AA"]).describe("Of the SDR and WARR. Default: AA if that is the senior class's target"),
    sdrFormula: sdrFormula.describe("The indenture's own SDR: its constant, and the divisor of each benchmark"),
    epdr: rate().describe("For the formula of 2014: the expected portfolio default rate"),
    drd: rate().describe("For the formula of 2014: the default rate dispersion, as a rate"),
    sdrFormula2014: figures(["constant", "epdr", "drd", "odm", "idm", "rdm", "wal"], coefficient).describe(
      "The indenture's own coefficients for the formula of 2014",
    ),
  })
  .partial()
  .transform((monitor, context) => {
    const lacking = (...keys: (keyof typeof monitor)[]): string[] => keys.filter((key) => monitor[key] === undefined);
    const [bdr, old] = [lacking("c0", "c1", "c2"), lacking("epdr", "drd")];
    if (bdr.length % 3 > 0) return refuse(context, `has no ${bdr.join(" or ")}`, "Give all three from the indenture.");
    if (old.length === 1 || (old.length === 2 && monitor.sdrFormula2014))
      return refuse(context, `has no ${old.join(" or ")}`, "The formula of 2014 needs epdr and drd from the trustee.");
    if (old.length === 0 && monitor.sdrFormula)
      return refuse(
        context,
        "mixes two formulas",
        "Remove epdr and drd, or give sdrFormula2014 in sdrFormula's place.",
      );
    return monitor;
  });

const benchmark = (figure: z.ZodNumber, what: string) =>
  figure.optional().describe(`${what}. A summary needs it; with a tape it replaces the loans' figure`);

export const optionsSchema = z.strictObject({
  spwarf: benchmark(z.number().min(10).max(10_000), "S&P's weighted average rating factor, such as 2720"),
  drd: benchmark(
    z
      .number()
      .max(5000)
      .refine((value) => value === 0 || value >= 1, {
        error: "is not in points of rating factor",
        params: { fix: "Give a figure such as 600. The dispersion of the 2014 formula goes under monitor.drd." },
      }),
    "The default rate dispersion, such as 600",
  ),
  odm: benchmark(z.number().min(1).max(100_000), "The obligor diversity measure"),
  idm: benchmark(z.number().min(1).max(200), "The industry diversity measure"),
  rdm: benchmark(z.number().min(1).max(50), "The regional diversity measure"),
  wal: z
    .number()
    .positive()
    .max(40)
    .optional()
    .describe("The weighted average life in the SDR, in years. Default: the loans', or portfolio.summary.wal"),
  warr: z
    .union([rate(), recoveryRating, warrByCategory])
    .optional()
    .describe(
      "S&P's recovery, which a summary needs: by category, as { AAA: 40%, AA: 50%, A: 56%, BBB: 63%, BB: 67%, B: 69% }; one rate for every level; or one recovery rating for every loan, as 3(60%)",
    ),
  monitor: monitorSchema
    .optional()
    .describe(
      "The deal's CDO Monitor test: { c0, c1, c2 } from the indenture. Also level, sdrFormula, and for the formula of 2014 epdr, drd and sdrFormula2014",
    ),
  sdr: sdr.optional().describe("Scenario default rates by level, from CDO Evaluator: { AAA: 61%, AA+: 57%, ... }"),
  ratePaths: z
    .union([paths, z.partialRecord(category, paths)])
    .optional()
    .describe(
      "Index paths run beside the forward curve: a list, or a list by category. A path is a rate for each year, or a list of { date, rate }. Default: ±2σ",
    ),
  recoveryLag: z.number().min(0).max(10).optional().describe("Years from default to recovery. Default: 1"),
  countryGroups: countryGroups
    .optional()
    .describe("Recovery groups by country, as { Italy: B, India: C }. Default: A for the US and the like, else B"),
  fromMoodys: z
    .boolean()
    .default(false)
    .describe("true rates a tape with no S&P column, on Moody's ratings less one or two notches"),
  tables: tablesSchema.prefault({}).describe(`Replaces any of: ${Object.keys(tablesSchema.shape).join(", ")}`),
});

/** The options as a person writes them. */
export type OptionsInput = z.input<typeof optionsSchema>;

export type Options = z.output<typeof optionsSchema>;

export type RatePath = z.output<typeof path>;

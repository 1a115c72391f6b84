import { amount, parseRating, rate, refuse } from "@clo-ratings/core-portfolio";
import { RATINGS, type Rating } from "@clo-ratings/tables-moodys";
import * as z from "zod";
import { gradeMappingSchema } from "./adjustments/grade-mapping.js";
import { rule, tablesSchema } from "./tables.js";

const share = rate();
const margin = rate({ max: 0.3 });
const currency = z.string().regex(/^[A-Z]{3}$/, "is not a currency code such as GBP");
const diversity = z.number().min(1).max(500);
const seed = z
  .int()
  .min(0)
  .max(2 ** 31 - 1)
  .default(1);

const outstanding = z.string().transform((written, context) => {
  const parsed = parseRating(written, "moodys");
  if (parsed) return parsed.rating as Rating;
  return refuse(context, `"${written}" is not a Moody's rating`, "Give one from Aaa to C, such as Aa2 or Aa2 (sf).");
});

const longDated = z.strictObject({
  share: share.describe("Its share of par"),
  yearsAfter: z
    .number()
    .positive()
    .max(60)
    .optional()
    .describe("How long after the notes they may mature. Default: no limit"),
  kind: z.enum(["loan", "bond"]).default("loan").describe("Which column of Exhibit 3 prices it"),
});

const countryCeiling = z
  .strictObject({
    ceiling: z.enum(RATINGS).describe("The country's local currency ceiling"),
    share: share.optional().describe("The share of par under that ceiling"),
    country: z
      .string()
      .regex(/^[A-Z]{2}$/, "is not a country code such as IT")
      .optional()
      .describe("Or the country, whose loans are found on the tape"),
  })
  .refine(
    (entry) => (entry.share === undefined) !== (entry.country === undefined),
    rule("needs one of share and country", "Give exactly one."),
  );

const secondPool = z.strictObject({
  subPool: z.string().optional().describe("On a tape: the loans with this sub_pool"),
  currency: currency.optional().describe("Its exchange rate is simulated. On a tape: the unhedged loans in it"),
  share: rate({ max: 0.99 }).optional().describe("Its share of par"),
  diversity: diversity.optional().describe("Its own score, before Appendix 9's scaling"),
  firstDiversity: diversity
    .optional()
    .describe("The score of the rest, before scaling. Default: the pool's less this one's"),
  warf: z.number().min(1).max(10_000).optional().describe("Its own WARF"),
  was: margin.optional().describe("Its own weighted average spread"),
  warr: share.optional().describe("Its own weighted average recovery rate"),
  forward: rate({ min: -0.05, max: 0.3 }).optional().describe("Its own index, flat. Default: the deal's"),
});

// The diversity table implies a default correlation of about 20% within an industry, which is an asset correlation of
// about 35% for single-B loans, and none between industries.
export const STAND_IN_CORRELATIONS = { sameIndustry: 0.35, otherIndustry: 0 } as const;

const loanByLoan = z
  .strictObject({
    trials: z.int().min(1000).max(5_000_000).default(250_000).describe("How many trials to draw"),
    seed: seed.describe("Seeds the simulation"),
    sameIndustry: share.optional().describe("Asset correlation within an industry"),
    otherIndustry: share.optional().describe("Asset correlation between industries"),
  })
  .refine(
    ({ sameIndustry = STAND_IN_CORRELATIONS.sameIndustry, otherIndustry = 0 }) => otherIndustry <= sameIndustry,
    rule("has more correlation between industries than within one", "Raise sameIndustry or lower otherIndustry."),
  );

export const pathsSchema = z.strictObject({
  count: z.int().min(60).max(20_000).default(900).describe("How many paths to draw"),
  seed: seed.describe("Seeds the simulation"),
  rates: z
    .enum(["simulated", "scenarios"])
    .default("simulated")
    .describe("scenarios keeps the five rate curves, and simulates only the exchange rate"),
});

export const optionsSchema = z.strictObject({
  mode: z
    .enum(["initial", "monitoring"])
    .default("initial")
    .describe("monitoring applies sections 8 and 9 to a deal that is already rated"),
  currentRatings: z
    .record(z.string(), outstanding)
    .optional()
    .describe("Monitoring: the outstanding rating of each tranche or instrument"),
  expectDowngrade: z
    .boolean()
    .optional()
    .describe(
      "Monitoring: whether to use the assumptions for a downgrade. Default: if any current rating fails without them",
    ),
  unrated: z
    .enum(["caa3", "other-agencies"])
    .default("caa3")
    .describe("For a loan with no Moody's rating: Caa3, or other agencies' ratings notch for notch and then B3"),
  pdMapping: z
    .boolean()
    .default(false)
    .describe("true maps a corporate tape's pd column to rating factors, for loans with no rating (Appendix 18)"),
  gradeMapping: gradeMappingSchema.optional().describe("Maps the tape's grade column to rating factors (Appendix 18)"),
  wal: z
    .number()
    .positive()
    .max(40)
    .optional()
    .describe("The WAL to model, in place of the rule of sections 2.3.2.2 and 8.2.1"),
  wasHaircut: margin
    .optional()
    .describe("Taken off the modelled WAS, such as the benefit of floors in the covenant (section 4.2.7.4)"),
  recoveryLag: z
    .number()
    .min(0)
    .max(10)
    .optional()
    .describe("Years from default to recovery. Under one year there is no gross-up (section 2.2.3.2)"),
  ocTests: z
    .enum(["always", "afterReinvestment", "never"])
    .default("always")
    .describe("When the OC tests count (sections 4.2.1 and 4.2.2)"),
  reinvestmentTest: z.boolean().default(true).describe("false runs without the reinvestment test (section 2.3.3.4)"),
  maturityTest: z
    .boolean()
    .default(true)
    .describe("false rates a class that matures early on its expected loss alone, with no cap (section 3.3)"),
  rateFacility: z.boolean().default(false).describe("true also rates the liquidity facility itself (section 3.2)"),
  ocHaircuts: z
    .array(rate({ max: 0.5 }))
    .min(1)
    .max(5)
    .optional()
    .describe(
      "Shares of par that the OC tests do not count, each run in turn; the worst counts. Default: none, and the pool's own (section 8.3.2)",
    ),
  deMinimisHaircut: rate({ max: 0.5 })
    .optional()
    .describe("The pool's own OC haircut is not modelled if it is at most this. Footnote 79 has 2%"),
  longDated: longDated
    .optional()
    .describe(
      "A basket that matures after the notes. Default: covenants.maxLongDated while reinvesting (section 4.2.4)",
    ),
  defaultedHoldings: z
    .array(
      z.strictObject({
        par: amount().describe("The loan's par"),
        price: share.describe("Its market price"),
        recovery: share.describe("Its Moody's recovery rate"),
      }),
    )
    .max(500)
    .optional()
    .describe(
      "For a summary: loans already in default, each with its par, price and Moody's recovery rate (section 8.3.3)",
    ),
  otherAgencyBasket: share
    .optional()
    .describe(
      "The share of par that may be rated only by other agencies. Default: covenants.maxUnrated while reinvesting (section 2.2.1.2)",
    ),
  unhedged: z
    .record(currency, share)
    .optional()
    .describe(
      "Shares of par in other currencies with no swap, in place of the tape's in those currencies. They count towards covenants.maxUnhedged (section 4.2.9)",
    ),
  countryCeilings: z
    .array(countryCeiling)
    .max(100)
    .optional()
    .describe("Exposures to countries with a low local currency ceiling (Appendix 13)"),
  countryHaircut: rate({ max: 0.9 })
    .optional()
    .describe("Your own par haircut for country risk at every level, in place of Appendix 13's"),
  shortPositions: z
    .array(
      z.strictObject({
        notional: amount().describe("The position's notional"),
        premium: margin.describe("The yearly premium, as a rate on the notional"),
      }),
    )
    .max(500)
    .optional()
    .describe("Naked short positions, whose yearly premiums are paid for nothing in return (Appendix 16)"),
  secondPool: secondPool
    .optional()
    .describe("A part of the pool that defaults on its own: the double binomial (section 2.3.2.3)"),
  loanByLoan: loanByLoan
    .optional()
    .describe("Simulates each loan's default in place of the binomial. {} takes the defaults (section 8.2.2)"),
  paths: pathsSchema
    .optional()
    .describe("Simulates interest and exchange rates. {} takes the defaults (Appendices 7 and 8)"),
  tables: tablesSchema
    .prefault({})
    .describe(
      "Your own figures for any of Moody's tables. A table of named entries keeps those that you leave out, and a list is replaced whole",
    ),
});

export type Options = z.output<typeof optionsSchema>;

/** The options as a person writes them. */
export type OptionsInput = z.input<typeof optionsSchema>;

export function currentRatingOf({ currentRatings = {} }: Options, name: string): Rating | undefined {
  return Object.hasOwn(currentRatings, name) ? currentRatings[name] : undefined;
}

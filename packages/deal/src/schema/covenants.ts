import { amount, LOAN_FIELDS, readWord, refuse, SCALES, wordAdvice } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { margin, share } from "./fields.js";
import { matrixSchema } from "./matrix.js";
import { diversity, wal, warf } from "./portfolio.js";

/** One limit for all, or a list by size: the largest may reach the first, the next the second, and the rest the last. */
const tiers = z.union([
  share,
  z
    .array(share)
    .min(1)
    .max(20)
    .refine((limits) => limits.every((limit, at) => limit <= (limits[at - 1] ?? 1)), {
      message: "has a limit above the one before it",
      params: { fix: "List the limit for the largest first, and the limit for all the rest last." },
    }),
]);

/** Limits by name, with each name in its standard spelling. */
function byName(field: "industry" | "country"): z.ZodType<Record<string, number>, Record<string, number | string>> {
  return z.record(z.string(), share).transform((limits, context) => {
    const named = Object.entries(limits).map(([written, limit]) => {
      if (field === "industry" && /^\d+$/.test(written.trim()))
        return refuse(context, `${written} is a different industry on each agency's list`, "Give the industry's name.");
      const word = readWord(LOAN_FIELDS[field], written, "moodys");
      if (!word.known)
        return refuse(context, `"${written}" is not a known ${field}`, wordAdvice(LOAN_FIELDS[field], word.nearest));
      return [String(word.value), limit];
    });
    return context.issues.length > 0 ? z.NEVER : Object.fromEntries(named);
  });
}

const most = (what: string) => share.optional().describe(`The largest share of par ${what}`);

const price = z.strictObject({
  below: share.optional().describe("A purchase below this price is a deep discount"),
  belowIfB3: share.optional().describe("The same, for an asset rated B3 or higher"),
  cure: share.optional().describe("A price above this ends it"),
});

export const covenantsSchema = z.strictObject({
  targetPar: amount().optional().describe("The par to be reached by the effective date"),
  maxWarf: warf.optional().describe("The highest weighted average rating factor"),
  minDiversity: diversity.optional().describe("The lowest diversity score"),
  minWas: margin.optional().describe("The lowest weighted average spread"),
  matrix: matrixSchema.optional(),
  wasWithFloors: z.boolean().optional().describe("The WAS test counts what index floors add"),
  minWac: margin.optional().describe("The lowest weighted average coupon of the fixed-rate loans"),
  minWarr: share.optional().describe("The lowest weighted average recovery rate"),
  maxWal: wal.optional().describe("The longest weighted average life, in years, as stepped down to asOf"),
  maxFixedRate: share.optional().describe("The largest share of par in fixed-rate loans"),
  minFirstLien: share.optional().describe("The least share of par in first-lien loans"),
  maxObligor: tiers
    .optional()
    .describe(
      "The largest share of par lent to one obligor. Or a list from the largest obligor down, whose last entry is for all the rest",
    ),
  maxIndustry: tiers
    .optional()
    .describe(
      "The largest share of par in one industry. Or a list from the largest industry down, such as [15%, 12%, 10%]",
    ),
  maxByIndustry: byName("industry").optional().describe("The largest share of par in each industry that is named"),
  maxByCountry: byName("country").optional().describe("The largest share of par in each country that is named"),
  minByCountry: byName("country").optional().describe("The least share of par in named countries"),
  maxRegion: tiers.optional().describe("One limit, or a list from the largest region down, by the tape's province"),
  maxByRegion: z.record(z.string(), share).optional().describe("Limits on regions, named as the tape's province is"),
  maxCaa: most("rated Caa1 or lower. The OC tests carry the excess at its price; for them the default is 7.5%"),
  caaBy: z.enum(["instrument", "obligor"]).optional().describe("Whose rating makes a loan Caa. Default: instrument"),
  maxCcc: most("rated CCC+ or lower by S&P, Fitch or DBRS"),
  maxSecondLien: most("in second-lien and first-lien last-out loans"),
  maxUnsecured: most("unsecured or subordinated"),
  maxBonds: most("in bonds"),
  maxStructuredFinance: most("in structured finance"),
  maxCovLite: most("in covenant-lite loans"),
  maxDip: most("in debtor-in-possession loans"),
  maxCurrentPay: most("in current-pay loans"),
  maxPik: most("that may pay in kind"),
  maxStepDown: most("whose spread or coupon steps down"),
  maxRevolving: most("in loans with an unfunded part"),
  maxDeepDiscount: most("bought at a deep discount"),
  maxLongDated: most("that matures after the notes"),
  maxInfrequent: most("that pays less often than the notes"),
  maxParticipations: most("that depends on a counterparty"),
  maxUnhedged: most("in another currency with no hedge"),
  maxCreditEstimates: most("rated by credit estimate"),
  maxUnrated: most("with no Moody's rating, estimate or mapping"),
  counterpartyLimits: z
    .array(
      z.strictObject({
        rating: z.enum(SCALES.moodys).describe("The counterparty's Moody's rating"),
        individual: share.describe("The largest share of par for one counterparty with this rating"),
        aggregate: share.describe("The largest share for all counterparties with this rating or a lower one"),
        needsP1: z.literal(true).optional().describe("The row applies only to a counterparty that is also rated P-1"),
      }),
    )
    .min(1)
    .optional()
    .describe(
      "Limits on participations, in place of Moody's Appendix 5. A counterparty rated below every row has a limit of zero",
    ),
  discountSubstitutions: z
    .strictObject({
      minPrice: share.optional().describe("The floor on the price of the loan bought"),
      maxInAll: share.optional().describe("The most to be bought since closing, as a share of targetPar. Default: 10%"),
      boughtSoFar: amount().optional().describe("The par bought in this way so far. Default: none"),
    })
    .optional()
    .describe("For clo trade: limits on buying below the deep-discount price with no haircut (Moody's 4.2.1)"),
  defaultedPurchases: z
    .strictObject({
      maxHeld: share.optional().describe("The most to be held at once, as a share of par. Default: 2.5%"),
      maxInAll: share.optional().describe("The most to be bought since closing, as a share of targetPar. Default: 10%"),
      boughtSoFar: amount().optional().describe("The par bought in default so far. Default: none"),
      held: z
        .array(z.union([z.string(), z.number()]).transform(String))
        .max(500)
        .optional()
        .describe("The ids of the pool's loans that were bought in default"),
      restrictedTrading: z.boolean().optional().describe("A restricted trading condition is in force"),
    })
    .optional()
    .describe("For clo trade: limits on buying loans that have defaulted (Moody's 4.2.3.3)"),
  loanDiscount: price
    .optional()
    .describe("The prices that make a loan a deep discount. By default below is 85%, belowIfB3 80% and cure 90%"),
  bondDiscount: price.optional().describe("The same for a bond. By default they are 80%, 75% and 85%"),
});

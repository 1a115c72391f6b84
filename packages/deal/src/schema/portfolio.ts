import { amount, loanFaults, loanSchema, rate } from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { type Fault, faultAt } from "../faults.js";
import { creSummaryFields } from "./cre.js";
import { declarationsAreSound, declarationsSchema } from "./declared.js";
import { margin, share } from "./fields.js";
import { smeSummaryFields } from "./sme.js";

export const warf: z.ZodNumber = z
  .number()
  .min(1)
  .max(10_000)
  // YAML reads a European 2.900 as 2.9, which would rate every class Aaa.
  .refine((value) => value <= 1 || value >= 10, {
    error: "is under 10, which is better than Aa1",
    params: { fix: "Write it with no thousands separator, as in 2900." },
  });
export const diversity: z.ZodNumber = z.number().min(1).max(500);
export const wal: z.ZodNumber = z.number().positive().max(40);

const summarySchema = z.strictObject({
  par: amount().pipe(z.number().positive()).describe("Performing par"),
  warf: warf.optional().describe("Moody's weighted average rating factor, such as 2800"),
  diversity: diversity.optional().describe("Moody's diversity score"),
  was: margin.optional().describe("The weighted average spread of the floating-rate loans"),
  wac: margin.optional().describe("The weighted average coupon of the fixed-rate loans"),
  warr: share.optional().describe("Moody's weighted average recovery rate"),
  wal: wal.optional().describe("The weighted average life, in years"),
  firstLien: share.optional().describe("The share of par in first-lien loans. Default: its covenant, or else 100%"),
  fixedRate: share.default(0).describe("The share of par in fixed-rate loans"),
  ...smeSummaryFields,
  ...creSummaryFields,
  ltv: rate({ min: 0.01, max: 5 })
    .optional()
    .describe("The loan-to-value ratio of the loans that are secured on property"),
  defaulted: z
    .array(
      z.strictObject({
        par: amount().describe("On top of the performing par"),
        price: rate({ max: 1.5 }).optional().describe("Its market price"),
        recovery: share.describe("Its recovery rate. It counts at this or its price, whichever is lower"),
      }),
    )
    .max(2000)
    .optional()
    .describe("The loans that are in default"),
  caaHaircut: z
    .union([share, amount()])
    .optional()
    .describe("What the OC tests take off for excess Caa loans: an amount, or a share of performing par"),
  longDated: share.optional().describe("The share of par that matures after the notes"),
  longDatedValue: share
    .optional()
    .describe("The price at which it is then sold. Default: Moody's lowest for a loan, 50%"),
  creditEstimates: share.optional().describe("The share of par that is rated by credit estimate"),
});

export const portfolioSchema = z.strictObject({
  tape: z.string().min(1).optional().describe("The path of a loan tape, relative to the deal file"),
  loans: z
    .array(loanSchema)
    .min(1)
    .optional()
    .describe("The loans themselves, each with the names of a tape's columns"),
  summary: summarySchema
    .optional()
    .describe("The pool's averages, in place of its loans. A figure that a covenant supplies may be left out"),
  interestCash: amount()
    .optional()
    .describe("Interest earned from dates.accrualStart to asOf that is in hand, or will be by the first payment"),
  principalCash: amount().optional().describe("The balance of the principal account"),
  unfundedReserve: amount()
    .optional()
    .describe("Cash held for the loans' unfunded commitments, beside principalCash. Default: none"),
  capAtTargetPar: z
    .boolean()
    .optional()
    .describe("true rates a reinvesting deal on no more collateral than covenants.targetPar"),
  fxRates: z
    .record(z.string().regex(/^[A-Z]{3}$/, "is not a currency code such as USD"), z.number().min(1e-6).max(1e6))
    .optional()
    .describe("The value in the deal's currency of one unit of each other currency"),
  sheet: z.union([z.string(), z.number()]).transform(String).optional().describe("The workbook's sheet"),
  columns: z
    .record(z.string(), z.string().nullable())
    .optional()
    .describe('For each of our columns, its header on the tape, its position as "#7", or "none"'),
  units: z.record(z.string(), z.string()).optional().describe("For each of our columns, its unit on the tape"),
  values: z
    .record(z.string(), z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])))
    .optional()
    .describe("For each of our columns, what the tape's own words mean"),
  skipRows: z.array(z.int().positive()).optional().describe("Lines of the tape to leave out"),
  declaredColumns: declarationsSchema
    .optional()
    .describe("The kind of each methodology's own column that the loans have. It is filled in when the deal is read"),
  unreadColumns: z
    .array(z.string())
    .optional()
    .describe("The tape's headers that were passed over. It is filled in, so that a methodology can tell it lacks one"),
});

interface WithPortfolio {
  readonly portfolio: z.output<typeof portfolioSchema>;
  readonly currency: string;
  readonly dates: { readonly asOf: string };
}

function oneSourceOfLoans({ portfolio }: WithPortfolio): Fault[] {
  const given = (["tape", "loans", "summary"] as const).filter((key) => portfolio[key] !== undefined);
  if (given.length === 1) return [];
  const message = given.length === 0 ? "has no loans" : `has both ${given.join(" and ")}`;
  return [faultAt(["portfolio", given[1] ?? "tape"], message, "Give exactly one of tape, loans and summary.")];
}

function settingsHaveATape({ portfolio }: WithPortfolio): Fault[] {
  const unused = [
    ...(portfolio.tape === undefined ? (["sheet", "columns", "units", "values", "skipRows"] as const) : []),
    ...(portfolio.summary ? (["fxRates", "unfundedReserve"] as const) : []),
  ];
  return unused
    .filter((key) => portfolio[key] !== undefined)
    .map((key) =>
      faultAt(["portfolio", key], "applies only to a tape", "Remove it, or name a file in portfolio.tape."),
    );
}

function loansCanBeMeasured({ portfolio: { loans = [], fxRates }, currency, dates }: WithPortfolio): Fault[] {
  return loanFaults(loans, { asOf: dates.asOf, currency, fxRates }).map(({ index, field, message, fix }) =>
    faultAt(["portfolio", "loans", index, field], message, fix),
  );
}

function summaryFits({ portfolio: { summary } }: WithPortfolio): Fault[] {
  if (!summary) return [];
  const { par, caaHaircut = 0, longDated, longDatedValue } = summary;
  const fault = (key: string, message: string, fix: string): Fault =>
    faultAt(["portfolio", "summary", key], message, fix);
  return [
    ...(caaHaircut === 1 || caaHaircut >= par
      ? [fault("caaHaircut", "is the whole of par or more", "Give only what the OC tests take off.")]
      : []),
    ...(longDatedValue !== undefined && longDated === undefined
      ? [fault("longDatedValue", "prices nothing", "Add longDated, or remove it.")]
      : []),
  ];
}

export const portfolioRules = [
  summaryFits,
  oneSourceOfLoans,
  settingsHaveATape,
  loansCanBeMeasured,
  declarationsAreSound,
];

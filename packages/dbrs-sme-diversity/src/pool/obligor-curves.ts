// One curve for each obligor, from those of its loans and their arrears (Delinquent Loans).
import { groupBy, type Holding } from "@clo-ratings/core-portfolio";
import { delinquency } from "@clo-ratings/tables-dbrs";
import type { Options, PdSource } from "../options.js";
import { parOf, type Workings } from "../workings.js";
import { type Curve, hazardOf, pdWithin } from "./curve.js";
import { borrowerOf } from "./holdings.js";

export type Source = PdSource | "unrated";

export interface Sourced {
  readonly holding: Holding;
  readonly par: number;
  readonly source: Source;
  readonly curve: Curve;
}

/** Our mark for the text's "large obligor concentrations", for which it gives no figure. */
const LARGE_SHARE = 0.05;

const isOwn = ({ source }: Sourced): boolean => source === "rating" || source === "pd" || source === "grade";

const isBooks = ({ source }: Sourced): boolean => source === "pool" || source === "sub-pool";

/** A borrower's own probability outranks the book's for its other loans, but says nothing of its affiliates. */
function candidatesOf(loans: readonly Sourced[]): readonly Sourced[] {
  if (loans.every(({ source }) => source === loans[0]?.source)) return loans;
  const assessed = new Set(loans.filter(isOwn).map(({ holding }) => borrowerOf(holding)));
  return loans.filter((loan) => isOwn(loan) || (loan.source !== "unrated" && !assessed.has(borrowerOf(loan.holding))));
}

function arrearsHazard(options: Options, workings: Workings): number {
  const { penalisedAfter, defaultRate } = delinquency.data;
  return hazardOf(
    workings.choose("delinquentPd", options.delinquentPd, {
      name: "Default probability of an obligor in arrears",
      value: (defaultRate.min + defaultRate.max) / 2,
      unit: "rate",
      basis: "interpreted",
      source: `The middle of the range in Delinquent Loans, for all the loans of an obligor over ${options.delinquentAfter ?? penalisedAfter} days late`,
    }),
  );
}

/** An obligor's loans default together, so they all take the riskiest curve among them, and its arrears. */
export function byObligor(sourced: readonly Sourced[], options: Options, workings: Workings): Map<string, Curve> {
  const par = parOf(sourced);
  const behind = sourced.filter(({ holding }) => holding.loan.days_past_due).map(({ holding }) => holding);
  const after = options.delinquentAfter ?? delinquency.data.penalisedAfter;
  if (behind.length > 0) {
    const ours = { name: "Days past due that raise the default probability", value: after, source: delinquency.source };
    workings.choose("delinquentAfter", options.delinquentAfter, { ...ours, basis: "published" });
  }
  const isLate = ({ loan }: Holding): boolean => (loan.days_past_due ?? 0) > after;
  const late = new Set(behind.filter(isLate).map(({ obligor }) => obligor));
  const arrears = late.size > 0 ? arrearsHazard(options, workings) : 0;

  const curves = new Map<string, Curve>();
  const [raised, riskless, large]: [Holding[], Holding[], Holding[]] = [[], [], []];
  for (const [obligor, loans] of groupBy(sourced, ({ holding }) => holding.obligor)) {
    const candidates = candidatesOf(loans);
    const riskiest = candidates.reduce((a, b) =>
      b.curve !== a.curve && pdWithin(b.curve, 1) > pdWithin(a.curve, 1) ? b : a,
    );
    const { curve } = riskiest;
    for (const loan of candidates) {
      if (loan.curve !== curve && pdWithin(loan.curve, 1) < pdWithin(curve, 1)) raised.push(loan.holding);
    }
    if (!curve.byYear && curve.hazard === 0) for (const { holding } of loans) riskless.push(holding);
    if (isBooks(riskiest) && parOf(loans) > LARGE_SHARE * par) for (const { holding } of loans) large.push(holding);
    curves.set(obligor, late.has(obligor) ? { ...curve, arrears } : curve);
  }

  const warn = (code: string, some: readonly Holding[], says: string): void => workings.warnOf(code, some, par, says);
  warn(
    "obligor-pds-differ",
    raised,
    "a lower default probability than another loan of the same obligor, whose figure is used for both.",
  );
  warn(
    "zero-pd",
    riskless,
    "a default probability of zero, so no default at any level. If a zero on the tape means unknown, leave it empty.",
  );
  warn(
    "large-obligors",
    large,
    "the loan book's default probability for an obligor with over 5% of par, though the text allows it only for a granular pool. Add a dbrs_rating or credit_estimate.",
  );
  const spared = behind.filter(({ obligor }) => !late.has(obligor));
  if (parOf(spared) > delinquency.data.smallBucket * par) {
    const says = `up to ${after} days past due and not penalised, which the text allows for a small bucket, typically up to 5%. Lower delinquentAfter to penalise it.`;
    warn("large-arrears-bucket", spared, says);
  }
  return curves;
}

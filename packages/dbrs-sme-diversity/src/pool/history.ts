// One-year default probabilities from the originator's cohorts (Historical Performance).
import { groupBy } from "@clo-ratings/core-portfolio";
import type { Cohort } from "@clo-ratings/deal";
import type { Options } from "../options.js";
import { sumOf, type Workings } from "../workings.js";
import type { Measure, RunOff } from "./run-off.js";

export interface HistoricalPds {
  readonly pool: number | undefined;
  /** By the folded name of each sub-pool. */
  readonly subPools: ReadonlyMap<string, number>;
}

/** One row of the history, by one measure. */
interface Tally {
  readonly years: number;
  readonly start: number;
  readonly lost: number;
  readonly repaid: number | undefined;
}

/** The text expects five to ten years of data. */
const LEAST_YEARS = 5;
/** A row this long, of which this much has gone, may have been empty for much of its time. */
const SPENT = { years: 2, gone: 0.9 };

export const foldName = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();

/** The rows of each cohort that has this measure. */
function seriesOf(cohorts: readonly Cohort[], measure: Measure): Tally[][] {
  const series = [...groupBy(cohorts, ({ cohort, subPool }) => JSON.stringify([cohort, subPool])).values()];
  const talliesOf = ({ years, loans, defaults, repaid, amount, defaultedAmount, repaidAmount }: Cohort): Tally[] => {
    const [start, lost = 0, left] =
      measure === "number" ? [loans, defaults, repaid] : [amount, defaultedAmount, repaidAmount];
    return start ? [{ years, start, lost, repaid: left }] : [];
  };
  return series.map((rows) => rows.flatMap(talliesOf)).filter((rows) => rows.length > 0);
}

const lacksRepayments = (rows: readonly Tally[]): boolean => rows.every(({ repaid }) => repaid === undefined);

/** Periods that only defaults reduce all count from what was lent, so they are one observation. */
function joined(rows: readonly Tally[]): readonly Tally[] {
  const start = rows.reduce((most, row) => Math.max(most, row.start), 0);
  const end = rows.reduce((least, row) => Math.min(least, row.start - row.lost), start);
  const lost = sumOf(rows, (row) => row.lost);
  if (Math.abs(start - lost - end) > 1e-9 * start) return rows;
  return [{ years: sumOf(rows, ({ years }) => years), start, lost, repaid: undefined }];
}

/**
 * The one-year probability whose constant hazard gives the defaults that were seen. What was repaid is taken to have
 * been at risk for half of the time. A cohort that states no repayments is taken to run off as the pool does.
 */
function fittedPd(series: readonly Tally[][], timeAtRisk: (years: number) => number): number | undefined {
  const exposures = series.flatMap((rows) =>
    lacksRepayments(rows)
      ? joined(rows).map(({ years, start }) => ({ years: timeAtRisk(years), atRisk: start }))
      : rows.map(({ years, start, repaid = 0 }) => ({ years, atRisk: start - repaid / 2 })),
  );
  if (exposures.length === 0) return undefined;
  const seen = sumOf(series.flat(), ({ lost }) => lost);
  if (seen === 0) return 0;
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 50; halving++) {
    const pd = (low + high) / 2;
    if (sumOf(exposures, ({ years, atRisk }) => atRisk * (1 - (1 - pd) ** years)) > seen) high = pd;
    else low = pd;
  }
  return low;
}

function warnOfGaps(cohorts: readonly Cohort[], options: Options, workings: Workings): void {
  const books = [...groupBy(cohorts, ({ subPool }) => subPool).values()];
  const spans = books.map((rows) => {
    const byCohort = [...groupBy(rows, ({ cohort }) => cohort).values()];
    const longest = Math.max(...byCohort.map((periods) => sumOf(periods, ({ years }) => years)));
    // Cohorts that were all watched for equally long follow one another.
    return rows.every(({ years }) => years === longest) ? longest * byCohort.length : longest;
  });
  if (Math.max(...spans) < LEAST_YEARS - 1e-9) {
    const message =
      "The default history covers under five years, where the text expects five to ten. Add older cohorts.";
    workings.warn("short-history", message);
  }
  const byAmountOnly = books.some((rows) => rows.every(({ loans }) => !loans));
  if (options.amountOnlyStress === undefined && byAmountOnly) {
    const message =
      "The default history lacks numbers of loans, for which the agency may add a stress. Add them, or set amountOnlyStress.";
    workings.warn("history-by-amount-only", message);
  }
  if (options.amountOnlyStress !== undefined && !byAmountOnly) {
    workings.warnUnused("amountOnlyStress", "the default history has numbers of loans");
  }
  const { historyBasis: basis = "higher" } = options;
  if (basis !== "higher" && books.some((rows) => seriesOf(rows, basis).length === 0)) {
    const message = `historyBasis is ${basis}, but the other measure is used where the default history has no such figures. Add them.`;
    workings.warn("history-basis-missing", message);
  }
}

function warnOfTimeAtRisk(series: readonly Tally[][], workings: Workings): void {
  if (series.some(lacksRepayments)) {
    const message =
      "The default history has cohorts with no repayments, which are taken to run off as the pool does. Add repaid and repaid_amount.";
    workings.warn("history-without-repayments", message);
  }
  const isSpent = ({ years, start, lost, repaid = 0 }: Tally): boolean =>
    years > SPENT.years && repaid > 0 && lost + repaid > SPENT.gone * start;
  if (series.flat().some(isSpent)) {
    const message =
      "The default history has cohorts that nearly ran off within one row. If they did so early, its probability is too low. Give a row for each period.";
    workings.warn("spent-cohorts", message);
  }
}

export function historicalPds(
  cohorts: readonly Cohort[],
  runOff: RunOff,
  options: Options,
  workings: Workings,
): HistoricalPds {
  const basis = workings.choose("historyBasis", options.historyBasis, {
    name: "Default history, by number or by amount",
    value: "higher",
    basis: "interpreted",
    source: "Historical Performance asks for both, and does not say how they combine",
  });
  workings.assume(
    "Fit to the default history",
    "A constant hazard, with what was repaid at risk for half of each row",
    "text",
    "interpreted",
    "Historical Performance gives no formula",
  );
  const rows: (string | number | null)[][] = [];
  const pdOf = (name: string, some: readonly Cohort[]): number | undefined => {
    const [number, amount] = (["number", "amount"] as const).map((measure) =>
      fittedPd(seriesOf(some, measure), (years) => runOff(measure, years)),
    );
    const stressed = amount === undefined ? undefined : Math.min(1, amount * (options.amountOnlyStress ?? 1));
    const both = { number, amount, higher: Math.max(number ?? 0, amount ?? 0) };
    const used = number === undefined ? stressed : (both[basis] ?? number);
    rows.push([name, some.length, number ?? null, amount ?? null, used ?? null]);
    return used;
  };
  const subPools = new Map<string, number>();
  const groups = groupBy(cohorts, ({ subPool }) => subPool && foldName(subPool));
  for (const [key, some] of groups) {
    const pd = key ? pdOf(some[0]?.subPool ?? key, some) : undefined;
    if (key && pd !== undefined) subPools.set(key, pd);
  }
  // Rows with no sub-pool are the whole book, so adding the sub-pools to them would count loans twice.
  const pool = pdOf("Whole book", groups.get(undefined) ?? cohorts);
  if (options.amountOnlyStress !== undefined) {
    workings.option("Stress on a history by amount alone", options.amountOnlyStress, "factor", "amountOnlyStress");
  }
  workings.exhibit(
    "Default history",
    { "Sub-pool": "text", Rows: "number", "By number": "rate", "By amount": "rate", Used: "rate" },
    rows,
    "The one-year probability whose constant hazard gives the defaults that were seen, before any selection adjustment.",
  );
  warnOfGaps(cohorts, options, workings);
  warnOfTimeAtRisk([...seriesOf(cohorts, "number"), ...seriesOf(cohorts, "amount")], workings);
  return { pool, subPools };
}

// One-year default probabilities from the originator's cohorts (Historical Performance).
import { groupBy } from "@clo-ratings/core-portfolio";
import type { Cohort } from "@clo-ratings/methodology";
import type { Options } from "../options.js";
import { sumOf, type Workings } from "../workings.js";

export interface HistoricalPds {
  readonly pool: number | undefined;
  /** By the folded name of each sub-pool. */
  readonly subPools: ReadonlyMap<string, number>;
}

/** The text expects five to ten years of data. */
const LEAST_YEARS = 5;

export const foldName = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();

/**
 * The one-year probability whose constant hazard gives the defaults that were seen. What was repaid is taken to have
 * been at risk for half of the time.
 */
function fittedPd(cohorts: readonly Cohort[], measure: "number" | "amount"): number | undefined {
  const tallies = cohorts.flatMap((cohort) => {
    const { years, loans, defaults, repaid, amount, defaultedAmount, repaidAmount } = cohort;
    const [start, lost = 0, left = 0] =
      measure === "number" ? [loans, defaults, repaid] : [amount, defaultedAmount, repaidAmount];
    return start ? { years, atRisk: start - left / 2, lost } : [];
  });
  if (tallies.length === 0) return undefined;
  const seen = sumOf(tallies, ({ lost }) => lost);
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 50; halving++) {
    const pd = (low + high) / 2;
    if (sumOf(tallies, ({ years, atRisk }) => atRisk * (1 - (1 - pd) ** years)) > seen) high = pd;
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
  if (cohorts.every(({ defaults, defaultedAmount }) => !defaults && !defaultedAmount)) {
    workings.warn(
      "history-without-defaults",
      "The default history holds no default, so its probability is zero. Check it, or set pd.",
    );
  }
  if (options.amountOnlyStress === undefined && books.some((rows) => rows.every(({ loans }) => !loans))) {
    const message =
      "The default history lacks numbers of loans, for which the agency may add a stress. Add them, or set amountOnlyStress.";
    workings.warn("history-by-amount-only", message);
  }
}

export function historicalPds(cohorts: readonly Cohort[], options: Options, workings: Workings): HistoricalPds {
  const basis = workings.choose("historyBasis", options.historyBasis, {
    name: "Default history, by number or by amount",
    value: "higher",
    basis: "interpreted",
    source: "Historical Performance asks for both, and does not say how they combine",
  });
  const rows: (string | number | null)[][] = [];
  const pdOf = (name: string, some: readonly Cohort[]): number | undefined => {
    const [number, amount] = [fittedPd(some, "number"), fittedPd(some, "amount")];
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
  return { pool, subPools };
}

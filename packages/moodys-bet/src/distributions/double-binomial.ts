// Two sub-pools that default independently (section 2.3.2.3 and Appendix 9).
import { type Pool as LoanPool, measuresOf, totalPar, WORST_WARF } from "@clo-ratings/core-portfolio";
import { formatValue, shockedWarf } from "@clo-ratings/deal";
import { binomialOutcomes } from "@clo-ratings/expected-loss";
import type { Level } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import { inSecondPool } from "../adjustments/baskets.js";
import { type Collateral, mapSpreads } from "../model/collateral.js";
import { recoveryOfLoans } from "../model/loans.js";
import { bounded, type Recovery, recoveryOfWarr } from "../model/recoveries.js";
import type { Options } from "../options.js";
import { type Analysis, optionError } from "../workings.js";
import { type DefaultDistribution, stressedProbability } from "./distribution.js";

type Terms = NonNullable<Options["secondPool"]>;

/** The second sub-pool has its own figures. The first has whatever keeps the whole pool at its modelled ones. */
export interface Split {
  /** The second's share of par, and its WARF if that is not the pool's. */
  readonly share: number;
  readonly warf: number | undefined;
  readonly scores: readonly [first: number, second: number];
  readonly distribution: DefaultDistribution;
  readonly divide: (pool: Pool) => Pool;
  readonly recoveriesAt: (level: Level) => readonly [first: Recovery, second: Recovery];
}

/** Appendix 9: in proportion, summing to the pool's score, and each at least 1. */
export function scaledDiversities(whole: number, first: number, second: number): [first: number, second: number] {
  const scaled = Math.min(whole - 1, Math.max(1, Math.round((second * whole) / (first + second))));
  return [whole - scaled, scaled];
}

/** The tape's loans in the second sub-pool and in the first, if the terms pick any. */
function loansIn(
  { subPool, currency, share }: Terms,
  { loans }: Collateral,
  analysis: Analysis,
): [LoanPool, LoanPool] | undefined {
  if (subPool !== undefined && !loans?.performing.some(({ loan }) => loan.sub_pool === subPool)) {
    throw optionError(
      ["secondPool", "subPool"],
      `no performing loan has the sub_pool "${subPool}"`,
      "Check the tape's sub_pool column.",
    );
  }
  if (!loans || (subPool ?? currency) === undefined) return undefined;
  const picked = loans.performing.map((holding) => inSecondPool(holding, analysis));
  const part = (wanted: boolean): LoanPool => ({
    ...loans,
    performing: loans.performing.filter((_, at) => picked[at] === wanted),
  });
  return share === undefined || picked.includes(true) ? [part(true), part(false)] : undefined;
}

/** The terms, with what they leave out measured from the loans. */
function measuredTerms(terms: Terms, parts: [LoanPool, LoanPool] | undefined): Terms {
  if (!parts) return terms;
  const [second, first] = parts;
  const par = totalPar(second.performing);
  if (par === 0) return { ...terms, share: 0 };
  const { warf, was, diversity } = measuresOf(second);
  const share = par / (par + totalPar(first.performing));
  return { share, warf, was, diversity, firstDiversity: share < 1 ? measuresOf(first).diversity : undefined, ...terms };
}

function secondRecovery(
  { warr }: Terms,
  loans: LoanPool | undefined,
  collateral: Collateral,
  analysis: Analysis,
): (level: Level) => Recovery {
  if (warr !== undefined)
    return (level) => ({ rate: recoveryOfWarr(level, warr, collateral.firstLien, analysis.tables) });
  return loans && collateral.actual.warr !== undefined ? recoveryOfLoans(loans, analysis) : collateral.recoveryAt;
}

/** Undefined where there is no second sub-pool, or it is empty. */
export function splitOf(collateral: Collateral, analysis: Analysis): Split | undefined {
  const { options, tables, shock, cell, workings } = analysis;
  if (!options.secondPool) return undefined;
  const parts = loansIn(options.secondPool, collateral, analysis);
  const terms = measuredTerms(options.secondPool, parts);
  const { share, diversity, was } = terms;
  const fault = (key: keyof Terms, message: string, fix: string): Error =>
    optionError(["secondPool", key], message, fix);
  if (share === undefined)
    throw fault("share", "is missing", "Give its share of par or, with a tape, its subPool or currency.");
  if (share === 0) return undefined;
  if (share === 1) throw fault("share", "is the whole pool", "Leave some loans in the first sub-pool.");
  if (diversity === undefined) throw fault("diversity", "is missing", "Give the sub-pool's own diversity score.");
  if (collateral.diversity < 2)
    throw fault("diversity", "cannot be split from a pool whose score is 1", "Remove secondPool.");

  const rest = (whole: number, second = whole): number => (whole - share * second) / (1 - share);
  const warf = terms.warf && shockedWarf(terms.warf, shock);
  const recoveryAt = secondRecovery(terms, parts?.[0], collateral, analysis);
  const firstRecovery = (level: Level): number => rest(collateral.recoveryAt(level).rate, recoveryAt(level).rate);
  // A stress may carry the first sub-pool's WARF past the end of the scale, where it is held.
  const ranges = [
    ["warf", rest(collateral.warf, warf), 1, (shock.warf ?? 1) === 1 ? WORST_WARF : Number.POSITIVE_INFINITY],
    ["was", rest(collateral.was, was), 0, 1],
    ["warr", firstRecovery("Aaa"), 0, 1],
  ] as const;
  for (const [key, first, least, most] of cell ? [] : ranges) {
    if (first >= least - 1e-9 && first <= most + 1e-9) continue;
    const message = `is too ${first < least ? "high" : "low"} for the whole pool's figure`;
    throw fault(key, message, "The pool's figures include the second sub-pool: check both.");
  }

  const ownFirst =
    terms.firstDiversity ?? Math.max(1, (collateral.actual.diversity ?? collateral.diversity) - diversity);
  const scores = scaledDiversities(collateral.diversity, ownFirst, diversity);
  workings.state({
    name: "Default distribution",
    value: `double binomial, with diversities of ${scores.join(" and ")}`,
    basis: "interpreted",
    source: "Section 2.3.2.3 and Appendix 9. The first sub-pool has what keeps the whole at its modelled figures",
  });
  if (terms.forward !== undefined)
    workings.stateOption("Index of the second sub-pool", "secondPool", terms.forward, "rate");
  workings.show({
    title: "The two sub-pools",
    columns: [
      { name: "Sub-pool", unit: "text" },
      { name: "Share", unit: "rate" },
      { name: "Own diversity", unit: "number" },
      { name: "Scaled", unit: "number" },
      { name: "WARF", unit: "number" },
      { name: "WAS", unit: "rate" },
      { name: "Aaa recovery", unit: "rate" },
    ],
    rows: [
      [
        "First",
        1 - share,
        ownFirst,
        scores[0],
        rest(collateral.warf, warf),
        rest(collateral.was, was),
        bounded(firstRecovery("Aaa")),
      ],
      ["Second", share, diversity, scores[1], warf ?? collateral.warf, was ?? collateral.was, recoveryAt("Aaa").rate],
    ],
    note: `The first has what keeps the whole pool at its modelled figures. Both have the WAL of ${formatValue(collateral.wal, "years")}.`,
  });

  return {
    ...{ share, warf, scores },
    distribution(level, whole) {
      const outcomesOf = (score: number, factor: number) =>
        binomialOutcomes(score, stressedProbability(tables, level, factor, collateral.wal));
      const seconds = outcomesOf(scores[1], warf ?? whole);
      return outcomesOf(scores[0], rest(whole, warf)).flatMap(({ defaults, probability }) =>
        seconds.map((second) => ({
          defaults,
          secondDefaults: second.defaults,
          probability: probability * second.probability,
        })),
      );
    },
    divide(pool) {
      const { principalCash, haircut, defaulted, ...loans } = pool;
      const second = { ...loans, par: pool.par * share, was: was ?? pool.was };
      return {
        ...pool,
        par: pool.par - second.par,
        was: mapSpreads(pool.was, (whole) => Math.max(0, rest(whole, was))),
        second,
      };
    },
    recoveriesAt(level) {
      const second = recoveryAt(level);
      const immediate = bounded(rest(collateral.recoveryAt(level).immediate ?? 0, second.immediate ?? 0));
      return [{ rate: bounded(firstRecovery(level)), immediate }, second];
    },
  };
}

import type { Deal, Shock, Stress } from "@clo-ratings/deal";
import type { Methodology, Result } from "@clo-ratings/methodology";
import { changeOf, type ResultChange } from "../solve/changes.js";
import { trimmed } from "../solve/rung.js";
import { onTopOf, rateWhatIf } from "../what-if/what-if.js";
import { type Direction, distanceToDowngrade } from "./distance.js";
import { loansOf, type Stressed, withIndustryDowngraded, withLargestDefaulted } from "./loans.js";

const STANDARD: readonly Stress[] = [
  { name: "WARF +15%", warf: 0.15 },
  { name: "WARF +30%", warf: 0.3 },
  { name: "Recovery -10%", recovery: -0.1 },
  { name: "Spread -50bp", spread: -0.005 },
  { name: "Par -2%", par: -0.02 },
  { name: "Rates +200bp", rates: 0.02 },
  { name: "Rates -200bp", rates: -0.02 },
  { name: "Largest industry down 2", notches: 2 },
  { name: "3 largest obligors default", defaults: 3 },
];

export interface StressOutcome extends Stress {
  /** Why it could not be run on this deal. */
  readonly skipped?: string;
  /** The industry or obligors that it fell on. */
  readonly note?: string;
  readonly results: readonly ResultChange[];
}

/** The least adverse move that costs a tranche its rating. Null: none does, up to +300%, -500bp and -75%. */
export interface Distance {
  readonly methodology: string;
  readonly tranche: string;
  readonly rating: string | null;
  /** A relative rise. */
  readonly warf: number | null;
  /** A fall, as a rate. */
  readonly spread: number | null;
  /** The share lost. */
  readonly par: number | null;
}

export interface StressReport {
  /** The unstressed result of every methodology, refusals included. */
  readonly results: readonly Result[];
  readonly stresses: readonly StressOutcome[];
  readonly distances: readonly Distance[];
}

/** A piece of a stress report that needs no other. It is plain JSON, so it can go to another thread. */
export type StressJob = { readonly methodology: string } & ({ readonly stress: Stress } | { readonly tranche: string });

export type StressJobResult =
  { readonly skipped?: string; readonly note?: string; readonly change?: ResultChange } | Distance;

export interface StressSettings {
  /** In place of the standard stresses and the deal's own. */
  readonly stresses?: readonly Stress[];
  /** `false` leaves out the distances to a downgrade. */
  readonly distances?: boolean;
  /** Also stress results outside their text's scope. Default: only when no other rates the deal. */
  readonly outOfScope?: boolean;
  /** Already in force before any stress, as `applyWhatIf` gives it with the deal. */
  readonly shock?: Shock;
  /** The unstressed results, if the caller has them. */
  readonly results?: readonly Result[];
  readonly cache?: Map<string, unknown>;
  readonly onProgress?: (done: number) => void;
}

function stressedLoans(
  deal: Deal,
  { notches, industry, defaults }: Stress,
): (Omit<Stressed, "note"> & { note?: string }) | string {
  if (!notches && !defaults) return { deal };
  let pool = loansOf(deal);
  if (!pool) return "It needs a loan tape.";
  const downgraded = notches ? withIndustryDowngraded(deal, pool, notches, industry) : undefined;
  if (notches && !downgraded) return "No loan has an industry.";
  if (downgraded && defaults) pool = loansOf(downgraded.deal) ?? pool;
  const defaulted = defaults ? withLargestDefaulted(downgraded?.deal ?? deal, pool, defaults) : undefined;
  return {
    deal: (defaulted ?? downgraded)?.deal ?? deal,
    downgrade: downgraded?.downgrade,
    note: [downgraded?.note, defaulted?.note].filter(Boolean).join("; "),
  };
}

/** Runs one job. `base` is the methodology's unstressed result. */
export function runStressJob(
  methodology: Methodology,
  deal: Deal,
  base: Result,
  job: StressJob,
  cache: Map<string, unknown> = new Map(),
  shock: Shock = {},
): StressJobResult {
  if ("tranche" in job) {
    const { tranche } = job;
    const to = (direction: Direction) => distanceToDowngrade(methodology, deal, base, tranche, direction, cache, shock);
    const rating = base.tranches.find(({ name }) => name === tranche)?.rating ?? null;
    return { methodology: methodology.id, tranche, rating, warf: to("warf"), spread: to("spread"), par: to("par") };
  }
  const stressed = stressedLoans(deal, job.stress);
  if (typeof stressed === "string") return { skipped: stressed };
  const { warf = 0, diversity = 0, recovery = 0, par = 0, spread, rates } = job.stress;
  const whatIf = { warf: 1 + warf, diversity: 1 + diversity, recovery: 1 + recovery, par: 1 + par, spread, rates };
  const result = rateWhatIf(methodology, stressed.deal, onTopOf(shock, whatIf), {
    cache: trimmed(cache, methodology),
    downgrade: stressed.downgrade,
  });
  return { note: stressed.note, change: changeOf(base, result) };
}

export interface StressPlan {
  readonly jobs: readonly StressJob[];
  /** The report, from the result of each job in order. */
  report(done: readonly StressJobResult[]): StressReport;
}

/** Splits a stress report into jobs, for a caller with several threads. `results` are the unstressed ones. */
export function planStress(
  deal: Deal,
  results: readonly Result[],
  {
    stresses = [...STANDARD, ...(deal.stresses ?? [])],
    distances = true,
    outOfScope = false,
  }: Pick<StressSettings, "stresses" | "distances" | "outOfScope"> = {},
): StressPlan {
  const rated = results.filter(({ status }) => status === "rated");
  const inScope = rated.filter((result) => result.outOfScope === undefined);
  const jobs = (outOfScope || inScope.length === 0 ? rated : inScope).flatMap(
    ({ methodology, tranches }): StressJob[] => [
      ...stresses.map((stress) => ({ methodology, stress })),
      ...(distances ? tranches.filter(({ repaid }) => !repaid) : []).map(({ name }) => ({
        methodology,
        tranche: name,
      })),
    ],
  );
  const report = (done: readonly StressJobResult[]): StressReport => {
    const outcomes = stresses.map((stress): StressOutcome => {
      const own = jobs.flatMap((job, at) => {
        const result = done[at];
        return "stress" in job && job.stress === stress && result && !("tranche" in result) ? [result] : [];
      });
      const { skipped, note } = own[0] ?? {};
      return { ...stress, skipped, note, results: own.flatMap(({ change }) => change ?? []) };
    });
    return { results, stresses: outcomes, distances: done.filter((result) => "tranche" in result) };
  };
  return { jobs, report };
}

/** Rating changes under each stress, and each tranche's distance to a downgrade. */
export function stressDeal(
  deal: Deal,
  methodologies: readonly Methodology[],
  settings: StressSettings = {},
): StressReport {
  const { cache = new Map(), shock = {}, onProgress } = settings;
  const results =
    settings.results ?? methodologies.map((methodology) => rateWhatIf(methodology, deal, shock, { cache }));
  const { jobs, report } = planStress(deal, results, settings);
  const done = jobs.map((job, at) => {
    const methodology = methodologies.find(({ id }) => id === job.methodology);
    const base = results.find((result) => result.methodology === job.methodology);
    if (!methodology || !base)
      throw new RangeError(`A result was given for ${job.methodology}, but not the methodology.`);
    const result = runStressJob(methodology, deal, base, job, cache, shock);
    onProgress?.((at + 1) / jobs.length);
    return result;
  });
  return report(done);
}

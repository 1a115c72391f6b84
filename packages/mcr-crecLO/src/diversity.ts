// Step Seven: the blended Herfindahl score and its penalty.
import { type Buckets, bucketsOf, type Concentration, effectiveCount } from "@clo-ratings/compliance";
import { type Deal, type Exhibit, formatValue } from "@clo-ratings/deal";
import { countsOfSummary } from "./summary.js";
import type { Workings } from "./workings.js";

const FACTORS = [
  ["loans", "Effective loans"],
  ["propertyTypes", "Effective property types"],
  ["msas", "Effective MSAs"],
  ["states", "Effective states"],
] as const;

/** It only prompts a warning: the text leaves the penalty to judgement. */
const LARGE_SPONSOR = 0.25;

export interface Diversity {
  readonly factor: number;
  readonly exhibit: Exhibit;
}

function largestNamed(buckets: Buckets): string | undefined {
  return [...buckets.keys()].find((name) => name !== undefined);
}

/** What the tape leaves unnamed joins the largest bucket, so that a gap never earns diversity. */
function cautiousCount(buckets: Buckets): number {
  const largest = largestNamed(buckets);
  const items = [...buckets].map(([name, par]) => ({ name, par }));
  return effectiveCount(bucketsOf(items, ({ name }) => name ?? largest));
}

/** A property with no MSA joins the largest MSA in its state, or else the state stands for one. */
function msasOf({ exposures }: Concentration): Buckets {
  const states = new Set(exposures.filter(({ msa }) => msa === undefined).map(({ state }) => state));
  const assumed = new Map(
    [...states].map((state) => {
      const neighbours = exposures.filter((exposure) => exposure.state === state);
      return [state, state && (largestNamed(bucketsOf(neighbours, ({ msa }) => msa)) ?? `all of ${state}`)];
    }),
  );
  return bucketsOf(exposures, ({ msa, state }) => msa ?? assumed.get(state));
}

function warnOfGaps(pool: Concentration, summarised: boolean, workings: Workings): void {
  const gaps = [
    ["msa", "no-msa", "msa", "Each state is taken as one MSA, or as its largest named one"],
    ["state", "no-state", "state", "That par is counted with the largest state"],
    [
      "type",
      "no-property-type",
      "property_type",
      "That par is stressed as the most volatile type, and counted with the largest type",
    ],
  ] as const;
  for (const [field, code, column, assumed] of gaps.slice(summarised ? -1 : 0)) {
    const par = pool.exposures.reduce((sum, exposure) => sum + (exposure[field] === undefined ? exposure.par : 0), 0);
    if (par === 0) continue;
    const share = formatValue(par / pool.par, "rate");
    workings.warn(
      code,
      `${share} of par has no ${column}. ${assumed}, which may understate diversity. Add it to ${summarised ? "portfolio.summary.propertyTypes" : "the tape"}.`,
    );
  }
}

function effectiveLoans(deal: Deal, actual: number, workings: Workings): number {
  const covenant = deal.cre?.minHerfindahl;
  if (covenant === undefined && deal.portfolio.summary) return actual;
  if (covenant === undefined) return workings.state("Loan Herfindahl score", actual, "number", "user", "The loans");
  const own = actual.toFixed(1);
  if (actual < covenant) {
    const message = `The pool's Herfindahl score of ${own} is below cre.minHerfindahl (${covenant}). The covenant is modelled, as the text says, which flatters this pool. Remove it to rate the pool as it is.`;
    workings.warn("herfindahl-below-covenant", message);
  }
  return workings.state(
    "Loan Herfindahl score",
    covenant,
    "number",
    "user",
    `cre.minHerfindahl; the pool is at ${own}`,
  );
}

export function diversityOf(deal: Deal, pool: Concentration, shock: number, workings: Workings): Diversity {
  const { summary } = deal.portfolio;
  warnOfGaps(pool, summary !== undefined, workings);
  const own = summary
    ? countsOfSummary(deal, summary, workings)
    : { loans: effectiveCount(pool.loans), msas: cautiousCount(msasOf(pool)), states: cautiousCount(pool.states) };
  const counts = {
    ...own,
    loans: effectiveLoans(deal, own.loans, workings),
    propertyTypes: cautiousCount(pool.propertyTypes),
  };
  const rows = FACTORS.map(([key, name]) => {
    const threshold = workings.takePart("diversityThresholds", key, `${name}: threshold`, "number");
    // Thirty equal loans must reach thirty, whatever the rounding.
    return { key, name, threshold, reached: counts[key] + 1e-9 >= threshold ? 1 : counts[key] / threshold };
  });
  const concentrated = rows.some(({ reached }) => reached < 1);
  const weights = concentrated ? workings.take("diversityWeights", "Diversity weights", "rate") : undefined;
  const blend = weights ? rows.reduce((sum, { key, reached }) => sum + weights[key] * reached, 0) : 1;
  const score = Math.min(1, blend * shock);
  const factor = score < 1 ? 1 + workings.take("diversitySlope", "Diversity slope", "number") * (1 - score) : 1;
  const exhibit: Exhibit = {
    title: "Diversity",
    columns: [
      { name: "Factor", unit: "text" },
      { name: "Modelled", unit: "number" },
      { name: "Threshold", unit: "number" },
      { name: "Reached", unit: "rate" },
      { name: "Weight", unit: "rate" },
    ],
    rows: [
      ...rows.map(({ key, name, threshold, reached }) => [
        name,
        counts[key],
        threshold,
        reached,
        weights?.[key] ?? null,
      ]),
      ["Diversity score", null, null, score, null],
    ],
    note: `The score multiplies enhancement by ${formatValue(factor, "factor")}.`,
  };
  return { factor, exhibit };
}

/** The further penalty that Step Seven reserves to judgement. */
export function extraFactor(pool: Concentration, workings: Workings): number {
  const { extraPenalty } = workings.options;
  if (extraPenalty !== undefined) {
    return 1 + workings.state("Extra concentration penalty", extraPenalty, "rate", "user", "Option extraPenalty");
  }
  const sponsor = largestNamed(pool.sponsors);
  const share = sponsor === undefined ? 0 : (pool.sponsors.get(sponsor) ?? 0) / pool.par;
  if (share > LARGE_SPONSOR) {
    const message = `One sponsor, ${sponsor}, has ${formatValue(share, "rate")} of par, which the diversity score does not count. Set the option extraPenalty to allow for it, or to 0 to accept it.`;
    workings.warn("sponsor-concentration", message);
  }
  return 1;
}

// A loan-by-loan default distribution for small or lumpy pools (sections 2.3.2.3 and 8.2.2). Moody's uses CDOROM and
// does not publish its correlations here, so this is a Gaussian copula with one factor for all and one per industry.
import type { Outcome } from "@clo-ratings/expected-loss";
import { normalQuantile, seededNormals } from "@clo-ratings/methodology";

/** A loan as one level sees it. */
export interface Exposure {
  readonly probability: number;
  /** Its share of what the pool would lose if every loan defaulted. */
  readonly weight: number;
}

export interface SimulatedLoan {
  /** Loans of one obligor share a draw. */
  readonly obligor: string;
  readonly industry: string;
  readonly byLevel: readonly Exposure[];
}

export interface SimulationTerms {
  readonly trials: number;
  readonly seed: number;
  readonly sameIndustry: number;
  readonly otherIndustry: number;
}

/** The waterfall runs at default rates half a point apart. */
const STEPS = 200;

function numbered(names: readonly string[]): number[] {
  const numbers = new Map([...new Set(names)].map((name, number) => [name, number]));
  return names.map((name) => numbers.get(name) ?? 0);
}

/** Shares a trial between the steps either side of it, which keeps the mean and cannot understate a convex loss. */
function record(counts: Float64Array, defaults: number): void {
  const place = Math.min(STEPS, Math.round(defaults * STEPS * 1e9) / 1e9);
  const below = Math.min(STEPS - 1, Math.floor(place));
  counts[below] = (counts[below] ?? 0) + (below + 1 - place);
  counts[below + 1] = (counts[below + 1] ?? 0) + (place - below);
}

/** Fills one standard normal per obligor, correlated through the pool's factor and its industry's. */
function obligorDraws(
  loans: readonly SimulatedLoan[],
  obligorOf: readonly number[],
  terms: SimulationTerms,
): () => Float64Array {
  const industryOf: number[] = [];
  for (const [loan, industry] of numbered(loans.map((one) => one.industry)).entries())
    industryOf[obligorOf[loan] ?? 0] ??= industry;
  const normals = seededNormals(terms.seed);
  const industries = new Float64Array(industryOf.reduce((most, industry) => Math.max(most, industry), 0) + 1);
  const draws = new Float64Array(industryOf.length);
  const [common, sector, own] = [
    Math.sqrt(terms.otherIndustry),
    Math.sqrt(terms.sameIndustry - terms.otherIndustry),
    Math.sqrt(1 - terms.sameIndustry),
  ];
  return () => {
    const economy = common * normals();
    for (let at = 0; at < industries.length; at++) industries[at] = economy + sector * normals();
    for (let at = 0; at < draws.length; at++) draws[at] = (industries[industryOf[at] ?? 0] ?? 0) + own * normals();
    return draws;
  };
}

const thresholdOf = (probability: number): number =>
  probability >= 1 ? Number.MAX_VALUE : probability <= 0 ? -Number.MAX_VALUE : normalQuantile(probability);

/**
 * The distribution at each level, all from the same draws. An outcome's default rate is the one that loses as much
 * at the pool's average recovery as the trial's loans lose at their own.
 */
export function simulateDefaults(
  loans: readonly SimulatedLoan[],
  terms: SimulationTerms,
  onProgress?: (done: number) => void,
): Outcome[][] {
  const levels = loans[0]?.byLevel.length ?? 0;
  const obligorOf = numbered(loans.map(({ obligor }) => obligor));
  const draw = obligorDraws(loans, obligorOf, terms);
  const exposures = loans.flatMap(({ byLevel }) => byLevel);
  const thresholds = Float64Array.from(exposures, ({ probability }) => thresholdOf(probability));
  const weights = Float64Array.from(exposures, ({ weight }) => weight);
  const highest = loans.map((_, loan) => Math.max(...thresholds.subarray(loan * levels, (loan + 1) * levels)));
  const counts = Array.from({ length: levels }, () => new Float64Array(STEPS + 1));
  const defaults = new Float64Array(levels);
  for (let trial = 0; trial < terms.trials; trial++) {
    if (trial % 256 === 0) onProgress?.(trial / terms.trials);
    const draws = draw();
    defaults.fill(0);
    for (let loan = 0; loan < loans.length; loan++) {
      const value = draws[obligorOf[loan] ?? 0] ?? 0;
      if (value >= (highest[loan] ?? 0)) continue;
      for (let level = 0, at = loan * levels; level < levels; level++, at++) {
        if (value < (thresholds[at] ?? 0)) defaults[level] = (defaults[level] ?? 0) + (weights[at] ?? 0);
      }
    }
    for (const [level, row] of counts.entries()) record(row, defaults[level] ?? 0);
  }
  return counts.map((row) =>
    Array.from(row, (count, at) => ({ defaults: at / STEPS, probability: count / terms.trials })),
  );
}

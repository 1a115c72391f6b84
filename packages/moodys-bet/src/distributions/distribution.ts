// How much of the pool defaults at each level (section 2.3.2).
import { totalPar } from "@clo-ratings/core-portfolio";
import { formatValue } from "@clo-ratings/deal";
import { binomialOutcomes, type Outcome } from "@clo-ratings/expected-loss";
import { defaultRateOfWarf, type Level } from "@clo-ratings/tables-moodys";
import type { Collateral } from "../model/collateral.js";
import type { Tables } from "../tables.js";
import { sumOf } from "../totals.js";
import type { Analysis } from "../workings.js";

/** The outcomes at a level, for a modelled WARF. */
export type DefaultDistribution = (level: Level, warf: number) => Outcome[];

/** Sections 2.2.1.1 and 2.2.1.4. */
export function stressedProbability(tables: Tables, level: Level, factor: number, years: number): number {
  const idealised = defaultRateOfWarf(factor, years, tables.idealisedDefaultRates.data, tables.ratingFactors.data);
  return Math.min(1, idealised * tables.defaultStresses.data[level]);
}

// The text names the symptoms of a pool that is too small, lumpy or barbelled, but no thresholds. These are ours.
const LEAST_DIVERSITY = 20;
const LARGEST_OBLIGOR = 0.05;
const WIDEST_FACTORS = 0.75;

function unevenness({ diversity, loans, actual: { warf = 0 } }: Collateral): string | undefined {
  if (diversity < LEAST_DIVERSITY) return `its diversity score is only ${diversity}`;
  if (!loans) return undefined;
  const par = totalPar(loans.performing);
  const byObligor = new Map<string, number>();
  for (const { obligor, par: held } of loans.performing)
    byObligor.set(obligor, (byObligor.get(obligor) ?? 0) + held / par);
  const largest = [...byObligor.values()].reduce((most, share) => Math.max(most, share));
  if (largest > LARGEST_OBLIGOR + 1e-9) return `one obligor is ${formatValue(largest, "rate")} of par`;
  const variance = sumOf(loans.performing, (holding) => holding.par * (holding.credit.factor - warf) ** 2) / par;
  return Math.sqrt(variance) > WIDEST_FACTORS * warf ? "its ratings lie far either side of the WARF" : undefined;
}

export function binomial(collateral: Collateral, { tables, workings, cell }: Analysis): DefaultDistribution {
  const reason = cell ? undefined : unevenness(collateral);
  if (reason) {
    const message = `The binomial assumes an even pool, but ${reason} (sections 2.3.2.3 and 8.2.2). Compare with the option secondPool or, for a static tape, loanByLoan.`;
    workings.warn({ code: "binomial-unsuitable", message });
  }
  return (level, warf) =>
    binomialOutcomes(collateral.diversity, stressedProbability(tables, level, warf, collateral.wal));
}

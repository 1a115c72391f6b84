// Section I: the weighted average rating score, and the default probability that it maps to.
import { totalPar } from "@clo-ratings/core-portfolio";
import { type Assumption, type Deal, formatValue, type ModelledPool, type Shock } from "@clo-ratings/methodology";
import { cumulativeRateAt, interpolate, RATINGS, ratingFactors } from "@clo-ratings/tables-moodys";
import type { Options } from "./options.js";
import type { Row } from "./tables.js";

const DEFAULTED = 10_000;

const scoresOf = (rows: readonly Row[]): number[] => [...rows.map(({ score }) => score), DEFAULTED];

/** Carries a figure from one scale to the scores, notch for notch and linear between, `down` notches lower. */
function mapper(from: readonly number[], scores: readonly number[], down: number): (figure: number) => number {
  const to = scores.map((_, at) => scores[at + down] ?? DEFAULTED);
  return (figure) => interpolate(from, to, Math.min(DEFAULTED, Math.max(figure, from[0] ?? 1)));
}

export interface Wars {
  readonly value: number;
  readonly assumptions: readonly Assumption[];
}

/** A summary or covenant states a WARF, which is on Moody's scale even when the user's scores are steeper. */
function unstated(
  deal: Deal,
  pool: ModelledPool & { warf?: number },
  scoreOf: (factor: number) => number,
  factor: number,
): Assumption & { value: number } {
  const fromWarf = (warf: number, what: string): Assumption & { value: number } => {
    return {
      name: "WARS",
      value: scoreOf(warf),
      basis: "interpreted",
      source: `${what}, carried notch for notch to the rating scores`,
    };
  };
  const { loans, reinvesting, actual, warf = DEFAULTED } = pool;
  if (!loans || actual.warf === undefined) return fromWarf(warf, "The WARF");
  const weighted = loans.performing.reduce((sum, { par, credit }) => sum + par * scoreOf(credit.factor), 0);
  const value = Math.min(DEFAULTED, (factor * weighted) / totalPar(loans.performing));
  const { maxWarf } = deal.covenants;
  const covenanted = reinvesting && maxWarf !== undefined ? fromWarf(maxWarf * factor, "covenants.maxWarf") : undefined;
  if (covenanted && covenanted.value > value) return covenanted;
  return { name: "WARS", value, basis: "user", source: "Section I.1, on the loans' ratings" };
}

export function warsOf(deal: Deal, pool: ModelledPool, rows: readonly Row[], options: Options, shock: Shock): Wars {
  const { wars: own, oneNotchStress } = options;
  const factor = shock.warf ?? 1;
  const scores = scoresOf(rows);
  const factors = RATINGS.slice(0, scores.length).map((rating) => ratingFactors.data[rating]);
  const lowered = (down: number): Assumption & { value: number } =>
    own === undefined
      ? unstated(deal, pool, mapper(factors, scores, down), factor)
      : { name: "WARS", value: mapper(scores, scores, down)(own * factor), basis: "user", source: "The option wars" };
  const wars = lowered(oneNotchStress ? 1 : 0);
  const stress = (): Assumption => ({
    name: "One-notch stress",
    value: true,
    basis: "user",
    source: `The option oneNotchStress (section IX.2). Without it the WARS is ${formatValue(lowered(0).value)}`,
  });
  return { value: wars.value, assumptions: oneNotchStress ? [wars, stress()] : [wars] };
}

/** Section I.3, linear between ratings and between years. */
export function defaultProbability(wars: number, wal: number, rows: readonly Row[]): number {
  const rates = [...rows.map(({ defaultRates }) => cumulativeRateAt(defaultRates, wal)), 1];
  return mapper(scoresOf(rows), rates, 0)(wars);
}

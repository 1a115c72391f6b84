// Section I: the weighted average rating score, and the default probability that it maps to.

import { parWeighted, WORST_WARF } from "@clo-ratings/core-portfolio";
import {
  type Assumption,
  type Deal,
  formatValue,
  type ModelledPool,
  type Shock,
  shockedWarf,
  type Warning,
} from "@clo-ratings/deal";
import { cumulativeRateAt, interpolate, RATINGS, ratingFactors } from "@clo-ratings/tables-moodys";
import type { Options } from "./options.js";
import { LEVELS } from "./scale.js";
import type { Row } from "./tables.js";

const scoresOf = (rows: readonly Row[]): number[] => [...rows.map(({ score }) => score), WORST_WARF];

/** Carries a figure from one scale to the scores, notch for notch and linear between, `down` notches lower. */
function mapper(from: readonly number[], scores: readonly number[], down: number): (figure: number) => number {
  const to = scores.map((_, at) => scores[at + down] ?? WORST_WARF);
  return (figure) => interpolate(from, to, Math.min(WORST_WARF, Math.max(figure, from[0] ?? 1)));
}

/** Moody's, for each level and then for a default. */
export const FACTORS: readonly number[] = RATINGS.slice(0, LEVELS.length + 1).map(
  (rating) => ratingFactors.data[rating],
);

export const scoreOfWarf = (warf: number, rows: readonly Row[], { oneNotchStress }: Options): number =>
  mapper(FACTORS, scoresOf(rows), Number(oneNotchStress))(warf);

export interface Wars {
  readonly value: number;
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

type Score = Assumption & { readonly value: number };

/** A summary or covenant states a WARF, which is on Moody's scale even when the user's scores are steeper. */
function workedOut(deal: Deal, pool: ModelledPool, scoreOf: (factor: number) => number): Score | undefined {
  const { loans, reinvesting, actual } = pool;
  const fromWarf = (warf: number | undefined, what: string): Score | undefined => {
    const source = `${what}, carried notch for notch to the rating scores`;
    return warf === undefined ? undefined : { name: "WARS", value: scoreOf(warf), basis: "interpreted", source };
  };
  const covenanted = fromWarf(deal.covenants.maxWarf, "covenants.maxWarf");
  if (actual.warf === undefined) return covenanted;
  const value = loans && parWeighted(loans.performing, ({ credit }) => scoreOf(credit.factor));
  const held: Score | undefined =
    value === undefined
      ? fromWarf(actual.warf, "The WARF")
      : { name: "WARS", value, basis: "user", source: "Section I.1, on the loans' ratings" };
  return reinvesting && covenanted && covenanted.value > (held?.value ?? 0) ? covenanted : held;
}

/** The option outlives the pool that it was worked out for, through every trade and downgrade. */
function overrideWarnings(own: number, worked: Score | undefined, { loans }: ModelledPool): Warning[] {
  if (!worked || (!loans && own >= worked.value)) return [];
  const message = `The option wars (${formatValue(own)}) is used in place of the ${formatValue(worked.value)} that the deal gives, so no trade or change of rating moves it. Check that it is current.`;
  return [{ code: "own-wars", message }];
}

/** A score from the agency is on its own default table, which is probably steeper than the stand-in. */
function mixedTableWarnings({ tables }: Options): Warning[] {
  const lacking = (["defaultRates", "lossRates", "defaultStresses", "recoveries"] as const).filter((key) =>
    LEVELS.some((level) => tables[key]?.[level] === undefined),
  );
  const message = `The option wars is read against Moody's stand-ins for ${lacking.map((key) => `tables.${key}`).join(", ")}. Egan-Jones's scores are reported to run higher than Moody's for the same loans, so one of them alone can lower a class by up to four notches. Give those tables too, or leave wars out.`;
  return lacking.length > 0 ? [{ code: "wars-without-tables", message }] : [];
}

export function warsOf(deal: Deal, pool: ModelledPool, rows: readonly Row[], options: Options, shock: Shock): Wars {
  const { wars: own, oneNotchStress } = options;
  const scores = scoresOf(rows);
  const worked = (down: number): Score | undefined => workedOut(deal, pool, mapper(FACTORS, scores, down));
  // A shock falls on the score itself, so that it is the same for a tape, a summary and a covenant.
  const lowered = (down: number): Score => {
    const score: Score =
      own === undefined
        ? (worked(down) as Score)
        : { name: "WARS", value: mapper(scores, scores, down)(own), basis: "user", source: "The option wars" };
    return { ...score, value: shockedWarf(score.value, shock) };
  };
  const wars = lowered(oneNotchStress ? 1 : 0);
  const stress = (): Assumption => ({
    name: "One-notch stress",
    value: true,
    basis: "user",
    source: `The option oneNotchStress (section IX.2). Without it the WARS is ${formatValue(lowered(0).value)}`,
  });
  return {
    value: wars.value,
    assumptions: oneNotchStress ? [wars, stress()] : [wars],
    warnings: own === undefined ? [] : [...overrideWarnings(own, worked(0), pool), ...mixedTableWarnings(options)],
  };
}

/** Section I.3, linear between ratings and between years. */
export function defaultProbability(wars: number, wal: number, rows: readonly Row[]): number {
  const rates = [...rows.map(({ defaultRates }) => cumulativeRateAt(defaultRates, wal)), 1];
  return mapper(scoresOf(rows), rates, 0)(wars);
}

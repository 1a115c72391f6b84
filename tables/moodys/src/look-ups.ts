// Plain readings of the tables. Each takes the table as its last argument, so that a caller can supply its own.
import { type LiquidationValue, liquidationValues } from "./assets.js";
import { type CumulativeRates, idealisedDefaultRates } from "./idealised.js";
import { LEVELS, type Rating, ratingFactors } from "./ratings.js";
import { RECOVERY_COLUMNS, type RecoveryRates, type RecoveryTiming, recoveryTiming } from "./recoveries.js";
import { type DefaultTiming, defaultTiming } from "./scenarios.js";

type Factors = Readonly<Record<Rating, number>>;

/** The line through the points either side of x, or through the two nearest beyond the ends. `xs` ascends. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  let upper = 1;
  while (upper < xs.length - 1 && (xs[upper] ?? 0) < x) upper++;
  const [x0 = 0, x1 = x0] = xs.slice(upper - 1);
  const [y0 = 0, y1 = y0] = ys.slice(upper - 1);
  if (x === x1 || x0 === x1) return y1;
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** Reads rates at whole years: linear between them, from zero, and at the last year's slope beyond. At most 1. */
export function cumulativeRateAt(byYear: readonly number[], years: number): number {
  const time = Math.max(0, years);
  const year = Math.max(1, Math.min(Math.ceil(time), byYear.length));
  const before = year > 1 ? (byYear[year - 2] ?? 0) : 0;
  const after = byYear[year - 1] ?? 0;
  return Math.min(1, time === year ? after : before + (after - before) * (time - (year - 1)));
}

/** The idealised cumulative default rate of a rating. Ca and C have defaulted. */
export function defaultRateOfRating(
  rating: Rating,
  years: number,
  rates: CumulativeRates = idealisedDefaultRates.data,
): number {
  return rating === "Ca" || rating === "C" ? 1 : cumulativeRateAt(rates[rating], years);
}

const SCALE: readonly Rating[] = [...LEVELS, "Ca"];

const factorScale = (factors: Factors): number[] => SCALE.map((rating) => factors[rating]);

const rateScale = (years: number, rates: CumulativeRates): number[] =>
  SCALE.map((rating) => defaultRateOfRating(rating, years, rates));

/** The default probability of a pool, linear in WARF between ratings (section 2.2.1.1 and footnote 10). */
export function defaultRateOfWarf(
  warf: number,
  years: number,
  rates: CumulativeRates = idealisedDefaultRates.data,
  factors: Factors = ratingFactors.data,
): number {
  return interpolate(factorScale(factors), rateScale(years, rates), Math.min(Math.max(warf, factors.Aaa), factors.Ca));
}

/** The inverse of `defaultRateOfWarf`: the factor whose idealised default rate matches (Appendix 18). */
export function factorOfDefaultRate(
  rate: number,
  years: number,
  rates: CumulativeRates = idealisedDefaultRates.data,
  factors: Factors = ratingFactors.data,
): number {
  return Math.max(factors.Aaa, interpolate(rateScale(years, rates), factorScale(factors), Math.min(rate, 1)));
}

/** The cell for a target rating and the notches by which the instrument rating exceeds the default probability rating. */
export function recoveryOfNotches(target: Rating, notches: number, rates: RecoveryRates): number {
  const column = Math.min(Math.max(notches, Math.min(...RECOVERY_COLUMNS)), Math.max(...RECOVERY_COLUMNS));
  return interpolate(RECOVERY_COLUMNS, rates[target], column);
}

/**
 * The recovery at a target rating of an asset that recovers `aaaRate` at Aaa: the same blend of two adjacent columns
 * (Appendix 2, steps 3 and 4), extended in a line outside the table and kept between 0 and 1.
 */
export function recoveryOfAaaRate(target: Rating, aaaRate: number, rates: RecoveryRates): number {
  return Math.min(1, Math.max(0, interpolate(rates.Aaa, rates[target], aaaRate)));
}

/** The multiple of a table's recovery that is received after a lag (section 2.2.3.2). */
export function recoveryGrossUp(lag: number, timing: RecoveryTiming = recoveryTiming.data): number {
  return lag < timing.grossUpFrom ? 1 : (1 + timing.grossUpRate / 4) ** (4 * Math.min(lag, timing.grossUpTo));
}

/** Exhibit 3's value of an asset that matures some years after the notes. */
export function liquidationValueOf(
  kind: "loan" | "bond",
  yearsAfter: number,
  values: readonly LiquidationValue[] = liquidationValues.data,
): number {
  return values.find(({ upToYears }) => upToYears === null || yearsAfter <= upToYears)?.[kind] ?? 0;
}

export interface SpikeTiming {
  readonly spikeYear: number;
  /** The share of defaults in year 1, 2 and so on. */
  readonly shares: readonly number[];
  /** The same shares in shortened years, if the last loan is repaid before they would end. */
  readonly spans?: readonly { readonly from: number; readonly to: number; readonly share: number }[];
  readonly weight: number;
}

/**
 * The default timings of a pool, with weights that sum to 1. Section 2.3.3.5 truncates the profile for a short life
 * without saying how: here it ends with the pool's amortisation (WAL + 1.25 years) or the deal's last whole year,
 * and no later than `lastRepayment` years on, if the loans' own schedule gives that.
 */
export function spikeTimings(
  wal: number,
  yearsToMaturity: number,
  timing: DefaultTiming = defaultTiming.data,
  lastRepayment: number = Number.POSITIVE_INFINITY,
): SpikeTiming[] {
  const ends = [Math.ceil(wal + 1.25), Math.floor(yearsToMaturity), Math.ceil(lastRepayment)];
  const span = Math.max(1, Math.min(timing.weights.length, ...ends));
  const length = lastRepayment / span;
  const weights = timing.weights.slice(0, span);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const spike = span === 1 ? 1 : timing.spike;
  return weights.map((weight, spikeIndex) => {
    const shares = weights.map((_, year) => (year === spikeIndex ? spike : (1 - spike) / (span - 1)));
    const spans = length < 1 && shares.map((share, year) => ({ from: year * length, to: (year + 1) * length, share }));
    return {
      spikeYear: spikeIndex + 1,
      shares,
      ...(spans && { spans }),
      weight: total > 0 ? weight / total : 1 / span,
    };
  });
}

// An obligor's probability of default over time (Appendix B, Default Rates).
import { cumulativeRateAt } from "@clo-ratings/tables-moodys";

export interface Curve {
  /** The constant hazard rate, where there is no `byYear`. */
  readonly hazard: number;
  /** A rating's cumulative rates at the end of each year. */
  readonly byYear: readonly number[] | undefined;
  /** For an obligor in arrears, the cumulative hazard that it has from the start. */
  readonly arrears: number;
}

/** Keeps the hazard of a certain default finite. */
const NEARLY_ONE = 1 - 1e-12;

export function hazardOf(probability: number): number {
  return -Math.log1p(-Math.min(probability, NEARLY_ONE));
}

export function curveOfPd(pd: number): Curve {
  return { hazard: hazardOf(pd), byYear: undefined, arrears: 0 };
}

export function curveOfRates(byYear: readonly number[]): Curve {
  return { hazard: 0, byYear, arrears: 0 };
}

/** The probability of default within `years`, leaving arrears aside. */
export function pdWithin({ hazard, byYear }: Curve, years: number): number {
  return byYear ? cumulativeRateAt(byYear, years) : -Math.expm1(-hazard * years);
}

/** The probability of default within `years`. */
export function lifetimePd(curve: Curve, years: number): number {
  const atOnce = curve.arrears > 0 ? -Math.expm1(-curve.arrears) : 0;
  return Math.min(NEARLY_ONE, Math.max(pdWithin(curve, years), atOnce));
}

/** The curve that lies `notches` further down `rated`, the idealised curves from AAA down, and no lower than the last. */
export function downgradedCurve(curve: Curve, notches: number, rated: readonly Curve[]): Curve {
  const last = rated.length - 1;
  const own = rated.indexOf(curve);
  if (own >= 0) return rated[Math.min(last, own + notches)] as Curve;
  const pd = pdWithin(curve, 1);
  const pdAt = (notch: number): number => pdWithin(rated[Math.min(last, notch)] as Curve, 1);
  // Between two ratings it keeps its place, by ratio.
  const above = Math.max(
    0,
    rated.findLastIndex((_, notch) => pdAt(notch) <= pd),
  );
  const step = Math.log(pdAt(above + 1) / pdAt(above));
  const place = step > 0 ? Math.max(0, Math.log(pd / pdAt(above)) / step) : 0;
  const factorAt = (notch: number): number => pdAt(notch + notches) / pdAt(notch);
  return scaledCurve(curve, factorAt(above) ** (1 - place) * factorAt(above + 1) ** place);
}

/** The curve with this one-year probability that lies between its neighbours in `rated`, from AAA down. */
export function ratedCurveOf(pd: number, rated: readonly Curve[]): Curve {
  const next = rated.findIndex((curve) => pdWithin(curve, 1) > pd);
  const [better, worse] = next < 0 ? [rated.at(-1)] : [rated[next - 1], rated[next]];
  if (!better || !worse) {
    const nearest = (better ?? worse) as Curve;
    return scaledCurve(nearest, pd / (pdWithin(nearest, 1) || 1));
  }
  const place = (pd - pdWithin(better, 1)) / (pdWithin(worse, 1) - pdWithin(better, 1));
  const rates = better.byYear ?? [];
  return curveOfRates(rates.map((rate, year) => rate + place * (pdWithin(worse, year + 1) - rate)));
}

/** Multiplies the one-year probability, or each of a rating's cumulative rates. */
export function scaledCurve(curve: Curve, factor: number): Curve {
  if (factor === 1) return curve;
  const { byYear, arrears } = curve;
  if (!byYear) return { hazard: hazardOf(pdWithin(curve, 1) * factor), byYear, arrears };
  return { hazard: 0, byYear: byYear.map((rate) => Math.min(1, rate * factor)), arrears };
}

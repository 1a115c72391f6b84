// The standard normal distribution, fast enough for a simulation's inner loop.

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return Math.exp((-x * x) / 2) / ROOT_TWO_PI;
}

/** Good to about twelve figures: a power series near the middle, and Laplace's continued fraction in the tails. */
export function normalCdf(x: number): number {
  const size = Math.abs(x);
  if (size < 3) {
    let [term, sum] = [x, x];
    for (let odd = 3; Math.abs(term) > 1e-17; odd += 2) {
      term *= (x * x) / odd;
      sum += term;
    }
    return 0.5 + normalDensity(x) * sum;
  }
  let fraction = size;
  for (let depth = 40; depth > 0; depth--) fraction = size + depth / fraction;
  const tail = normalDensity(x) / fraction;
  return x < 0 ? tail : 1 - tail;
}

const TAIL = 0.02425;

/** The inverse of `normalCdf`, by Acklam's rational approximation: good to nine figures. */
export function normalQuantile(p: number): number {
  if (p > TAIL && p < 1 - TAIL) {
    const q = p - 0.5;
    const r = q * q;
    const high = ((-39.69683028665376 * r + 220.9460984245205) * r - 275.9285104469687) * r + 138.357751867269;
    const low = ((-54.47609879822406 * r + 161.5858368580409) * r - 155.6989798598866) * r + 66.80131188771972;
    return (q * ((high * r - 30.66479806614716) * r + 2.506628277459239)) / ((low * r - 13.28068155288572) * r + 1);
  }
  if (p <= 0 || p >= 1) return p <= 0 ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  const q = Math.sqrt(-2 * Math.log(Math.min(p, 1 - p)));
  const high = ((-0.007784894002430293 * q - 0.3223964580411365) * q - 2.400758277161838) * q - 2.549732539343734;
  const low = ((0.007784695709041462 * q + 0.3224671290700398) * q + 2.445134137142996) * q + 3.754408661907416;
  const x = ((high * q + 4.374664141464968) * q + 2.938163982698783) / (low * q + 1);
  return p < 0.5 ? x : -x;
}

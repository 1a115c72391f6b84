/**
 * The probabilities of 0, 1, ..., n defaults among n independent assets. They are built outwards from the likeliest
 * count and then normalised, so no factorial overflows and no power underflows, however large n is.
 */
export function binomialWeights(n: number, probability: number): Float64Array {
  if (!Number.isInteger(n) || n < 0 || !(probability >= 0 && probability <= 1)) {
    throw new RangeError(`No binomial distribution has ${n} assets and a probability of ${probability}`);
  }
  const weights = new Float64Array(n + 1);
  const mode = Math.min(n, Math.floor((n + 1) * probability));
  const odds = probability / (1 - probability);
  weights[mode] = 1;
  for (let j = mode; j < n; j++) weights[j + 1] = ((weights[j] ?? 0) * odds * (n - j)) / (j + 1);
  for (let j = mode; j > 0; j--) weights[j - 1] = ((weights[j] ?? 0) * j) / (odds * (n - j + 1));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** One way in which the pool can default. */
export interface Outcome {
  /** The share of par that defaults over the pool's life. */
  readonly defaults: number;
  /** The same for the second sub-pool, where there is one; `defaults` is then the first's. */
  readonly secondDefaults?: number;
  readonly probability: number;
}

/** The D + 1 scenarios of the binomial expansion, fewest defaults first. */
export function binomialOutcomes(diversity: number, probability: number): Outcome[] {
  return Array.from(binomialWeights(diversity, probability), (weight, defaulted) => ({
    defaults: defaulted / diversity,
    probability: weight,
  }));
}

/** The least default rate that is exceeded with a probability of at most `tail`. */
export function defaultQuantile(outcomes: readonly Outcome[], tail: number): number {
  const worstFirst = outcomes.toSorted((a, b) => b.defaults - a.defaults);
  // Summing from the far end keeps a tail of parts in a million exact.
  let beyond = 0;
  for (const { defaults, probability } of worstFirst) {
    beyond += probability;
    if (beyond > tail) return defaults;
  }
  return 0;
}

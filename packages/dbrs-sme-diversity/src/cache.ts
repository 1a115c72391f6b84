import { ID } from "./options.js";
import type { Obligor } from "./simulation/ranking.js";

/** Works a value out once for each list of inputs, which must be plain JSON. */
export function remember<Value>(cache: Map<string, unknown>, inputs: readonly unknown[], work: () => Value): Value {
  const key = `${ID}:${JSON.stringify(inputs)}`;
  if (!cache.has(key)) cache.set(key, work());
  return cache.get(key) as Value;
}

/** The same for a value too large to pile up: the cache keeps only the latest of its `kind`. */
export function rememberLatest<Value>(
  cache: Map<string, unknown>,
  kind: string,
  inputs: readonly unknown[],
  work: () => Value,
): Value {
  return remember(cache, [kind, ...inputs], () => {
    for (const key of cache.keys()) if (key.startsWith(`${ID}:["${kind}"`)) cache.delete(key);
    return work();
  });
}

/**
 * 128 bits that stand for every figure that the simulation reads, which spelt out would run to megabytes. Figures
 * count to single precision, so that a pool scaled as a whole is the same pool.
 */
export function digestOf(obligors: readonly Obligor[]): string {
  const figure = new Float32Array(1);
  const bits = new Int32Array(figure.buffer);
  const lanes = Int32Array.of(0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x165667b1);
  const primes = lanes.slice();
  const add = (value: number): void => {
    figure[0] = value;
    for (let lane = 0; lane < lanes.length; lane++) {
      const mixed = Math.imul((lanes[lane] as number) ^ (bits[0] as number), primes[lane] as number);
      lanes[lane] = mixed ^ (mixed >>> 15);
    }
  };
  for (const { industry, loans } of obligors) {
    add(industry);
    add(loans.length);
    for (const { share, schedule, curve } of loans) {
      const { maturity, payments, frequency, force, given = [] } = schedule;
      const { hazard, arrears, byYear = [] } = curve;
      const instalments = given.flatMap(({ time, owed }) => [time, owed]);
      [share, maturity, payments, frequency, force, given.length, hazard, arrears, byYear.length].forEach(add);
      instalments.forEach(add);
      byYear.forEach(add);
    }
  }
  return lanes.join();
}

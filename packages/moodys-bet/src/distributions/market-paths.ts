// Simulated interest and exchange rates (Appendices 7 and 8). A path has one value for each date asked for.
import type { RateProcess } from "@clo-ratings/tables-moodys";

/** A source of independent standard normal draws. */
export type Normals = () => number;

export interface RateStart {
  readonly process: RateProcess;
  readonly rate: number;
}

const STEPS_PER_YEAR = 12;

/**
 * A lognormal step with the exact mean and variance of the process. Both are linear in the rate, so they stay exact
 * at every later date, and no rate turns negative as it can under Euler's scheme.
 */
function step({ alpha, beta, sigma }: RateProcess, rate: number, years: number, draw: number): number {
  const reverted = -Math.expm1(-alpha * years);
  const horizon = alpha > 0 ? reverted / alpha : years;
  const mean = rate + (beta - rate) * reverted;
  if (mean <= 0) return 0;
  const variance = sigma ** 2 * horizon * (rate * (1 - reverted) + (beta * reverted) / 2);
  const logVariance = Math.log1p(variance / mean ** 2);
  return mean * Math.exp(Math.sqrt(logVariance) * draw - logVariance / 2);
}

/** Cox-Ingersoll-Ross paths for one currency, or for two whose noises are correlated. `years` ascends from 0. */
export function ratePaths(
  starts: readonly RateStart[],
  correlation: number,
  years: readonly number[],
  normals: Normals,
): number[][] {
  const rates = starts.map(({ rate }) => Math.max(0, rate));
  const paths = starts.map((): number[] => []);
  const independent = Math.sqrt(1 - correlation ** 2);
  let now = 0;
  for (const date of years) {
    const steps = Math.ceil((date - now) * STEPS_PER_YEAR - 1e-9);
    for (let taken = 0; taken < steps; taken++) {
      const shared = normals();
      starts.forEach(({ process }, currency) => {
        const draw = currency === 0 ? shared : correlation * shared + independent * normals();
        rates[currency] = step(process, rates[currency] ?? 0, (date - now) / steps, draw);
      });
    }
    for (const [currency, path] of paths.entries()) path.push(rates[currency] ?? 0);
    now = date;
  }
  return paths;
}

/** A lognormal exchange rate, 1 today. Footnote 46's "no trend" is read as a constant mean. */
export function exchangeRatePath(volatility: number, years: readonly number[], normals: Normals): number[] {
  let [now, log] = [0, 0];
  return years.map((date) => {
    const variance = volatility ** 2 * (date - now);
    log += Math.sqrt(variance) * normals() - variance / 2;
    now = date;
    return Math.exp(log);
  });
}

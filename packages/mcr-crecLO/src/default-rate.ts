// Benefit of the CLO Structure: the constant default rate that stands for a level's default probability.
import { type Deal, isReinvesting } from "@clo-ratings/deal";
import { createEngine, type Pool } from "@clo-ratings/waterfall";

/** The shares of today's par that repay, each with its time in years, when nothing defaults. */
type RunOff = readonly { readonly years: number; readonly share: number }[];

/** Each way in which the pool can be said to repay. The one that needs the highest default rate counts. */
export type RunOffs = readonly RunOff[];

/** A yearly hazard at which the default rate rounds to 100%. */
const CERTAIN = 40;

function runOffOf({ dates, paymentsPerYear, rates, projection }: Deal, pool: Pool): RunOff {
  const engine = createEngine(
    { dates, paymentsPerYear, rates, tranches: [{ name: "Pool", balance: pool.par, coupon: 0 }] },
    { ...pool, principalCash: 0, longDatedShare: 0 },
  );
  const repaid = [...(engine.flows({ cpr: projection?.cpr }).classes[0]?.principal ?? [])];
  const total = repaid.reduce((sum, amount) => sum + amount, 0);
  return repaid.flatMap((amount, p) =>
    amount > 0 ? { years: engine.periods.times[p] as number, share: amount / total } : [],
  );
}

/** `lastDue` extends the calendar, since a loan that outlives the notes can default until it is due. */
export function runOffsOf(deal: Deal, pool: Pool, lastDue: string): RunOffs {
  const dates = { ...deal.dates, maturity: lastDue > deal.dates.maturity ? lastDue : deal.dates.maturity };
  const asRun = runOffOf({ ...deal, dates }, pool);
  if (!isReinvesting(dates)) return [asRun];
  // Reinvestment keeps par at risk for longer, which must not thin the rate.
  return [asRun, runOffOf({ ...deal, dates: { ...dates, reinvestmentEnd: undefined }, projection: undefined }, pool)];
}

/** The logarithm of what survives is convex in the hazard, so Newton's steps rise to the root. */
function hazardOf(survival: number, runOff: RunOff): number {
  let hazard = 0;
  for (let step = 1; step > 1e-13 && hazard < CERTAIN; hazard += step) {
    let [survives, slope] = [0, 0];
    for (const { years, share } of runOff) {
      const left = share * Math.exp(-hazard * years);
      survives += left;
      slope += left * years;
    }
    step = Math.max(0, (Math.log(survives / survival) * survives) / slope) || 0;
  }
  return hazard;
}

/**
 * The rate over `years` at which that share of today's par defaults before it is repaid. Compounding over the WAL
 * would fall short whenever loans repay on different dates, and the gap would pass for a benefit of the structure.
 */
export function defaultRate(defaultProbability: number, runOffs: RunOffs, years: number): number {
  if (defaultProbability >= 1) return 1;
  const hazard = Math.max(...runOffs.map((runOff) => hazardOf(1 - defaultProbability, runOff)));
  return hazard < CERTAIN ? 1 - Math.exp(-hazard * years) : 1;
}

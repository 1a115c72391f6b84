import { createEngine } from "./engine.js";
import { extended } from "./extended.js";
import type { Pool, Scenario } from "./scenario.js";
import type { Structure } from "./structure.js";

const HALVINGS = 100;
/** The search runs over the logarithm of 1 + IRR, between minus and plus this. */
const LOG_RANGE = 40;

/** The yearly compounded return on `cost` paid at `asOf`: -1 if nothing comes back, null if nothing was paid. */
export function irr(cost: number, cash: readonly number[], times: Float64Array): number | null {
  if (cost <= 0) return null;
  const value = (log: number): number =>
    cash.reduce((sum, amount, p) => (amount > 0 ? sum + amount * Math.exp(-log * (times[p] as number)) : sum), 0);
  let [low, high] = [-LOG_RANGE, LOG_RANGE];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (value(middle) > cost) low = middle;
    else high = middle;
  }
  return Math.expm1(low);
}

/** The IRR of all the equity, bought at par on `asOf` and using its options. Null if the deal has no equity. */
export function equityIrr(structure: Structure, pool: Pool, scenario: Scenario): number | null {
  const engine = createEngine(extended(structure, scenario.exerciseOptions !== false), pool);
  const { classes, notes } = engine.flows({ exerciseOptions: true, ...scenario });
  const cost = structure.tranches.reduce((sum, { equity, balance }) => sum + (equity ? balance : 0), 0);
  const equity = classes.slice(notes.length);
  const cash = engine.periods.dates.map((_, p) =>
    equity.reduce((sum, flows) => sum + (flows.interest[p] as number) + (flows.principal[p] as number), 0),
  );
  return irr(cost, cash, engine.periods.times);
}

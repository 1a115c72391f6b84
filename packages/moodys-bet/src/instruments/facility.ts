// The liquidity facility's own rating (section 3.2).
import type { LossMeasure } from "@clo-ratings/expected-loss";
import type { Level } from "@clo-ratings/tables-moodys";
import type { Flows, Periods } from "@clo-ratings/waterfall";
import { idealisedLosses } from "../hurdles.js";
import { expectationsOf, type Runs, type Worst } from "../model/runs.js";
import { assess, type NoteAssessment } from "../rating/rungs.js";

export const FACILITY = "Liquidity facility";

type Terms = { readonly spread?: number; readonly drawn?: number };

/** Its loss and the weighted time of its repayments, in a run that draws on it. What is never repaid counts at maturity. */
function outcomeOf(
  { facility, index, periodsRun }: Flows,
  { spread = 0, drawn: opening = 0 }: Terms,
  { accrual: { actual360 }, times }: Periods,
) {
  let [discount, owing, exposure] = [1, 0, opening];
  let [principal, drawn, timed] = [opening, opening, 0];
  for (let period = 0; period < periodsRun; period++) {
    const [draw, owed] = [facility?.drawn[period] ?? 0, facility?.owed[period] ?? 0];
    discount /= 1 + (Math.max(0, index[period] ?? 0) + spread) * (actual360[period] ?? 0);
    owing = owed * discount;
    exposure = Math.max(exposure, owing);
    // Payments clear its interest and fees first.
    const left = Math.min(principal, owed - draw);
    timed += (principal - left) * (times[period] ?? 0);
    principal = left + draw;
    drawn += draw;
  }
  return drawn > 0 ? { loss: owing / exposure, life: (timed + principal * (times.at(-1) ?? 0)) / drawn } : undefined;
}

/** Three columns: the loss, 1 if the run draws, and the life if it does. */
function facilityMeasure(terms: Terms): LossMeasure {
  return {
    columns: 3,
    read(engine, scenario, into, at) {
      const outcome = outcomeOf(engine.flows(scenario), terms, engine.periods);
      into.set(outcome ? [outcome.loss, 1, outcome.life] : [0, 0, 0], at);
    },
  };
}

export function assessFacility(runs: Runs, levels: readonly Level[], onLevel: () => void): NoteAssessment {
  const { deal, options, tables, workings } = runs.model.analysis;
  const measure = facilityMeasure(deal.liquidityFacility ?? {});
  const [seniorLife = 0] = runs.lives();
  workings.state({
    name: "Loss of the liquidity facility",
    value: "what is left owing, over the most that is owed in that run",
    basis: "interpreted",
    source: "Section 3.2, with both discounted at its own rate. Its life is an average over the runs that draw on it",
  });
  const rungs = levels.map((rating) => {
    const outcomes = runs.model.outcomesAt(rating);
    const [worst, draws, lives] = runs
      .grids(rating, "facility", measure)
      .map((grid) => expectationsOf(grid, outcomes) as [Worst, Worst, Worst])
      .reduce((most, next) => (next[0].value > most[0].value ? next : most));
    const life = draws.value > 0 ? lives.value / draws.value : seniorLife;
    onLevel();
    return { ...assess(FACILITY, { rating, life, worst }, idealisedLosses(tables, life), options), draws };
  });
  const columns = [
    { name: "Level", unit: "text" },
    { name: "Chance of a draw", unit: "loss" },
    { name: "Life", unit: "years" },
  ] as const;
  const rows = rungs.map(({ rating, draws, life }) => [rating, draws.value, life]);
  return { name: FACILITY, levels: rungs, exhibits: [{ title: "Draws, level by level", columns, rows }] };
}

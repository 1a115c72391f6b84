// Break-even default rates through the shared waterfall (Evaluation of Transaction Structure).
import { atExpenseCap, type Deal } from "@clo-ratings/deal";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { breakEvensOfEach, createEngine, type Pool, type Scenario, type Structure } from "@clo-ratings/waterfall";
import type { Model } from "../model.js";
import type { RatePath } from "./markets.js";
import type { Stresses } from "./runs.js";

/** One combination of the pool's mix, a default timing and an interest rate stress, at one level. */
export interface Run {
  readonly fixedRate: number;
  readonly timing: string;
  readonly rates: string;
  readonly pool: Pool;
  scenarioAt(defaultRate: number): Scenario;
}

export function structureOf(deal: Deal, model: Model): Structure {
  return { ...atExpenseCap(deal).structure, ...model.structure };
}

/** `only` replaces the level's own interest rate stresses. */
export function runsAt(model: Model, level: Level, only?: RatePath): Run[] {
  const { par, principalCash, haircut, schedule, interestCollected, mixes, stresses } = model;
  const {
    stages: recoveries,
    held,
    lostPar,
    longDatedValue,
    paths,
    basis,
  } = model.levels[LEVELS.indexOf(level)] as Model["levels"][number];
  const defaulted = held.map(({ recovery, lag }) => ({ carrying: recovery, recovery, lag }));
  const losses = lostPar > 0 ? [{ at: 0, par: lostPar }] : undefined;
  // A haircut that lasts for life traps interest, and so can flatter a note.
  const variants = [...new Set([haircut, 0])].flatMap((cut) =>
    mixes.map((mix) => ({ ...mix, was: mix.was - basis, haircut: cut })),
  );
  return variants.flatMap((mix) => {
    const pool = { ...mix, par, principalCash, schedule, interestCollected, longDatedValue, defaulted };
    const runOf = ({ name, spans }: Stresses["timings"][number], stress: RatePath): Run => ({
      fixedRate: mix.fixedRate,
      timing: name,
      rates: stress.name,
      pool,
      scenarioAt: (cumulative) => ({
        defaults: { cumulative, timing: spans },
        recoveries,
        rates: stress.rates,
        losses,
      }),
    });
    return stresses.timings.flatMap((timing) => (only ? [only] : paths).map((stress) => runOf(timing, stress)));
  });
}

/** For each run, each note's break-even. With `only`, the other notes come back as 0. */
export function breakEvensOf(structure: Structure, runs: readonly Run[], only?: readonly number[]): number[][] {
  const found = new Map<Run, number[]>();
  for (const pool of new Set(runs.map((run) => run.pool))) {
    const own = runs.filter((run) => run.pool === pool);
    const searches = own.map((run) => run.scenarioAt);
    for (const [at, levels] of breakEvensOfEach(createEngine(structure, pool), searches, only).entries())
      found.set(own[at] as Run, levels);
  }
  return runs.map((run) => found.get(run) as number[]);
}

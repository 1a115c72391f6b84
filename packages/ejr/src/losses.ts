// Sections VII and VIII: every scenario through the waterfall, and each tranche's loss weighted by its likelihood.
import {
  type Expectation,
  expectedLosses,
  type GridCase,
  type LossGrid,
  lossAtRiskFree,
  lossGrid,
  scenarioOf,
} from "@clo-ratings/expected-loss";
import {
  breakEvens,
  createEngine,
  type Engine,
  type NoteOutcome,
  type Pool,
  type Scenario,
} from "@clo-ratings/waterfall";
import { type Model, outcomesAt, type Rung } from "./model.js";

/** One note at one level, on the pool in which it loses most. */
export interface Estimate extends Expectation {
  readonly grid: LossGrid;
  /** Across every pool and timing. */
  readonly range: { readonly min: number; readonly max: number };
}

/** Each function answers for every note, most senior first. */
export interface Losses {
  /** With no defaults, in any pool that leaves it short. `loss` is at the risk-free rate and `life` is in the first pool. */
  unstressed(): NoteOutcome[];
  estimates(rung: Rung): Estimate[];
  grid(rung: Rung, pool: Pool): LossGrid;
  /** The lifetime default rate that leaves a note whole. */
  survives(rung: Rung): number[];
}

/** Levels that share a recovery share their runs. A grid holds no probability, so it also outlives a change of WARS. */
/** Each note's loss in one run, at the risk-free rate. */
export function lossesInRun({ deal }: Model, engine: Engine, scenario: Scenario): Float64Array {
  const { columns, read } = lossAtRiskFree(deal);
  const losses = new Float64Array(columns);
  read(engine, scenario, losses, 0);
  return losses;
}

export function lossesOf(model: Model, cache: Map<string, unknown> = new Map()): Losses {
  const { deal } = model;
  const { portfolio, methodologies: _, covenants, ...structure } = deal;
  const structureKey = JSON.stringify([structure, portfolio.interestCash, covenants.targetPar]);
  const poolKeys = new Map<Pool, string>();

  function kept<T>(what: string, pool: Pool, cases: readonly GridCase[], make: () => T): T {
    if (!poolKeys.has(pool)) poolKeys.set(pool, JSON.stringify(pool));
    const key = `ejr ${what} ${JSON.stringify(cases)} ${poolKeys.get(pool)} ${structureKey}`;
    if (!cache.has(key)) cache.set(key, make());
    return cache.get(key) as T;
  }
  const engineOf = (pool: Pool): Engine => kept("engine", pool, [], () => createEngine(deal, pool));
  const gridOf: Losses["grid"] = ({ cases }, pool) =>
    kept("grid", pool, cases, () => lossGrid(engineOf(pool), cases, lossAtRiskFree(deal)));

  return {
    grid: gridOf,
    unstressed() {
      const byPool = (model.rungs[0] as Rung).pools.map((pool) =>
        kept("unstressed", pool, [], () => {
          const losses = lossesInRun(model, engineOf(pool), {});
          return engineOf(pool)
            .run({})
            .notes.map((note, at) => ({ ...note, loss: losses[at] ?? 0 }));
        }),
      );
      return (byPool[0] ?? []).map((first, note) => {
        const short = byPool.find((notes) => !notes[note]?.whole)?.[note];
        return { ...(short ?? first), life: first.life };
      });
    },
    estimates(rung) {
      const outcomes = outcomesAt(model, rung);
      const byPool = rung.pools.map((pool) => {
        const grid = gridOf(rung, pool);
        return expectedLosses(grid, outcomes).map((expectation) => ({ ...expectation, grid }));
      });
      return (byPool[0] ?? []).map((_, note) => {
        const own = byPool.flatMap((notes) => notes[note] ?? []);
        const all = own.flatMap(({ byCase }) => byCase);
        const worst = own.reduce((most, next) => (next.value > most.value ? next : most));
        return { ...worst, range: { min: Math.min(...all), max: Math.max(...all) } };
      });
    },
    survives({ pools, cases }) {
      const first = cases[0] as GridCase;
      const byPool = pools.map((pool) =>
        kept("survives", pool, [first], () =>
          breakEvens(engineOf(pool), (defaults) => scenarioOf(first, { defaults })),
        ),
      );
      return (byPool[0] ?? []).map((_, note) => Math.min(...byPool.map((rates) => rates[note] ?? 0)));
    },
  };
}

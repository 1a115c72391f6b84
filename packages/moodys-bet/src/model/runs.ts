// The waterfall's runs for a model, each made once. The WARF and the stresses only weigh them.
import {
  type Expectation,
  expectedLosses,
  type LossGrid,
  type LossMeasure,
  likelyOutcomes,
  lossAtCoupon,
  lossGrid,
  type Outcome,
  scenarioOf,
} from "@clo-ratings/expected-loss";
import type { Level } from "@clo-ratings/tables-moodys";
import { breakEvens, createEngine, type Engine, type Pool, type Scenario } from "@clo-ratings/waterfall";
import type { Model } from "../model.js";
import { ID } from "../workings.js";
import type { Case } from "./cases.js";

/** A column's expected value in the way of running the pool that is worst for it. */
export interface Worst extends Expectation {
  /** Absent for a blend of several notes. */
  readonly pool?: Pool;
  /** The outcomes that were run, each with the column's value over all cases. */
  readonly points: readonly { readonly outcome: Outcome; readonly loss: number }[];
}

export interface PoolGrid {
  readonly pool: Pool;
  readonly grid: LossGrid;
}

/** Each column's expectation under one way of running the pool. */
export function expectationsOf({ pool, grid }: PoolGrid, outcomes: readonly Outcome[]): Worst[] {
  const likely = likelyOutcomes(outcomes);
  const rows = grid.rows(likely);
  return expectedLosses(grid, likely).map((expectation, column) => ({
    ...expectation,
    pool,
    points: likely.map((outcome, at) => ({ outcome, loss: rows[at]?.mean[column] ?? 0 })),
  }));
}

/** A case with a level's recoveries and tests. */
export function caseWith(gridCase: Case, scenario: Scenario): Case {
  const second = scenario.second && { ...gridCase.scenario.second, ...scenario.second };
  return { ...gridCase, scenario: { ...gridCase.scenario, ...scenario, second } };
}

export class Runs {
  private readonly engines = new Map<string, Engine>();
  private readonly kept: Map<string, unknown>;
  private readonly modelKey: string;

  constructor(readonly model: Model) {
    // Grids over simulated paths are too large to keep: only the latest is.
    this.kept = model.simulatesPaths ? new Map() : model.analysis.cache;
    this.modelKey = model.simulatesPaths ? "" : `${ID} ${JSON.stringify([model.structure, model.cases])}`;
  }

  engineOf(pool: Pool): Engine {
    const key = JSON.stringify(pool);
    const engine = this.engines.get(key) ?? createEngine(this.model.structure, pool);
    this.engines.set(key, engine);
    return engine;
  }

  /** One grid for each way of running the pool. `what` spells out every input of the measure. */
  grids(level: Level, what = "notes", measure: LossMeasure = lossAtCoupon(this.model.structure)): PoolGrid[] {
    const { pools, scenario } = this.model.settingAt(level);
    const key = `${this.modelKey} ${JSON.stringify([pools, scenario])} ${what}`;
    const known = this.kept.get(key) as PoolGrid[] | undefined;
    if (known) return known;
    if (this.model.simulatesPaths) this.kept.clear();
    const cases = this.model.cases.map((gridCase) => caseWith(gridCase, scenario));
    const grids = pools.map((pool) => ({ pool, grid: lossGrid(this.engineOf(pool), cases, measure) }));
    this.kept.set(key, grids);
    return grids;
  }

  /** Each note's expected loss at a level. */
  noteLosses(level: Level): Worst[] {
    const outcomes = this.model.outcomesAt(level);
    const byPool = this.grids(level).map((run) => expectationsOf(run, outcomes));
    return byPool.reduce((worst, next) =>
      worst.map((loss, note) => ((next[note]?.value ?? 0) > loss.value ? (next[note] ?? loss) : loss)),
    );
  }

  /** The run that sets lives: no defaults, the forward curve and the first way of running the pool. */
  baseRun(): { engine: Engine; scenario: Scenario } {
    const { pools, scenario } = this.model.settingAt();
    return { engine: this.engineOf(pools[0] as Pool), scenario };
  }

  lives(): number[] {
    const { engine, scenario } = this.baseRun();
    return engine.run(scenario).notes.map(({ life }) => life);
  }

  /** The lifetime default rate that leaves each note whole, with the first spike on the forward curve. */
  survives(level: Level): number[] {
    const { pools, scenario } = this.model.settingAt(level);
    const { timing = [1], spans } = this.model.cases[0] ?? {};
    const base = { weight: 1, timing, spans, scenario };
    const key = `${this.modelKey} ${JSON.stringify([pools, scenario])} survives`;
    const known = this.kept.get(key) as number[] | undefined;
    if (known) return known;
    const byPool = pools.map((pool) =>
      breakEvens(this.engineOf(pool), (defaults) => scenarioOf(base, { defaults, secondDefaults: defaults })),
    );
    const least = byPool.reduce((rates, next) => rates.map((rate, note) => Math.min(rate, next[note] ?? 1)));
    this.kept.set(key, least);
    return least;
  }
}

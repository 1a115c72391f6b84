import type { Engine, Scenario, TimingSpan } from "@clo-ratings/waterfall";
import { type LossMeasure, readAll } from "./batches.js";
import type { Outcome } from "./binomial.js";

/** Everything about a run but how much defaults: a default timing, a rate path, the recoveries. */
export interface GridCase {
  readonly weight: number;
  /** The share of defaults in each year. */
  readonly timing: readonly number[];
  /** In place of `timing`, where defaults do not fall in whole years. */
  readonly spans?: readonly TimingSpan[];
  /** Its `defaults`, and those of its `second` sub-pool, are set from each outcome. */
  readonly scenario: Scenario;
}

export interface GridRow {
  /** Case by case, each with all of its columns. */
  readonly byCase: Float64Array;
  /** Each column, averaged over the cases. */
  readonly mean: Float64Array;
}

/**
 * Default outcomes × cases over one waterfall. It runs an outcome when first asked and remembers it. An outcome's
 * probability plays no part, so one grid serves every WARF, stress and diversity.
 */
export interface LossGrid {
  readonly columns: number;
  /** Of the cases. */
  readonly weights: readonly number[];
  rows(outcomes: readonly Outcome[]): GridRow[];
}

/** The run behind one cell of a grid. */
export function scenarioOf(gridCase: GridCase, outcome: Omit<Outcome, "probability">): Scenario {
  const { scenario, spans: timing = gridCase.timing } = gridCase;
  const { recoveries, rates, cpr, losses, ocTests, reinvestmentTest, defaultingInterest } = scenario;
  const defaults = { cumulative: outcome.defaults, timing };
  const second = scenario.second && {
    ...scenario.second,
    defaults: { cumulative: outcome.secondDefaults ?? 0, timing },
  };
  // Spelt out, since every run then has one shape and the engine stays monomorphic.
  return { defaults, recoveries, rates, cpr, losses, ocTests, reinvestmentTest, defaultingInterest, second };
}

/** A grid is run in batches of whole cases, of about this many runs. */
const BATCH_RUNS = 1500;

const keyOf = ({ defaults, secondDefaults }: Outcome): number | string =>
  secondDefaults === undefined ? defaults : `${defaults} ${secondDefaults}`;

export function lossGrid(engine: Engine, cases: readonly GridCase[], measure: LossMeasure): LossGrid {
  const { columns } = measure;
  const known = new Map<number | string, GridRow>();

  const weights = cases.map(({ weight }) => weight);
  const cells = cases.length * columns;
  const stride = cells + columns;

  /** Puts one case's figures in each row of the table, and adds them to the row's means. */
  function spread(figures: Float64Array, index: number, weight: number, table: Float64Array): void {
    for (let row = 0, run = 0; row < table.length; row += stride, run += columns) {
      for (let column = 0; column < columns; column++) {
        const figure = figures[run + column] as number;
        table[row + index * columns + column] = figure;
        table[row + cells + column] = (table[row + cells + column] as number) + weight * figure;
      }
    }
  }

  function fill(fresh: readonly Outcome[]): void {
    // One buffer for all the rows, since each typed array of its own costs as much as several runs.
    const table = new Float64Array(fresh.length * stride);
    const together = Math.max(1, Math.floor(BATCH_RUNS / fresh.length));
    for (let from = 0; from < cases.length; from += together) {
      const some = cases.slice(from, from + together);
      const figures = readAll(measure, engine, some, fresh, scenarioOf);
      for (const [index, { weight }] of some.entries())
        spread(figures.subarray(index * fresh.length * columns), from + index, weight, table);
    }
    for (const [row, outcome] of fresh.entries()) {
      const at = row * stride;
      known.set(keyOf(outcome), {
        byCase: table.subarray(at, at + cells),
        mean: table.subarray(at + cells, at + stride),
      });
    }
  }

  return {
    columns,
    weights,
    rows(outcomes) {
      const fresh = outcomes.filter((outcome) => !known.has(keyOf(outcome)));
      if (fresh.length > 0) fill(fresh);
      return outcomes.map((outcome) => known.get(keyOf(outcome)) as GridRow);
    },
  };
}

import type { Engine, Scenario, TimingSpan } from "@clo-ratings/waterfall";
import type { Outcome } from "./binomial.js";
import type { LossMeasure } from "./measures.js";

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
  const { recoveries, rates, cpr, losses, ocTests, reinvestmentTest } = scenario;
  const defaults = { cumulative: outcome.defaults, timing };
  const second = scenario.second && {
    ...scenario.second,
    defaults: { cumulative: outcome.secondDefaults ?? 0, timing },
  };
  // Spelt out, since every run then has one shape and the engine stays monomorphic.
  return { defaults, recoveries, rates, cpr, losses, ocTests, reinvestmentTest, second };
}

const keyOf = ({ defaults, secondDefaults }: Outcome): number | string =>
  secondDefaults === undefined ? defaults : `${defaults} ${secondDefaults}`;

export function lossGrid(engine: Engine, cases: readonly GridCase[], measure: LossMeasure): LossGrid {
  const { columns } = measure;
  const known = new Map<number | string, GridRow>();

  const weights = cases.map(({ weight }) => weight);
  const cells = cases.length * columns;

  function fill(fresh: readonly Outcome[]): void {
    // One buffer for all the rows, since each typed array of its own costs as much as several runs.
    const stride = cells + columns;
    const table = new Float64Array(fresh.length * stride);
    // Outcomes go innermost, so that the engine works out each case's rates and timing once.
    for (let index = 0; index < cases.length; index++) {
      const gridCase = cases[index] as GridCase;
      for (let row = 0; row < fresh.length; row++) {
        const at = row * stride + index * columns;
        const mean = row * stride + cells;
        measure.read(engine, scenarioOf(gridCase, fresh[row] as Outcome), table, at);
        for (let column = 0; column < columns; column++) {
          table[mean + column] = (table[mean + column] as number) + gridCase.weight * (table[at + column] as number);
        }
      }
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

import type { Engine, Scenario } from "@clo-ratings/waterfall";
import type { Outcome } from "./binomial.js";
import type { LossMeasure } from "./measures.js";

/** Everything about a run but how much defaults: a default timing, a rate path, the recoveries. */
export interface GridCase {
  readonly weight: number;
  /** The share of defaults in each year. */
  readonly timing: readonly number[];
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
export function scenarioOf({ timing, scenario }: GridCase, outcome: Omit<Outcome, "probability">): Scenario {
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

  // Outcomes go innermost, so that the engine works out each case's rates and timing once.
  function fill(fresh: readonly { outcome: Outcome; row: GridRow }[]): void {
    for (const [index, gridCase] of cases.entries()) {
      const at = index * columns;
      for (const { outcome, row } of fresh) {
        measure.read(engine, scenarioOf(gridCase, outcome), row.byCase, at);
        for (let column = 0; column < columns; column++) {
          row.mean[column] = (row.mean[column] ?? 0) + gridCase.weight * (row.byCase[at + column] ?? 0);
        }
      }
    }
    for (const { outcome, row } of fresh) known.set(keyOf(outcome), row);
  }

  return {
    columns,
    weights: cases.map(({ weight }) => weight),
    rows(outcomes) {
      const fresh: { outcome: Outcome; row: GridRow }[] = [];
      const rows = outcomes.map((outcome) => {
        const found = known.get(keyOf(outcome));
        if (found) return found;
        const row = { byCase: new Float64Array(cases.length * columns), mean: new Float64Array(columns) };
        fresh.push({ outcome, row });
        return row;
      });
      if (fresh.length > 0) fill(fresh);
      return rows;
    },
  };
}

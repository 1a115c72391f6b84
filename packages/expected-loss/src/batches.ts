import type { Engine, Scenario } from "@clo-ratings/waterfall";

/** What is read off each run: one figure for each column, such as the loss of each note. */
export interface LossMeasure {
  readonly columns: number;
  /** Runs the scenario and writes its figures from `into[at]` on. */
  read(engine: Engine, scenario: Scenario, into: Float64Array, at: number): void;
}

/** Runs the scenarios, and gives the figures of one after those of another. */
type ReadAll = (engine: Engine, scenarios: readonly Scenario[]) => Float64Array;

/** Keyed by `read`, so that a measure copied with a `read` of its own is not passed over. */
const batched = new WeakMap<LossMeasure["read"], ReadAll>();

/** A measure that a grid hands many scenarios at once, for `runBatch`. */
export function batchMeasure(
  columns: number,
  readAll: (engine: Engine, scenarios: readonly Scenario[]) => Float64Array,
): LossMeasure {
  const read: LossMeasure["read"] = (engine, scenario, into, at) => into.set(readAll(engine, [scenario]), at);
  batched.set(read, readAll);
  return { columns, read };
}

export function readAll(measure: LossMeasure, engine: Engine, scenarios: readonly Scenario[]): Float64Array {
  const together = batched.get(measure.read);
  if (together) return together(engine, scenarios);
  const figures = new Float64Array(scenarios.length * measure.columns);
  for (const [run, scenario] of scenarios.entries()) measure.read(engine, scenario, figures, run * measure.columns);
  return figures;
}

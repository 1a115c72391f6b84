import { type Batch, type BatchOptions, type Engine, runBatch, type Scenario } from "@clo-ratings/waterfall";

type Level = NonNullable<BatchOptions["levels"]>[number];

/** What is read off each run: one figure for each column, such as the loss of each note. */
export interface LossMeasure {
  readonly columns: number;
  /** Runs the scenario and writes its figures from `into[at]` on. */
  read(engine: Engine, scenario: Scenario, into: Float64Array, at: number): void;
}

interface Reading {
  readonly figuresOf: (batch: Batch) => Float64Array;
  readonly options: BatchOptions;
}

/** Keyed by `read`, so that a measure copied with a `read` of its own is not passed over. */
const readings = new WeakMap<LossMeasure["read"], Reading>();

/** A measure that is read off whole batches. `figuresOf` gives the figures of one run after those of another. */
export function batchMeasure(
  columns: number,
  figuresOf: (batch: Batch) => Float64Array,
  options: Omit<BatchOptions, "levels" | "reuse"> = {},
): LossMeasure {
  const read: LossMeasure["read"] = (engine, scenario, into, at) =>
    into.set(figuresOf(runBatch(engine, [scenario], options)), at);
  readings.set(read, { figuresOf, options });
  return { columns, read };
}

/** Scratch space. Fresh memory for each of a solver's batches would pile up between collections. */
let spare: Batch | undefined;
const MOST_SPARE_BYTES = 1 << 20;

/** The figures of each case at each level, good until the next call. `scenarioOf` gives the run behind one of them. */
export function readAll<Case>(
  measure: LossMeasure,
  engine: Engine,
  cases: readonly Case[],
  levels: readonly Level[],
  scenarioOf: (gridCase: Case, level: Level) => Scenario,
): Float64Array {
  const reading = readings.get(measure.read);
  if (reading) {
    const scenarios = cases.map((gridCase) => scenarioOf(gridCase, { defaults: 0 }));
    const batch = runBatch(engine, scenarios, { ...reading.options, levels, reuse: spare });
    if (batch.loss.buffer.byteLength <= MOST_SPARE_BYTES) spare = batch;
    return reading.figuresOf(batch);
  }
  const figures = new Float64Array(cases.length * levels.length * measure.columns);
  let run = 0;
  for (const gridCase of cases)
    for (const level of levels) measure.read(engine, scenarioOf(gridCase, level), figures, run++ * measure.columns);
  return figures;
}

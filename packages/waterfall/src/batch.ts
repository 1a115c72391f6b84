import { loadKernel } from "./lanes/kernel.js";
import { Lanes } from "./lanes/lanes.js";
import type { Machine } from "./machine.js";
import type { Batch, Engine, NoteOutcome } from "./outcome.js";
import { riskFreeDiscounts } from "./periods.js";
import type { Scenario } from "./scenario.js";

const LANES = Symbol("lanes");

/**
 * The lanes hang on `run`, so that an engine copied with a `run` of its own is not passed over. A WeakMap would do
 * the same, but would keep a solver's thousands of engines until a full collection.
 */
type Run = Engine["run"] & { [LANES]?: { readonly lanes: Lanes; readonly receipts: Engine["receipts"] } };

export function runsInLanes({ run, receipts }: Engine, machine: Machine): void {
  (run as Run)[LANES] = { lanes: new Lanes(machine), receipts };
}

/** Whether batches run in WebAssembly here. If not, they run step by step: many times slower, to the same results. */
export function isVectorised(): boolean {
  return loadKernel() !== null;
}

function lanesFor(engine: Engine): Lanes | undefined {
  const known = (engine.run as Run)[LANES];
  return known?.receipts === engine.receipts && isVectorised() ? known.lanes : undefined;
}

/** Whether runs are so cheap in a batch that it pays to make some that may not be needed. */
export function gainsFromBatches(engine: Engine): boolean {
  return lanesFor(engine) !== undefined;
}

/** The figures that a batch gives only on request. */
interface Wanted {
  readonly life?: boolean;
  readonly presentValue?: boolean;
}

function emptyBatch(runs: number, notes: number, { life, presentValue }: Wanted): Batch {
  const cells = runs * notes;
  const lives = cells + (life ? cells : 0);
  const values = lives + (presentValue ? cells : 0);
  const amounts = new Float64Array(values + Math.ceil((cells * 3) / 8));
  const flags = new Uint8Array(amounts.buffer, 8 * values);
  return {
    notes,
    loss: amounts.subarray(0, cells),
    life: amounts.subarray(cells, lives),
    presentValue: amounts.subarray(lives, values),
    whole: flags.subarray(0, cells),
    missedInterest: flags.subarray(cells, 2 * cells),
    missedMaturity: flags.subarray(2 * cells, 3 * cells),
  };
}

function keep(batch: Batch, run: number, notes: readonly NoteOutcome[]): void {
  for (const [note, outcome] of notes.entries()) {
    const at = run * batch.notes + note;
    batch.loss[at] = outcome.loss;
    if (batch.life.length > 0) batch.life[at] = outcome.life;
    batch.whole[at] = Number(outcome.whole);
    batch.missedInterest[at] = Number(outcome.missedInterest);
    batch.missedMaturity[at] = Number(outcome.missedMaturity);
  }
}

function oneByOne(engine: Engine, scenarios: readonly Scenario[], wanted: Wanted): Batch {
  let batch: Batch | undefined;
  for (const [run, scenario] of scenarios.entries()) {
    const receipts = wanted.presentValue ? engine.receipts(scenario) : undefined;
    const { notes } = receipts ?? engine.run(scenario);
    batch ??= emptyBatch(scenarios.length, notes.length, wanted);
    keep(batch, run, notes);
    if (!receipts) continue;
    const discounts = riskFreeDiscounts(receipts.index, engine.periods);
    for (const [note, paid] of receipts.paid.entries()) {
      let value = 0;
      for (let p = 0; p < receipts.periodsRun; p++) value += (paid[p] as number) * (discounts[p] as number);
      batch.presentValue[run * batch.notes + note] = value;
    }
  }
  return batch ?? emptyBatch(0, engine.run({}).notes.length, wanted);
}

/**
 * Runs many scenarios at once, to the outcomes that `engine.run` gives one by one. It is quickest where neighbours
 * differ only in how much defaults, and are in order of that.
 */
export function runBatch(
  engine: Engine,
  scenarios: readonly Scenario[],
  wanted: { readonly life?: boolean; readonly presentValue?: boolean } = {},
): Batch {
  const lanes = lanesFor(engine);
  if (lanes) {
    const batch = emptyBatch(scenarios.length, lanes.notes, wanted);
    if (lanes.run(scenarios, batch)) return batch;
  }
  return oneByOne(engine, scenarios, wanted);
}

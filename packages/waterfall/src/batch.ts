import { loadKernel } from "./lanes/kernel.js";
import { Lanes } from "./lanes/lanes.js";
import type { Level } from "./lanes/pairs.js";
import type { Machine } from "./machine.js";
import type { Batch, Engine, NoteOutcome } from "./outcome.js";
import { riskFreeDiscounts } from "./periods.js";
import type { Credit, Scenario } from "./scenario.js";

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

export interface BatchOptions {
  /** These two figures are given only on request. */
  readonly life?: boolean;
  readonly presentValue?: boolean;
  /** An earlier batch that is no longer needed. Its memory is written over, if there is enough of it. */
  readonly reuse?: Batch;
  /**
   * Runs each scenario at each of these in turn, in place of its own `defaults.cumulative` and its second pool's.
   * That is quicker than making a scenario for every run.
   */
  readonly levels?: readonly { readonly defaults: number; readonly secondDefaults?: number }[];
}

function atLevel<C extends Credit>(credit: C, cumulative: number): C {
  const { defaults } = credit;
  if (defaults && !("cdr" in defaults)) return { ...credit, defaults: { cumulative, timing: defaults.timing } };
  throw new RangeError("To be run at several levels, a scenario's defaults need a timing.");
}

function spelt(scenario: Scenario, { defaults, secondDefaults = 0 }: Level): Scenario {
  const { second } = scenario;
  return { ...atLevel(scenario, defaults), second: second?.defaults ? atLevel(second, secondDefaults) : second };
}

/** Whether the kernel can take these as they are. If not, the step engine says what is wrong. */
function canSweep(scenarios: readonly Scenario[], levels: readonly Level[]): boolean {
  const isTimed = ({ defaults }: Credit): boolean => defaults !== undefined && !("cdr" in defaults);
  return (
    scenarios.every((scenario) => isTimed(scenario) && (!scenario.second?.defaults || isTimed(scenario.second))) &&
    levels.every(({ defaults, secondDefaults = 0 }) => Number.isFinite(defaults + secondDefaults))
  );
}

function emptyBatch(runs: number, notes: number, { life, presentValue, reuse }: BatchOptions): Batch {
  const cells = runs * notes;
  const lives = cells + (life ? cells : 0);
  const values = lives + (presentValue ? cells : 0);
  const size = values + Math.ceil((cells * 3) / 8);
  const spare = reuse?.loss.buffer;
  const amounts = spare && spare.byteLength >= 8 * size ? new Float64Array(spare, 0, size) : new Float64Array(size);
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

function oneByOne(engine: Engine, scenarios: readonly Scenario[], wanted: BatchOptions): Batch {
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
export function runBatch(engine: Engine, scenarios: readonly Scenario[], options: BatchOptions = {}): Batch {
  const lanes = lanesFor(engine);
  const { levels } = options;
  if (lanes && (!levels || canSweep(scenarios, levels))) {
    const batch = emptyBatch(scenarios.length * (levels?.length ?? 1), lanes.notes, options);
    if (lanes.run({ scenarios, levels, batch })) return batch;
  }
  const each = levels ? scenarios.flatMap((scenario) => levels.map((level) => spelt(scenario, level))) : scenarios;
  return oneByOne(engine, each, options);
}

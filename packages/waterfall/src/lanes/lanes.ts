import type { Machine } from "../machine.js";
import type { Batch } from "../outcome.js";
import type { Book } from "../pool/book.js";
import type { Scenario } from "../scenario.js";
import { sameSetting } from "./alike.js";
import { writeDeal } from "./deal.js";
import { type Kernel, loadKernel } from "./kernel.js";
import { Places } from "./places.js";
import { SettingWriter } from "./settings.js";

/** A batch is handed over in loads of about this many runs or bytes at most, so that no batch needs more memory. */
const LOAD_RUNS = 1536;
const LOAD_BYTES = 1 << 19;

interface Written {
  readonly places: Places;
  /** The deal as it lies in the kernel's memory, to be copied back after another deal has run. */
  readonly image: Uint8Array;
  readonly spoilt: boolean;
  readonly scratch: Float64Array;
}

/** Runs one deal's batches in the kernel. */
export class Lanes {
  readonly notes: number;
  private written: Written | undefined;

  constructor(private readonly machine: Machine) {
    this.notes = machine.state.notes.length;
  }

  /** Fills `batch`, or else gives false: there is no kernel, or a number that only the step engine can explain. */
  run(scenarios: readonly Scenario[], batch: Batch): boolean {
    const kernel = loadKernel();
    if (kernel === null) return false;
    this.written ??= this.write(kernel);
    const { written } = this;
    if (written.spoilt) return false;
    try {
      for (let done = 0; done < scenarios.length; ) {
        const runs = this.runLoad(kernel, written, scenarios, done, batch);
        if (runs === 0) return false;
        done += runs;
      }
      return true;
    } finally {
      kernel.amortisationFrom = null;
    }
  }

  private write(kernel: Kernel): Written {
    const { heap } = kernel;
    const places = new Places(this.machine);
    kernel.resident = null;
    heap.spoilt = false;
    writeDeal(kernel, places, this.machine);
    const image = heap.bytes.slice(kernel.exports.dealAt(), heap.top);
    kernel.resident = image;
    return { places, image, spoilt: heap.spoilt, scratch: new Float64Array(this.machine.state.periods.count) };
  }

  /** Empties the heap of all but this deal. */
  private enter(kernel: Kernel, image: Uint8Array): void {
    const { heap } = kernel;
    heap.top = kernel.exports.dealAt();
    heap.spoilt = false;
    const at = heap.reserve(image.length);
    if (kernel.resident !== image) heap.bytes.set(image, at);
    kernel.resident = image;
    const { first, second } = this.machine.state.assets;
    const written: number[] = [];
    kernel.amortisationFrom = (position, count) => {
      const book = (position === 0 ? first : second) as Book;
      written[2 * count + position] ??= heap.series(book.amortisationFrom(count));
      return written[2 * count + position] as number;
    };
  }

  /** Runs as many scenarios from `from` on as fit in one load, and gives how many: 0 if it could not. */
  private runLoad(
    kernel: Kernel,
    written: Written,
    scenarios: readonly Scenario[],
    from: number,
    batch: Batch,
  ): number {
    const { heap } = kernel;
    const { places, image, scratch } = written;
    this.enter(kernel, image);
    const workspace = heap.reserve(places.stateBytes, 64);
    const full = heap.top + LOAD_BYTES;
    const writer = new SettingWriter(heap, places, this.machine, scratch);
    let [first, pair, setting, runs] = [0, 0, 0, 0];
    let alike = false;
    while (from + runs < scenarios.length && runs < LOAD_RUNS && heap.top < full) {
      const one = scenarios[from + runs] as Scenario;
      const next = scenarios[from + runs + 1];
      if (!alike) setting = writer.setting(one);
      const other = next !== undefined && sameSetting(one, next) ? next : undefined;
      const after = scenarios[from + runs + 2];
      alike = other !== undefined && after !== undefined && sameSetting(other, after);
      pair = writer.pair(pair, setting, runs, one, other);
      first ||= pair;
      runs += other ? 2 : 1;
    }
    return !heap.spoilt && this.collect(kernel, first, workspace, runs, batch, from) ? runs : 0;
  }

  private collect(kernel: Kernel, first: number, workspace: number, runs: number, batch: Batch, from: number): boolean {
    const { heap } = kernel;
    const cells = runs * this.notes;
    const outcomes = {
      loss: heap.reserve(8 * cells),
      life: batch.life.length > 0 ? heap.reserve(8 * cells) : 0,
      value: batch.presentValue.length > 0 ? heap.reserve(8 * cells) : 0,
      whole: heap.reserve(cells),
      missedInterest: heap.reserve(cells),
      missedMaturity: heap.reserve(cells),
    };
    if (!kernel.exports.run(first, workspace, heap.record("Outcomes", outcomes))) return false;
    const amounts = (into: Float64Array, at: number): void =>
      into.set(heap.numbers.subarray(at >> 3, (at >> 3) + cells), from * this.notes);
    const flags = (into: Uint8Array, at: number): void =>
      into.set(heap.bytes.subarray(at, at + cells), from * this.notes);
    amounts(batch.loss, outcomes.loss);
    if (outcomes.life !== 0) amounts(batch.life, outcomes.life);
    if (outcomes.value !== 0) amounts(batch.presentValue, outcomes.value);
    flags(batch.whole, outcomes.whole);
    flags(batch.missedInterest, outcomes.missedInterest);
    flags(batch.missedMaturity, outcomes.missedMaturity);
    return true;
  }
}

import type { Machine } from "../machine.js";
import type { Batch } from "../outcome.js";
import type { Book } from "../pool/book.js";
import type { Scenario } from "../scenario.js";
import { writeDeal } from "./deal.js";
import { type Kernel, loadKernel } from "./kernel.js";
import { type Level, PairWriter } from "./pairs.js";
import { Places } from "./places.js";
import { SettingWriter } from "./settings.js";

interface Work {
  readonly scenarios: readonly Scenario[];
  readonly levels: readonly Level[] | undefined;
  readonly batch: Batch;
}

interface Written {
  readonly places: Places;
  /** The deal as it lies in the kernel's memory, to be copied back after another deal has run. */
  readonly image: Uint8Array;
  readonly spoilt: boolean;
  readonly scratch: Float64Array;
  readonly rates: Map<string, Float64Array>;
}

/** The engines that keep their written deal. A solver's cache holds hundreds more, which are seldom run again. */
const recent: Lanes[] = [];
const MOST_RECENT = 16;

/** Runs one deal's batches in the kernel. */
export class Lanes {
  readonly notes: number;
  private written: Written | undefined;

  constructor(private readonly machine: Machine) {
    this.notes = machine.state.notes.length;
  }

  /** Fills `batch`, or else gives false: there is no kernel, or a number that only the step engine can explain. */
  run(work: Work): boolean {
    const kernel = loadKernel();
    if (kernel === null) return false;
    if (this.written === undefined) {
      this.written = this.write(kernel);
      if (recent.push(this) > MOST_RECENT) (recent.shift() as Lanes).written = undefined;
    }
    const { written } = this;
    if (written.spoilt) return false;
    try {
      for (let done = 0; done < work.scenarios.length * (work.levels?.length ?? 1); ) {
        const runs = this.runLoad(kernel, written, work, done);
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
    return {
      places,
      image,
      spoilt: heap.spoilt,
      rates: new Map(),
      scratch: new Float64Array(this.machine.state.periods.count),
    };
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

  /** Runs as much from the run `from` on as fits in one load, and gives how many runs: 0 if it could not. */
  private runLoad(kernel: Kernel, written: Written, { scenarios, levels, batch }: Work, from: number): number {
    const { heap } = kernel;
    const { places, image, scratch } = written;
    this.enter(kernel, image);
    const workspace = heap.reserve(places.stateBytes, 64);
    const settings = new SettingWriter(heap, places, this.machine, scratch, written.rates);
    const pairs = new PairWriter(heap, settings, this.machine.state, scratch);
    if (levels) pairs.swept(scenarios, levels, from);
    else pairs.listed(scenarios, from);
    return !heap.spoilt && this.collect(kernel, pairs.first, workspace, pairs.runs, batch, from) ? pairs.runs : 0;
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

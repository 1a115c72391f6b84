// Lays a batch's runs out in pairs, as `kernel/setting.ts` has them.
import { finite } from "../finite.js";
import type { Machine } from "../machine.js";
import { fillPeriodRates } from "../pool/vectors.js";
import type { Defaults, Scenario } from "../scenario.js";
import { sameSetting } from "./alike.js";
import type { Heap } from "./heap.js";
import { LAYOUT } from "./kernel.generated.js";
import type { SettingWriter } from "./settings.js";

/** The share of the pool that defaults, and of `pool.second` if there is one. */
export interface Level {
  readonly defaults: number;
  readonly secondDefaults?: number;
}

/** A batch is handed over in loads of about this many runs or bytes at most, so that no batch needs more memory. */
const LOAD_RUNS = 1536;
const LOAD_BYTES = 1 << 19;

// Records are written field by field here, as it is done for every other run. These count 4 or 8 bytes at a time.
const PAIR = LAYOUT.Pair.fields;
const DEFAULTS = LAYOUT.Defaults.fields;
const [SETTING, LANES, POSITION, NEXT] = [
  PAIR.setting[1] >> 2,
  PAIR.lanes[1] >> 2,
  PAIR.position[1] >> 2,
  PAIR.next[1] >> 2,
];
const [CUMULATIVE_0, CUMULATIVE_1] = [DEFAULTS.cumulative0[1] >> 3, DEFAULTS.cumulative1[1] >> 3];
const [RATE_0, RATE_1] = [DEFAULTS.rate0[1] >> 2, DEFAULTS.rate1[1] >> 2];
const [PAIR_BYTES, DEFAULTS_BYTES] = [LAYOUT.Pair.bytes, LAYOUT.Defaults.bytes];

function cumulativeOf(defaults: Defaults | undefined): number {
  return defaults === undefined || "cdr" in defaults ? 0 : finite(defaults.cumulative, "The default fraction");
}

/** The pairs of one load. */
export class PairWriter {
  first = 0;
  runs = 0;
  private last = 0;
  private readonly full: number;
  private readonly hasSecond: boolean;

  constructor(
    private readonly heap: Heap,
    private readonly settings: SettingWriter,
    private readonly state: Machine["state"],
    private readonly scratch: Float64Array,
  ) {
    this.full = heap.top + LOAD_BYTES;
    this.hasSecond = state.assets.second !== null;
  }

  private hasRoom(): boolean {
    return this.runs < LOAD_RUNS && this.heap.top < this.full;
  }

  /** Adds a pair, and gives the place of its first book's defaults. */
  private pair(setting: number, lanes: number): number {
    const at = this.heap.reserve(PAIR_BYTES + (this.hasSecond ? 2 : 1) * DEFAULTS_BYTES);
    const { words } = this.heap;
    words[(at >> 2) + SETTING] = setting;
    words[(at >> 2) + LANES] = lanes;
    words[(at >> 2) + POSITION] = this.runs;
    words[(at >> 2) + NEXT] = 0;
    if (this.last === 0) this.first = at;
    else words[(this.last >> 2) + NEXT] = at;
    this.last = at;
    this.runs += lanes;
    return at + PAIR_BYTES;
  }

  private cumulatives(at: number, one: number, other: number): void {
    this.heap.numbers[(at >> 3) + CUMULATIVE_0] = one;
    this.heap.numbers[(at >> 3) + CUMULATIVE_1] = other;
  }

  private defaultRates(defaults: Defaults | undefined): number {
    if (defaults === undefined || !("cdr" in defaults)) return 0;
    fillPeriodRates(this.scratch, defaults.cdr, this.state.periods);
    return this.heap.series(this.scratch);
  }

  private defaults(at: number, one: Defaults | undefined, other: Defaults | undefined): void {
    const rate = this.defaultRates(one);
    const otherRate = other === one ? rate : this.defaultRates(other);
    this.cumulatives(at, cumulativeOf(one), cumulativeOf(other));
    this.heap.words[(at >> 2) + RATE_0] = rate;
    this.heap.words[(at >> 2) + RATE_1] = otherRate;
  }

  /** Writes scenarios from the run `from` on. Neighbours share a pair if they differ only in how much defaults. */
  listed(scenarios: readonly Scenario[], from: number): void {
    let setting = 0;
    while (from + this.runs < scenarios.length && this.hasRoom()) {
      const run = from + this.runs;
      const one = scenarios[run] as Scenario;
      if (setting === 0 || !sameSetting(scenarios[run - 1] as Scenario, one)) setting = this.settings.setting(one);
      const joined = run + 1 < scenarios.length && sameSetting(one, scenarios[run + 1] as Scenario);
      const other = joined ? (scenarios[run + 1] as Scenario) : one;
      const at = this.pair(setting, joined ? 2 : 1);
      this.defaults(at, one.defaults, other.defaults);
      if (this.hasSecond) this.defaults(at + DEFAULTS_BYTES, one.second?.defaults, other.second?.defaults);
    }
  }

  private atLevels(setting: number, levels: readonly Level[], from: number, second: boolean): void {
    for (let level = from; level < levels.length && this.hasRoom(); level += 2) {
      const joined = level + 1 < levels.length;
      const one = levels[level] as Level;
      const other = levels[joined ? level + 1 : level] as Level;
      const at = this.pair(setting, joined ? 2 : 1);
      this.cumulatives(at, one.defaults, other.defaults);
      if (this.hasSecond)
        this.cumulatives(
          at + DEFAULTS_BYTES,
          second ? (one.secondDefaults ?? 0) : 0,
          second ? (other.secondDefaults ?? 0) : 0,
        );
    }
  }

  /** Writes each scenario at each level, from the run `from` on. Every scenario's defaults have a timing. */
  swept(scenarios: readonly Scenario[], levels: readonly Level[], from: number): void {
    // A load ends with a scenario where it can, since the kernel is quickest on all of one scenario's levels together.
    do {
      const run = from + this.runs;
      const scenario = scenarios[Math.floor(run / levels.length)] as Scenario;
      const second = scenario.second?.defaults !== undefined;
      this.atLevels(this.settings.setting(scenario), levels, run % levels.length, second);
    } while (
      from + this.runs < scenarios.length * levels.length &&
      this.runs + levels.length <= LOAD_RUNS &&
      this.hasRoom()
    );
  }
}

// Writes scenarios, as `kernel/setting.ts` has them. The step engine works out every series, and this copies it.
import type { Machine } from "../machine.js";
import { riskFreeDiscounts } from "../periods.js";
import type { Book, Stage } from "../pool/book.js";
import { entryAt } from "../pool/vectors.js";
import type { Credit, Defaults, Scenario } from "../scenario.js";
import { sameTerms, shapeOf } from "./alike.js";
import type { Heap, Values } from "./heap.js";
import { type Places, ROWS } from "./places.js";

type Terms = Omit<Values<"Setting">, "rates" | "first" | "second" | "exchangeRates"> & { interestLost: number };
type Recoveries = Pick<Values<"Credit">, "stages" | "longestLag">;

/** Enough for the rate paths of any ladder. */
const MOST_KEPT = 8;

/** Lasts for one filling of the heap, and writes each table once in that time. */
export class SettingWriter {
  private readonly rates = new Map<unknown, number>();
  private readonly timings = new Map<unknown, number>();
  private readonly recoveries = new Map<unknown, Recoveries>();
  private terms: { readonly of: Scenario; readonly values: Terms } | undefined;
  private started: Scenario | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly places: Places,
    private readonly machine: Machine,
    /** One number for each period, to work in. */
    private readonly scratch: Float64Array,
    /** Tables of rates from earlier loads, by their `omega` and `shift`. */
    private readonly kept: Map<string, Float64Array>,
  ) {}

  private start(scenario: Scenario): void {
    if (this.started !== scenario) this.machine.start(scenario, null);
    this.started = scenario;
  }

  private ratesOf(scenario: Scenario): number {
    const known = this.rates.get(scenario.rates);
    if (known !== undefined) return known;
    const { heap, kept } = this;
    const { omega = 0, shift = 0, path } = scenario.rates ?? {};
    const key = `${omega} ${shift}`;
    const table = path ? undefined : kept.get(key);
    const at = table ? heap.series(table) : this.writeRates(scenario);
    if (!table && !path && !heap.spoilt && kept.size < MOST_KEPT)
      kept.set(key, heap.numbers.slice(at >> 3, heap.top >> 3));
    this.rates.set(scenario.rates, at);
    return at;
  }

  private writeRates(scenario: Scenario): number {
    this.start(scenario);
    const { heap } = this;
    const { index, periods, assets, notes } = this.machine.state;
    const at = heap.series(index);
    heap.series(riskFreeDiscounts(index, periods, this.scratch));
    heap.series(assets.first.earns);
    heap.series(assets.first.boughtEarns);
    for (const note of notes) {
      heap.series(note.rates);
      heap.series(note.growth);
    }
    for (const { note, margin } of this.places.repriced) {
      note.price(margin, index, 0, periods.count);
      heap.series(note.rates);
      heap.series(note.growth);
      note.setIndex(index);
    }
    for (const hedge of this.machine.features.hedges) heap.seriesOf(periods.count, (p) => hedge.gainIn(p));
    return at;
  }

  /** Each period's share of defaults, followed by the shares still to come. */
  private timingOf(scenario: Scenario, book: Book, defaults: Defaults | undefined): number {
    const shape = shapeOf(defaults);
    const known = this.timings.get(shape);
    if (known !== undefined) return known;
    const timed = typeof shape === "object";
    if (timed) this.start(scenario);
    const at = this.heap.series(timed ? book.timing : this.scratch.fill(0));
    this.heap.series(timed ? book.timingAfter : this.scratch);
    this.timings.set(shape, at);
    return at;
  }

  private stage(stage: Stage | null): number {
    if (stage === null) return 0;
    const { heap } = this;
    const [rate, carrying] = [heap.series(stage.rate), heap.series(stage.carrying)];
    if (stage.lag < 0) heap.spoilt = true;
    const lag = Math.min(stage.lag, this.scratch.length);
    return heap.record("Stage", { lag, rate, carrying, next: this.stage(stage.next) });
  }

  private recoveriesOf(scenario: Scenario, book: Book, given: Credit["recoveries"]): Recoveries {
    const known = this.recoveries.get(given);
    if (known) return known;
    this.start(scenario);
    const recoveries = { stages: this.stage(book.stages), longestLag: book.longestLag };
    this.recoveries.set(given, recoveries);
    return recoveries;
  }

  private termsOf(scenario: Scenario): Terms {
    if (this.terms && sameTerms(this.terms.of, scenario)) return this.terms.values;
    this.start(scenario);
    const { heap, machine } = this;
    const { assets, periods, reinvestmentTest } = machine.state;
    const lost = (kind: "par" | "cash"): number =>
      scenario.losses ? heap.seriesOf(periods.count, (p) => assets.lost(kind, p)) : 0;
    const values = {
      prepayments: assets.prepaymentRate ? heap.series(assets.prepaymentRate) : 0,
      parLost: lost("par"),
      cashLost: lost("cash"),
      ocTestsFrom: machine.ocTestsFrom,
      reinvestmentTest,
      calls: machine.features.calls,
      refinances: machine.features.refinances,
      interestLost: assets.first.interestLost,
    };
    this.terms = { of: scenario, values };
    return values;
  }

  /** `earns` is followed by what bought loans earn on top. */
  private credit(scenario: Scenario, book: Book, credit: Credit | undefined, earns: number, terms: Terms): number {
    const { rowBytes } = this.places;
    const timing = this.timingOf(scenario, book, credit?.defaults);
    const { stages, longestLag } = this.recoveriesOf(scenario, book, credit?.recoveries);
    return this.heap.record("Credit", {
      longestLag,
      interestLost: terms.interestLost,
      byRate: shapeOf(credit?.defaults) === "cdr",
      timing,
      timingAfter: timing + rowBytes,
      earns,
      boughtEarns: earns + rowBytes,
      stages,
    });
  }

  private secondCredit(scenario: Scenario, book: Book, terms: Terms): number {
    this.start(scenario);
    const earns = this.heap.series(book.earns);
    this.heap.series(book.boughtEarns);
    return this.credit(scenario, book, scenario.second, earns, terms);
  }

  setting(scenario: Scenario): number {
    const { first, second } = this.machine.state.assets;
    const rates = this.ratesOf(scenario);
    const terms = this.termsOf(scenario);
    const exchangeRates = scenario.second?.exchangeRates ?? 1;
    return this.heap.record("Setting", {
      rates,
      first: this.credit(scenario, first, scenario, rates + ROWS.earns * this.places.rowBytes, terms),
      second: second ? this.secondCredit(scenario, second, terms) : 0,
      exchangeRates: second ? this.heap.seriesOf(this.scratch.length, (p) => entryAt(exchangeRates, p)) : 0,
      prepayments: terms.prepayments,
      parLost: terms.parLost,
      cashLost: terms.cashLost,
      ocTestsFrom: terms.ocTestsFrom,
      reinvestmentTest: terms.reinvestmentTest,
      calls: terms.calls,
      refinances: terms.refinances,
    });
  }
}

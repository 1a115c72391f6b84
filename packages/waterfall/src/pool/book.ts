import { finite } from "../finite.js";
import type { Periods } from "../periods.js";
import type { Credit, Defaults, Loans, RecoveryStage, TimingSpan } from "../scenario.js";
import type { Projection, Structure } from "../structure.js";
import { amortisationOf, entryAt, fillPeriodRates, fillTiming, inPeriod, spansOf } from "./vectors.js";

/** One stage of recovery, by the period of default. */
export interface Stage {
  readonly given: RecoveryStage;
  readonly lag: number;
  readonly rate: Float64Array;
  readonly carrying: Float64Array;
  readonly next: Stage | null;
}

const NO_RECOVERIES: readonly RecoveryStage[] = [];

function sameTiming(spans: readonly TimingSpan[], timing: readonly (number | TimingSpan)[]): boolean {
  if (spans.length !== timing.length) return false;
  for (let at = 0; at < spans.length; at++) {
    const { from, to, share } = spans[at] as TimingSpan;
    const entry = timing[at] as number | TimingSpan;
    if (typeof entry === "number") {
      if (entry !== share || from !== at || to !== at + 1) return false;
    } else if (entry.share !== share || entry.from !== from || entry.to !== to) return false;
  }
  return true;
}

function sameRecoveries(first: Stage | null, recoveries: readonly RecoveryStage[]): boolean {
  let stage = first;
  for (const { rate, lag, carrying } of recoveries) {
    if (stage === null || typeof rate !== "number") return false;
    if (rate !== stage.given.rate || lag !== stage.given.lag || carrying !== stage.given.carrying) return false;
    stage = stage.next;
  }
  return stage === null;
}

/** Rolls one set of loans forward, a period at a time, in their own currency. */
export class Book {
  performing = 0;
  /** Defaulted par at its carrying rate. */
  carried = 0;
  /** The last period in which a recovery is due. */
  pendingUntil = -1;
  // What the latest period brought.
  defaults = 0;
  scheduled = 0;
  prepaid = 0;
  recovered = 0;
  interest = 0;

  /** What a cumulative default fraction applies to (Moody's Appendix 3). */
  private base = 0;
  /** The share of performing par that was bought at the reinvestment spread. */
  private boughtShare = 0;
  private cumulative = 0;
  private byRate = false;
  /** The share of a period's interest that a loan does not pay if it defaults in it. */
  interestLost = 0.5;
  private spans: TimingSpan[] = [];
  stages: Stage | null = null;
  longestLag = 0;
  private readonly defaultRate: Float64Array;
  readonly timing: Float64Array;
  readonly timingAfter: Float64Array;
  private readonly history: Float64Array;
  /** The first period in which loans repay, and each period's share of the schedule from then on. */
  private amortisesFrom = 0;
  private amortisation: Float64Array;
  private readonly amortisations = new Map<number, Float64Array>();
  /** Interest on one unit of par, and what a unit bought at the reinvestment spread earns on top. */
  readonly earns: Float64Array;
  readonly boughtEarns: Float64Array;
  private readonly projection: Projection;
  private readonly paymentsPerYear: number;

  constructor(
    readonly loans: Loans,
    private readonly periods: Periods,
    structure: Structure,
  ) {
    // One buffer for all six, since a solver makes thousands of books.
    const cells = new Float64Array(6 * periods.count);
    let used = 0;
    const vector = (): Float64Array => cells.subarray(used * periods.count, ++used * periods.count);
    this.defaultRate = vector();
    this.timing = vector();
    this.timingAfter = vector();
    this.history = vector();
    this.earns = vector();
    this.boughtEarns = vector();
    this.amortisesFrom = periods.reinvesting;
    this.amortisation = this.amortisationFrom(periods.reinvesting);
    this.projection = structure.projection ?? {};
    this.paymentsPerYear = structure.paymentsPerYear;
  }

  setIndex(index: ArrayLike<number>): void {
    const { was, fixedByPeriod, floors, interestCollected } = this.loans;
    const { loanFloor = 0, reinvestmentSpread } = this.projection;
    const { actual360, thirty360, count } = this.periods;
    for (let p = 0; p < count; p++) {
      const plain = Math.max(entryAt(index, p), loanFloor);
      let floored = plain;
      if (floors) for (const { share, floor } of floors) floored += share * Math.max(0, floor - plain);
      const spread = entryAt(was, p);
      const fixed = fixedByPeriod?.[Math.min(p, fixedByPeriod.length - 1)];
      const fixedRate = fixed?.share ?? this.loans.fixedRate ?? 0;
      const wac = fixed?.coupon ?? this.loans.wac ?? 0;
      const floating = (1 - fixedRate) * (actual360[p] as number);
      const earns = floating * (floored + spread) + fixedRate * wac * (thirty360[p] as number);
      this.earns[p] = finite(earns * (interestCollected?.[p] ?? 1), "The pool's interest rate");
      this.boughtEarns[p] = floating * ((reinvestmentSpread ?? spread) - spread);
    }
  }

  /** Each period's share of the schedule, if loans repay from this period on. */
  amortisationFrom(period: number): Float64Array {
    const shares =
      this.amortisations.get(period) ?? amortisationOf(this.loans, { ...this.periods, reinvesting: period });
    this.amortisations.set(period, shares);
    return shares;
  }

  amortiseFrom(period: number): void {
    if (period === this.amortisesFrom) return;
    this.amortisation = this.amortisationFrom(period);
    this.amortisesFrom = period;
  }

  start(credit: Credit | undefined, interestPaid: number): void {
    this.interestLost = 1 - interestPaid;
    this.setDefaults(credit?.defaults);
    const recoveries = credit?.recoveries ?? NO_RECOVERIES;
    if (!sameRecoveries(this.stages, recoveries)) this.setRecoveries(recoveries);
    this.performing = this.loans.par;
    this.base = this.loans.par;
    this.carried = 0;
    this.boughtShare = 0;
    this.pendingUntil = -1;
  }

  private setDefaults(defaults: Defaults | undefined): void {
    this.byRate = false;
    this.cumulative = 0;
    if (defaults === undefined) return;
    if ("cdr" in defaults) {
      this.byRate = true;
      fillPeriodRates(this.defaultRate, defaults.cdr, this.periods);
      return;
    }
    this.cumulative = finite(defaults.cumulative, "The default fraction");
    if (sameTiming(this.spans, defaults.timing)) return;
    const spans = spansOf(defaults.timing);
    fillTiming(this.timing, this.timingAfter, spans, this.periods);
    this.spans = spans;
  }

  private setRecoveries(recoveries: readonly RecoveryStage[]): void {
    this.stages = null;
    this.longestLag = 0;
    for (const { rate: byYear, lag: years, carrying } of recoveries.toReversed()) {
      const lag = Math.round(finite(years, "The recovery lag") * this.paymentsPerYear);
      const rate = this.history.map((_, p) => finite(inPeriod(byYear, this.periods, p), "The recovery rate"));
      const given = { rate: byYear, lag: years, carrying };
      const carried = carrying === undefined ? rate : rate.slice().fill(finite(carrying, "The carrying rate"));
      this.stages = { given, lag, rate, carrying: carried, next: this.stages };
      this.longestLag = Math.max(this.longestLag, lag);
    }
  }

  advance(p: number, prepaymentRate: Float64Array | null): void {
    const opening = this.performing;
    const lifetime = this.cumulative * this.base;
    const defaults = this.byRate
      ? opening * (this.defaultRate[p] as number)
      : Math.min(opening, lifetime * (this.timing[p] as number));
    let performing = opening - defaults;
    let scheduled = 0;
    let prepaid = 0;
    if (p >= this.amortisesFrom) {
      // Par that the scenario has still to default neither amortises nor prepays.
      const free = Math.max(0, performing - lifetime * (this.timingAfter[p] as number));
      scheduled = free * (this.amortisation[p] as number);
      if (prepaymentRate !== null) prepaid = (free - scheduled) * (prepaymentRate[p] as number);
      performing = Math.max(0, performing - scheduled - prepaid);
    }
    let earns = this.earns[p] as number;
    if (this.boughtShare > 0) earns += this.boughtShare * (this.boughtEarns[p] as number);
    this.interest = (opening - defaults * this.interestLost) * earns;
    this.performing = performing;
    this.defaults = defaults;
    this.scheduled = scheduled;
    this.prepaid = prepaid;
    this.recover(p);
  }

  private recover(p: number): void {
    const { defaults, history } = this;
    history[p] = defaults;
    if (defaults > 0) this.pendingUntil = p + this.longestLag;
    let recovered = 0;
    let carried = this.carried;
    if (p <= this.pendingUntil) {
      for (let stage = this.stages; stage !== null; stage = stage.next) {
        carried += defaults * (stage.carrying[p] as number);
        const then = p - stage.lag;
        if (then < 0) continue;
        recovered += (history[then] as number) * (stage.rate[then] as number);
        carried -= (history[then] as number) * (stage.carrying[then] as number);
      }
    }
    this.recovered = recovered;
    this.carried = p < this.pendingUntil && carried > 0 ? carried : 0;
  }

  /** The part of this period's defaults that is not carried. */
  parLoss(p: number): number {
    let carrying = 0;
    for (let stage = this.stages; stage !== null; stage = stage.next) carrying += stage.carrying[p] as number;
    return this.defaults * Math.max(0, 1 - carrying);
  }

  /** `fresh` is the share bought with cash other than repaid principal, which alone adds to the default base. */
  buy(par: number, fresh: number): void {
    if (this.projection.reinvestmentSpread !== undefined && par > 0) {
      this.boughtShare = (this.boughtShare * this.performing + par) / (this.performing + par);
    }
    this.performing += par;
    this.base += par * fresh;
  }

  /** Empties the book, once it is sold. */
  clear(): void {
    this.performing = 0;
    this.carried = 0;
    this.pendingUntil = -1;
  }
}

import { forwardRate } from "./dates.js";
import { Features } from "./features/features.js";
import { isShut } from "./payments/conditions.js";
import { FeeBook } from "./payments/fees.js";
import { type Programs, programsOf, runProgram } from "./payments/program.js";
import { type Observer, State } from "./payments/state.js";
import { periodsOf, startTime } from "./periods.js";
import { Assets } from "./pool/assets.js";
import { entryAt } from "./pool/vectors.js";
import type { ReceiptRecorder } from "./receipts.js";
import type { Pool, Scenario } from "./scenario.js";
import type { Structure } from "./structure.js";

/** The middle of the range in Moody's footnote 37. */
const DEFAULT_VOLATILITY = 0.175;

/** A deal resolved once, and the loop that runs it through one scenario after another: the engine's definition. */
export class Machine {
  readonly state: State;
  readonly fees: FeeBook;
  readonly features: Features;
  readonly programs: Programs;
  private readonly forward: Float64Array;
  private readonly volatility: number;
  /** The rate scenario that the index now holds. */
  private omega = Number.NaN;
  private shift = Number.NaN;
  /** Cash that a scenario has lost and that has not yet been taken from collections. */
  private cashToLose = 0;
  private losesCash = false;
  /** The first period in which the OC tests apply. */
  ocTestsFrom = 0;

  constructor(
    readonly structure: Structure,
    pool: Pool,
  ) {
    const periods = periodsOf(structure);
    this.state = new State(structure, periods, new Assets(structure, pool, periods));
    this.fees = new FeeBook(structure.fees ?? {});
    this.features = new Features(structure, this.state, this.fees);
    this.forward = new Float64Array(periods.starts.map((date) => forwardRate(structure.rates.forward, date)));
    this.volatility = structure.rates.volatility ?? DEFAULT_VOLATILITY;
    this.programs = programsOf(structure, this.state, this.features.names);
  }

  private setRates(rates: Scenario["rates"]): void {
    const path = rates?.path;
    const omega = rates?.omega ?? 0;
    const shift = rates?.shift ?? 0;
    if (path === undefined && omega === this.omega && shift === this.shift) return;
    const { index, periods, notes, assets } = this.state;
    this.omega = Number.NaN;
    for (let p = 0; p < periods.count; p++) {
      index[p] = path
        ? entryAt(path, p)
        : (this.forward[p] as number) * Math.exp(omega * this.volatility * Math.sqrt(startTime(periods, p))) + shift;
    }
    assets.first.setIndex(index);
    for (const note of notes) note.setIndex(index);
    if (path === undefined) this.omega = omega;
    this.shift = shift;
  }

  /** Works out all that a scenario fixes before its first date. */
  start(scenario: Scenario, observer: Observer | null): void {
    const { state } = this;
    this.setRates(scenario.rates);
    state.observer = observer;
    state.accelerated = false;
    state.reinvestmentTest = scenario.reinvestmentTest !== false;
    state.assets.start(scenario, state.index);
    for (let note = state.first; note !== null; note = note.next) note.start();
    const { count, reinvesting } = state.periods;
    this.ocTestsFrom =
      scenario.ocTests === "never" ? count : scenario.ocTests === "afterReinvestment" ? reinvesting : 0;
    this.losesCash = scenario.losses !== undefined;
    this.cashToLose = 0;
    if (this.features.inUse) this.features.start(scenario.exerciseOptions === true);
  }

  /** Leaves the outcome in `state.notes`, and the last period run in `state.period`. */
  run(scenario: Scenario, observer: Observer | null, receipts: ReceiptRecorder | null = null): void {
    const { state } = this;
    this.start(scenario, observer);
    this.runSteps(observer, receipts);
    for (let note = state.first; note !== null; note = note.next) note.finish(state.period);
    if (this.features.inUse) this.features.finish();
  }

  private runSteps(observer: Observer | null, receipts: ReceiptRecorder | null): void {
    const { state, features } = this;
    const { assets, periods } = state;
    const { whileReinvesting, afterReinvestment, accelerated, shutters } = this.programs;
    this.fees.start();
    for (let p = 0; p < periods.count; p++) {
      if (p < assets.reinvesting && shutters?.every((shutter) => isShut(shutter, p))) {
        assets.reinvestFor(p);
        observer?.happened?.("Reinvestment has ended early: no step can buy loans again");
      }
      this.collect(p);
      state.final = !state.reinvesting && assets.isExhausted(p);
      this.accrue(p);
      if (features.inUse) features.beforePayments();
      observer?.beforePayments?.();
      const owing = runProgram(
        state,
        state.accelerated ? accelerated : state.reinvesting ? whileReinvesting : afterReinvestment,
      );
      if (features.inUse) features.afterPayments();
      observer?.afterPayments();
      receipts?.afterPayments(p);
      if (state.final || (!owing && observer === null)) break;
      if (assets.isExhausted(p) && features.reserveCash() === 0) break;
    }
  }

  private collect(p: number): void {
    const { state } = this;
    const { assets, periods } = state;
    state.period = p;
    state.time = periods.times[p] as number;
    state.reinvesting = p < assets.reinvesting;
    state.ocTests = p >= this.ocTestsFrom;
    assets.advance(p);
    state.interest = assets.interest;
    state.principal = assets.principal;
    state.par = assets.performing * assets.counted + assets.carried;
    if (this.losesCash) this.loseCash(p);
  }

  /** Takes a loss of cash from interest, then principal, then later collections. */
  private loseCash(p: number): void {
    const { state } = this;
    this.cashToLose += state.assets.lost("cash", p);
    const fromInterest = Math.min(state.interest, this.cashToLose);
    const fromPrincipal = Math.min(state.principal, this.cashToLose - fromInterest);
    state.interest -= fromInterest;
    state.principal -= fromPrincipal;
    this.cashToLose = Math.max(0, this.cashToLose - fromInterest - fromPrincipal);
    state.observer?.lost?.("interest", fromInterest);
    state.observer?.lost?.("principal", fromPrincipal);
  }

  private accrue(p: number): void {
    const { state } = this;
    this.fees.accrue(state);
    state.income = Math.max(0, state.interest - this.fees.seniorDue);
    for (let note = state.first; note !== null; note = note.next) {
      const rate = note.rates[p] as number;
      note.rate = rate;
      note.due += (note.debt + note.due) * rate;
      note.late = 0;
    }
  }
}

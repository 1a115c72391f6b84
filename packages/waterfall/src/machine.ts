import { forwardRate } from "./dates.js";
import { Features } from "./features/features.js";
import { FeeBook } from "./payments/fees.js";
import { HALF_CENT } from "./payments/note.js";
import { compile, type ListName, type Op } from "./payments/op.js";
import { runList } from "./payments/run-list.js";
import { type Observer, State } from "./payments/state.js";
import { periodsOf, startTime } from "./periods.js";
import { Assets } from "./pool/assets.js";
import { entryAt } from "./pool/vectors.js";
import type { Pool, Scenario } from "./scenario.js";
import { waterfallOf } from "./standard.js";
import type { Step } from "./steps.js";
import type { Structure } from "./structure.js";

/** The middle of the range in Moody's footnote 37. */
const DEFAULT_VOLATILITY = 0.175;

/** The lists of one phase of the deal. With no `interest` list, `principal` takes all cash. */
interface Program {
  readonly interest: Op | null;
  readonly principal: Op;
}

/** A deal resolved once, and the loop that runs it through one scenario after another. */
export class Machine {
  readonly state: State;
  readonly fees: FeeBook;
  readonly features: Features;
  private readonly whileReinvesting: Program;
  private readonly afterReinvestment: Program;
  private readonly onceAccelerated: Program;
  private readonly forward: Float64Array;
  private readonly volatility: number;
  /** The rate scenario that the index now holds. */
  private omega = Number.NaN;
  private shift = Number.NaN;
  /** Cash that a scenario has lost and that has not yet been taken from collections. */
  private cashToLose = 0;

  constructor(structure: Structure, pool: Pool) {
    const periods = periodsOf(structure);
    this.state = new State(structure, periods, new Assets(structure, pool, periods));
    this.fees = new FeeBook(structure.fees ?? {});
    this.features = new Features(structure, this.state, this.fees);
    this.forward = new Float64Array(periods.starts.map((date) => forwardRate(structure.rates.forward, date)));
    this.volatility = structure.rates.volatility ?? DEFAULT_VOLATILITY;

    const { interest, principal, combined, accelerated } = waterfallOf(structure);
    const chain = (steps: readonly Step[] | undefined, list: ListName, reinvesting: boolean): Op =>
      compile(steps ?? [], list, reinvesting, this.state, this.features.names);
    const program = (reinvesting: boolean): Program =>
      combined
        ? { interest: null, principal: chain(combined, "combined", reinvesting) }
        : { interest: chain(interest, "interest", reinvesting), principal: chain(principal, "principal", reinvesting) };
    this.afterReinvestment = program(false);
    this.whileReinvesting = periods.reinvesting > 0 ? program(true) : this.afterReinvestment;
    this.onceAccelerated = structure.eventOfDefault
      ? { interest: null, principal: chain(accelerated, "accelerated", false) }
      : this.afterReinvestment;
  }

  private setRates(rates: Scenario["rates"]): void {
    const path = rates?.path;
    const omega = rates?.omega ?? 0;
    const shift = rates?.shift ?? 0;
    if (path === undefined && omega === this.omega && shift === this.shift) return;
    const { index, periods, notes, assets } = this.state;
    for (let p = 0; p < periods.count; p++) {
      index[p] = path
        ? entryAt(path, p)
        : (this.forward[p] as number) * Math.exp(omega * this.volatility * Math.sqrt(startTime(periods, p))) + shift;
    }
    this.omega = path ? Number.NaN : omega;
    this.shift = shift;
    assets.first.setIndex(index);
    for (const note of notes) note.setIndex(index);
  }

  private start(scenario: Scenario, observer: Observer | null): void {
    const { state } = this;
    this.setRates(scenario.rates);
    state.observer = observer;
    state.accelerated = false;
    state.reinvestmentTest = scenario.reinvestmentTest !== false;
    state.assets.start(scenario, state.index);
    for (let note = state.first; note !== null; note = note.next) note.start();
    this.fees.start();
    if (this.features.inUse) this.features.start();
    this.cashToLose = 0;
  }

  /** Leaves the outcome in `state.notes`, and the last period run in `state.period`. */
  run(scenario: Scenario, observer: Observer | null): void {
    const { state, features } = this;
    const { assets, periods } = state;
    const { ocTests = "always", losses } = scenario;
    this.start(scenario, observer);
    for (let p = 0; p < periods.count; p++) {
      state.period = p;
      state.time = periods.times[p] as number;
      state.reinvesting = p < periods.reinvesting && !state.accelerated;
      state.ocTests = ocTests === "always" || (ocTests === "afterReinvestment" && !state.reinvesting);
      this.collect(p);
      if (losses !== undefined) this.loseCash(p);
      this.accrue(p);
      if (features.inUse) features.beforePayments();
      observer?.beforePayments?.();
      const owing = this.pay();
      if (features.inUse) features.afterPayments();
      observer?.afterPayments();
      if (state.final || (!owing && observer === null)) break;
      if (assets.isExhausted(p) && features.reserveCash() === 0) break;
    }
    for (let note = state.first; note !== null; note = note.next) note.finish(state.period);
  }

  private collect(p: number): void {
    const { state } = this;
    const { assets } = state;
    assets.advance(p);
    state.interest = assets.interest;
    state.principal = assets.principal;
    state.par = assets.performing * assets.counted + assets.carried;
    state.final = !state.reinvesting && assets.isExhausted(p);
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

  /** Runs the date's lists, and says whether any note is still owed anything. */
  private pay(): boolean {
    const { state } = this;
    let program = state.reinvesting ? this.whileReinvesting : this.afterReinvestment;
    if (state.accelerated) program = this.onceAccelerated;
    state.unusedPrincipal = state.principal;
    if (program.interest === null) state.cash = state.interest + state.principal;
    else {
      state.cash = state.interest;
      runList(state, program.interest);
      for (let note = state.first; note !== null; note = note.next) if (note.deferrable && note.due > 0) note.defer();
      state.cash = state.principal;
    }
    state.spendsPrincipal = true;
    runList(state, program.principal);
    state.spendsPrincipal = false;
    state.principal = 0;

    let owing = false;
    for (let note = state.first; note !== null; note = note.next) {
      if (note.due > 0) {
        if (note.deferrable) note.defer();
        else if (note.due >= HALF_CENT) note.missedInterest = true;
        owing = true;
      } else if (note.debt > 0) owing = true;
    }
    return owing;
  }
}

// The equity's options that leave the deal running: a partial call and a refinancing. Both follow a date's payments.
import { isFailing } from "../payments/coverage.js";
import { HALF_CENT, type Note } from "../payments/note.js";
import type { Payable, Place, State } from "../payments/state.js";
import { periodFrom, periodUntil } from "../periods.js";
import type { Structure } from "../structure.js";
import { windUp } from "./events.js";

const OUTSIDE_THE_STEPS: Place = { list: "principal", number: null, source: null };

function isOpen(state: State, from: number): boolean {
  return state.period >= from && !state.final && !state.accelerated;
}

/** Whether an option that needs `par` sold can be used on this date. If not, the ledger is told why. */
function isAllowed(state: State, option: string, par: number): boolean {
  const unsound = state.notes.some((note) => note.due + note.deferred >= HALF_CENT || isFailing(state, note));
  if (!unsound && (par <= 0 || par < state.assets.performing)) return true;
  state.observer?.happened?.(`No ${option}: ${unsound ? "a test fails or interest is owed" : "too few loans to sell"}`);
  return false;
}

function sell(state: State, par: number, price: number): void {
  state.assets.sellPart(par);
  state.par -= par * state.assets.counted;
  state.observer?.sold?.(par);
  state.observer?.received?.("Sale of collateral", "principal", par * price);
}

function redeem(state: State, note: Note, amount: number): void {
  note.repay(amount, state.time);
  state.observer?.paid(OUTSIDE_THE_STEPS, note, "principal", amount, 0);
}

/** Sells loans to repay a share of some classes at par, whatever their rank. */
export class PartialCall {
  private done = false;
  readonly from: number;
  readonly notes: readonly Note[];

  constructor(
    readonly terms: NonNullable<Structure["call"]>,
    private readonly state: State,
  ) {
    this.from = periodFrom(state.periods, terms.date);
    this.notes = terms.classes?.map((name) => state.note(name)) ?? state.notes;
  }

  start(): void {
    this.done = false;
  }

  attempt(): void {
    const { state } = this;
    if (this.done || !isOpen(state, this.from)) return;
    const { share = 1, price = 1 } = this.terms;
    const called = this.notes.filter((note) => note.debt > 0);
    const par = called.reduce((sum, note) => sum + note.debt * share, 0) / price;
    if (par === 0 || !isAllowed(state, "partial call", par)) return;
    this.done = true;
    sell(state, par, price);
    for (const note of called) redeem(state, note, note.debt * share);
    state.observer?.happened?.(`Called${share < 1 ? " in part" : ""}: ${called.map((note) => note.name).join(", ")}`);
  }
}

/** The refinanced classes go on at their new margins and sizes, as if their holders had taken the new notes at par. */
export class Refinancing {
  private done = false;
  readonly from: number;
  readonly notes: readonly Note[];
  /** New sizes and dates are set for one day. Years later, they could lever up a pool that has run off. */
  readonly onOneDate: boolean;
  /** Until it is made: how many periods reinvest, and the period in which the notes mature. */
  private readonly reinvesting: number;
  readonly matures: number;
  /** What each note that it enlarged had been repaid by then, which its life still counts in full. */
  private enlarged: { readonly note: Note; readonly repaid: number; readonly timesYears: number }[] = [];

  constructor(
    readonly terms: NonNullable<Structure["refinancing"]>,
    private readonly state: State,
    readonly expenses: Payable,
  ) {
    const { periods } = state;
    const { until } = terms;
    this.from = periodFrom(periods, terms.date);
    this.notes = terms.tranches.map(({ name }) => state.note(name));
    this.onOneDate = until !== undefined || terms.tranches.some(({ balance }) => balance !== undefined);
    this.matures = until?.maturity === undefined ? periods.count : periodUntil(periods, until.maturity);
    const planned = until ? periodUntil(periods, until.reinvestmentEnd ?? "") + 1 : periods.count;
    this.reinvesting = Math.min(planned, periods.reinvesting);
  }

  start(): void {
    if (this.done) {
      for (const note of this.notes) {
        note.setIndex(this.state.index);
        note.issued = 0;
        note.held = 1;
      }
      this.enlarged = [];
    }
    this.done = false;
    this.state.assets.reinvestFor(this.reinvesting);
  }

  matureIfNotMade(): void {
    if (!this.done && this.state.period === this.matures && !this.state.final) windUp(this.state, undefined);
  }

  attempt(): void {
    const { state, terms } = this;
    if (this.done || !isOpen(state, this.from)) return;
    if (state.period > this.from && this.onOneDate) return;
    const changes = this.notes.map(({ debt }, at) => (terms.tranches[at]?.balance ?? debt) - debt);
    const idle = this.notes.every((note, at) => note.debt + note.notional === 0 && changes[at] === 0);
    if (idle || state.notes.every((note) => note.debt === 0)) return;
    const raised = changes.reduce((sum, change) => sum + change, 0);
    if (!isAllowed(state, "refinancing", -raised)) return;
    this.done = true;
    this.expenses.due += terms.cost ?? 0;
    for (const [at, margin] of terms.tranches.entries()) {
      const note = this.notes[at] as Note;
      if ((margin.spread ?? margin.coupon) !== undefined)
        note.price(margin, state.index, state.period + 1, state.periods.count);
      this.resize(note, changes[at] as number);
    }
    if (raised < 0) sell(state, -raised, 1);
    else if (raised > 0) this.spend(raised);
    if (this.reinvesting < state.periods.reinvesting) state.assets.reinvestFor(state.periods.reinvesting);
    const extension = terms.until ? ", and the deal is extended" : "";
    state.observer?.happened?.(`Refinanced: ${this.notes.map((note) => note.name).join(", ")}${extension}`);
  }

  private resize(note: Note, change: number): void {
    if (change < 0) redeem(this.state, note, -change);
    if (change <= 0) return;
    this.enlarged.push({ note, repaid: note.repaid, timesYears: note.repaidTimesYears });
    note.held = note.debt / (note.debt + change);
    note.issued = change;
    note.debt += change;
    this.state.observer?.received?.(`New ${note.name} notes`, "principal", change);
  }

  private spend(raised: number): void {
    const { state } = this;
    const { assets } = state;
    if (this.terms.proceedsTo === "collateral") {
      state.par += (raised / assets.price) * assets.counted;
      assets.buy(raised, state.period, true);
      state.observer?.paid(OUTSIDE_THE_STEPS, "Collateral", "reinvestment", raised, 0);
    } else {
      state.hurdle = Math.max(0, state.hurdle - raised);
      state.observer?.paid(OUTSIDE_THE_STEPS, "Equity", "distribution", raised, 0);
    }
  }

  /** An outcome is that of the holders at `asOf`, who share an enlarged class with its new ones. */
  finish(): void {
    for (const { note, repaid, timesYears } of this.enlarged) {
      const { held } = note;
      const theirs = repaid + (note.repaid - repaid) * held;
      note.loss *= held;
      if (theirs > 0) note.life = (timesYears + (note.repaidTimesYears - timesYears) * held) / theirs;
    }
  }
}

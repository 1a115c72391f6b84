// Triggers, the event of default and the call.
import { debtThrough, fallsShort, isFailing } from "../payments/coverage.js";
import type { Note } from "../payments/note.js";
import type { State } from "../payments/state.js";
import { periodFrom } from "../periods.js";
import type { EventOfDefault, Structure, Trigger } from "../structure.js";

/** Keeps a ratio that is exactly on its threshold from crossing it by rounding. */
export const ROUNDING = 1e-12;

export class TriggerWatch {
  readonly name: string;
  hit = false;
  readonly curable: boolean;
  private defaults = 0;
  readonly rank: Note | null;

  constructor(
    readonly terms: Trigger,
    private readonly state: State,
  ) {
    this.name = terms.name;
    this.curable = terms.curable === true;
    this.rank = terms.failing === undefined ? null : state.rankEnd(terms.failing);
  }

  start(): void {
    this.hit = false;
    this.defaults = 0;
  }

  test(): void {
    const { state } = this;
    const { assets } = state;
    const { cumulativeDefaults, defaultsToDate = 0, poolFactor, date } = this.terms;
    if (this.hit && !this.curable) return;
    this.defaults += assets.total((book) => book.defaults) / assets.openingPar;
    const hit =
      (cumulativeDefaults !== undefined && this.defaults + defaultsToDate > cumulativeDefaults + ROUNDING) ||
      (poolFactor !== undefined && assets.performing / assets.openingPar < poolFactor - ROUNDING) ||
      (date !== undefined && (state.periods.dates[state.period] as string) >= date) ||
      (this.rank !== null && isFailing(state, this.rank));
    if (hit !== this.hit) state.observer?.happened?.(`Trigger ${this.name} is ${hit ? "hit" : "cured"}`);
    this.hit = hit;
  }
}

/** Sells the pool, and makes this date the last. */
export function windUp(state: State, price: number | undefined): void {
  const before = state.assets.principal;
  state.assets.sell(price);
  state.principal += state.assets.principal - before;
  state.par = 0;
  state.final = true;
  state.reinvesting = false;
}

/** Moody's 5.6. An OC breach accelerates the notes on its own date, and a missed payment from the next. */
export class DefaultWatch {
  /** The rank that the OC test covers. */
  readonly rank: Note;
  /** The collateral that was tested on this date, before any sale or release that an acceleration brings. */
  collateral = 0;

  constructor(
    readonly terms: EventOfDefault,
    private readonly state: State,
  ) {
    const senior =
      state.notes.find((note) => note.tested && note.tranche.notional === undefined) ?? (state.first as Note);
    this.rank = state.rankEnd(terms.class ?? senior.name);
  }

  test(): void {
    const { state } = this;
    const { oc = 0, missedPayment, liquidationPrice } = this.terms;
    this.collateral = state.collateral();
    if (state.accelerated) return;
    const missed = missedPayment && state.notes.some((note) => note.missedInterest || note.missedMaturity);
    if (!missed && !fallsShort(this.collateral, debtThrough(state, this.rank), oc)) return;
    state.accelerated = true;
    if (state.reinvesting) state.assets.reinvestFor(state.period + 1);
    state.reinvesting = false;
    state.observer?.happened?.(`Event of default (${missed ? "missed payment" : "OC"}): the notes are accelerated`);
    if (liquidationPrice !== undefined) windUp(state, liquidationPrice);
  }
}

export class Call {
  readonly from: number;
  readonly price: number;

  constructor(
    terms: NonNullable<Structure["call"]>,
    private readonly state: State,
  ) {
    this.from = periodFrom(state.periods, terms.date);
    this.price = terms.price ?? 1;
  }

  isOpen(): boolean {
    return this.state.period >= this.from && !this.state.final && !this.state.accelerated;
  }

  /** Spare interest may go to the equity, so principal alone must cover the debt and whatever interest cannot. */
  exercise(seniorDue: number, reserves: number): void {
    const { state } = this;
    let debt = 0;
    let due = seniorDue;
    for (const note of state.notes) {
      debt += note.debt;
      due += note.due;
    }
    const proceeds = state.principal + reserves + state.assets.performing * this.price + state.assets.carried;
    if (proceeds < debt + Math.max(0, due - state.interest)) {
      state.observer?.happened?.("No call: the pool would not repay the notes");
      return;
    }
    state.observer?.happened?.("The notes are called");
    windUp(state, this.price);
  }
}

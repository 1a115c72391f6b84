import type { Note } from "../payments/note.js";
import { HALF_CENT } from "../payments/note.js";
import type { State } from "../payments/state.js";
import { amountOn, periodUntil } from "../periods.js";
import type { Tranche } from "../structure.js";

/** The note that shares the fate of a stated notional: the last with principal down to its rank, or else the first. */
function noteBeside(note: Note, state: State): Note | undefined {
  const withPrincipal = state.notes.filter(({ tranche }) => tranche.notional === undefined && tranche.balance > 0);
  const { position } = state.rankEnd(note.name);
  return withPrincipal.findLast((other) => other.position <= position) ?? withPrincipal[0];
}

/** A class that earns its coupon on a notional, until its own maturity or until every note is repaid. */
export class InterestOnly {
  /** The stated notional of each period, or else the classes whose balances make it up. */
  readonly stated: Float64Array | null;
  readonly follows: readonly Note[];
  readonly lastPeriod: number;
  /** The coupons that have fallen due: at present value, in cash, and in cash times their dates. */
  private promised = 0;
  private coupons = 0;
  private couponsTimesYears = 0;

  constructor(
    readonly note: Note,
    notional: NonNullable<Tranche["notional"]>,
    private readonly state: State,
  ) {
    const { periods } = state;
    const { maturity } = note.tranche;
    if (typeof notional !== "number" && "of" in notional) {
      this.stated = null;
      this.follows = notional.of.map((name) => state.note(name));
    } else {
      this.stated = new Float64Array(periods.starts.map((start) => amountOn(notional, start)));
      this.follows = [noteBeside(note, state) ?? []].flat();
    }
    this.lastPeriod = maturity === undefined ? periods.count - 1 : periodUntil(periods, maturity);
  }

  start(): void {
    this.promised = this.note.claim;
    this.coupons = 0;
    this.couponsTimesYears = 0;
  }

  private notionalIn(p: number): number {
    if (p > this.lastPeriod) return 0;
    if (this.stated !== null) return this.stated[p] as number;
    let balance = 0;
    for (const { debt, deferred } of this.follows) balance += debt - deferred;
    return balance;
  }

  accrue(): void {
    const { note, state } = this;
    const outstanding = state.notes.some(({ debt, tranche }) => debt > 0 && tranche.notional === undefined);
    note.notional = outstanding ? this.notionalIn(state.period) : 0;
    const coupon = note.notional * note.rate;
    note.due += coupon;
    this.promised += coupon / (note.growth[state.period] as number);
    this.coupons += coupon;
    this.couponsTimesYears += coupon * state.time;
  }

  /** Repayment ends the promise. A pool that runs out with the notes unpaid does not, so later coupons are lost too. */
  finish(): void {
    const { note, state } = this;
    const { rates, growth } = note;
    let later = 0;
    if (this.follows.some(({ debt }) => debt >= HALF_CENT)) {
      for (let p = state.period + 1; p <= this.lastPeriod; p++) {
        later += (this.notionalIn(p) * (rates[p] as number)) / (growth[p] as number);
      }
    }
    const lost = (note.debt + note.due) / (growth[state.period] as number) + later;
    note.loss = lost > 0 ? Math.min(1, lost / (this.promised + later)) : 0;
    note.whole &&= later < HALF_CENT;
    note.life = this.coupons > 0 ? this.couponsTimesYears / this.coupons : (state.periods.times[0] as number);
  }
}

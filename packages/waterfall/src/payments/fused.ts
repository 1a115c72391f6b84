// The standard lists of a plain deal, fused into one pass over the notes with the cash in local variables.
// It serves only runs that nobody observes, so it stops at the last payment that a note can feel. A property test
// holds it to the step-by-step result.
import { couponThrough, icCure } from "./coverage.js";
import type { FeeBook } from "./fees.js";
import { HALF_CENT, type Note } from "./note.js";
import type { State } from "./state.js";

export class FusedWaterfall {
  /** Senior fees all rank ahead of the notes, so one total serves. */
  private unpaidFees = 0;
  /** Some note was left with arrears by the date before. */
  private inArrears = false;
  private readonly feesPerYear: number = 0;
  private readonly feesOnPar: number = 0;

  constructor(
    private readonly state: State,
    { fees }: FeeBook,
  ) {
    for (const { senior, perYear, onPar } of fees) {
      this.feesPerYear += senior ? perYear : 0;
      this.feesOnPar += senior ? onPar : 0;
    }
  }

  start(): void {
    this.unpaidFees = 0;
    this.inArrears = false;
  }

  /** Accrues and pays one date, and says whether any note was still owed anything. */
  pay(p: number): boolean {
    const { state } = this;
    const { periods, assets } = state;
    const fees =
      this.unpaidFees +
      this.feesPerYear * (periods.thirty360[p] as number) +
      this.feesOnPar * assets.opening * (periods.actual360[p] as number);
    const income = state.interest > fees ? state.interest - fees : 0;
    this.unpaidFees = income > 0 ? 0 : fees - state.interest;
    state.income = income;
    if (!this.payInterest(p)) return false;
    if (state.principal > 0) this.payPrincipal();
    if (this.inArrears) this.noteMissedInterest();
    return true;
  }

  /** The interest list. It leaves what the notes do not take in `state.cash`. */
  private payInterest(p: number): boolean {
    const { state, inArrears } = this;
    const { income } = state;
    const collateral = state.ocTests ? state.par + state.principal : Number.POSITIVE_INFINITY;
    let cash = income;
    let debt = 0;
    let coupon = 0;
    let owed = 0;
    let deferred = 0;
    let rank = state.first as Note;
    this.inArrears = false;
    for (let note: Note | null = rank; note !== null; note = note.next) {
      const rate = note.rates[p] as number;
      const interest = note.debt * rate;
      note.rate = rate;
      debt += note.debt;
      coupon += interest;
      deferred += note.deferred;
      owed += inArrears ? interest + note.due * (1 + rate) : interest;
      if (note.cured === null) continue;

      if (cash < owed || inArrears) {
        const unpaid = cash >= owed ? 0 : cash === 0 ? 1 : 1 - cash / owed;
        for (let member = rank; member !== note.next; member = member.next as Note) {
          if (member.leaveUnpaid(unpaid)) this.inArrears = true;
        }
      }
      cash = cash > owed ? cash - owed : 0;
      if (cash > 0 && (debt * note.oc > collateral || coupon * note.ic > income)) {
        let cure = debt * note.oc > collateral ? debt - collateral / note.oc : 0;
        if (cure < cash && coupon * note.ic > income) cure = Math.max(cure, icCure(state, note));
        cure = Math.min(cure, cash);
        this.redeem(note, cure >= debt * (1 - 1e-15) ? cash : cure);
        cash -= cure;
        debt -= cure;
        // The plus tells V8 that `coupon` is always a number. Without it, the loop allocates for every note.
        if (cash > 0) coupon = +couponThrough(state, note);
      }
      if (deferred > 0 && cash > 0) {
        const paid = this.payDeferred(rank, note, cash);
        cash -= paid;
        debt -= paid;
        coupon = +couponThrough(state, note);
      }
      owed = 0;
      deferred = 0;
      rank = note.next as Note;
    }
    state.cash = cash;
    if (cash > 0 && state.reinvesting && state.reinvestmentTest) {
      const lacking = state.reinvestmentTrigger * debt - state.par - state.principal;
      if (lacking > 0) state.principal += Math.min(cash * state.divert, lacking);
    }
    return debt > 0 || this.inArrears;
  }

  private payDeferred(first: Note, last: Note, cash: number): number {
    let owed = 0;
    for (let note = first; note !== last.next; note = note.next as Note) owed += note.deferred;
    const share = cash >= owed ? 1 : cash / owed;
    for (let note = first; note !== last.next; note = note.next as Note) note.repay(note.deferred * share, 0);
    return Math.min(owed, cash);
  }

  /** Pays debt rank by rank, down to a note or, for null, to the end. */
  private redeem(last: Note | null, amount: number): void {
    const { time } = this.state;
    let left = amount;
    let rank = this.state.first as Note;
    let debt = 0;
    for (let note: Note | null = rank; note !== null; note = note.next) {
      debt += note.debt;
      if (note.cured === null) continue;
      if (debt > 0) {
        if (rank === note) note.repay(Math.min(left, debt), time);
        else
          for (const member of note.cured) member.repay(left < debt ? member.debt * (left / debt) : member.debt, time);
        left -= debt;
      }
      if (left <= 0 || note === last) return;
      debt = 0;
      rank = note.next as Note;
    }
  }

  private payPrincipal(): void {
    const { state } = this;
    if (this.unpaidFees > 0 || this.inArrears) this.payArrears();
    if (state.principal <= 0) return;
    if (!state.reinvesting) {
      this.redeem(null, state.principal);
      return;
    }
    // If the interest list had cash to spare, it has cured every test.
    if (state.cash === 0) this.cureFromPrincipal();
    if (state.principal > 0) state.assets.buy(state.principal, state.period);
  }

  private payArrears(): void {
    const { state } = this;
    let cash = state.principal - this.unpaidFees;
    this.unpaidFees = cash < 0 ? -cash : 0;
    let owed = 0;
    for (let note = state.first; note !== null && cash > 0; note = note.next) {
      owed += note.due;
      if (note.cured === null || owed === 0) continue;
      const unpaid = cash >= owed ? 0 : 1 - cash / owed;
      for (const member of note.cured) member.due *= unpaid;
      cash -= owed;
      owed = 0;
    }
    if (cash > 0) this.inArrears = false;
    state.principal = Math.max(cash, 0);
  }

  private cureFromPrincipal(): void {
    const { state } = this;
    const { income, par, ocTests } = state;
    let cash = state.principal;
    let debt = 0;
    let coupon = 0;
    for (let note = state.first; note !== null && cash > 0; note = note.next) {
      debt += note.debt;
      coupon += note.debt * note.rate;
      const lacking = ocTests ? debt * note.oc - par - cash : 0;
      if (lacking <= 0 && coupon * note.ic <= income) continue;
      let cure = lacking > 0 ? (note.oc > 1 ? lacking / (note.oc - 1) : debt) : 0;
      if (cure < cash && coupon * note.ic > income) cure = Math.max(cure, icCure(state, note));
      cure = Math.min(cure, cash, debt);
      this.redeem(note, cure >= debt * (1 - 1e-15) ? cash : cure);
      cash -= cure;
      debt -= cure;
      if (cash > 0) coupon = +couponThrough(state, note);
    }
    state.principal = cash;
  }

  private noteMissedInterest(): void {
    for (let note = this.state.first; note !== null; note = note.next) {
      if (note.due >= HALF_CENT) note.missedInterest = true;
    }
  }
}

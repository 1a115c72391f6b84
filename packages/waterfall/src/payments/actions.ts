// What each kind of step does with `state.cash`. Several payees share it pro rata to what each is owed.
import type { StepKind } from "../steps.js";
import { debtThrough, icCure, ocCure } from "./coverage.js";
import type { Note } from "./note.js";
import type { Op } from "./op.js";
import type { Reason, State } from "./state.js";

/** Takes what it can of an amount owed, and gives the share of it that is paid: exactly 1 if in full. */
function spend(state: State, owed: number): number {
  const { cash } = state;
  if (cash >= owed) {
    state.cash = cash - owed;
    return 1;
  }
  state.cash = 0;
  return cash / owed;
}

function payPayables(reason: Reason): Op["act"] {
  return (state, op) => {
    let owed = 0;
    for (const payable of op.payables) owed += payable.due;
    if (owed === 0) return;
    const share = spend(state, owed);
    for (const payable of op.payables) {
      const paid = payable.due * share;
      payable.due -= paid;
      state.observer?.paid(op, payable.name, reason, paid, 0);
    }
  };
}

function interestOwed(note: Note): number {
  return note.due + Math.min(note.late, note.deferred);
}

function payInterest(state: State, op: Op): void {
  let owed = 0;
  for (const note of op.notes) owed += interestOwed(note);
  if (owed === 0) return;
  const share = spend(state, owed);
  for (const note of op.notes) {
    const own = interestOwed(note);
    const paid = own * share;
    const late = own - note.due;
    note.debt = Math.max(0, note.debt - late);
    note.deferred = Math.max(0, note.deferred - late);
    note.late = 0;
    note.due = own - paid;
    if (note.deferrable) note.defer();
    state.observer?.paid(op, note, "interest", paid, 0);
  }
}

function repay(state: State, op: Op, note: Note, reason: Reason, amount: number): void {
  const deferred = Math.min(amount, note.deferred);
  note.repay(amount, state.time);
  state.observer?.paid(op, note, reason, amount, deferred);
}

function payDeferredInterest(state: State, op: Op): void {
  let owed = 0;
  for (const note of op.notes) owed += note.deferred;
  if (owed === 0) return;
  const share = spend(state, owed);
  for (const note of op.notes) repay(state, op, note, "deferred interest", note.deferred * share);
}

function behindSchedule(note: Note, period: number): number {
  return note.scheduledDebt === null ? 0 : Math.max(0, note.debt - (note.scheduledDebt[period] as number));
}

function payScheduledPrincipal(state: State, op: Op): void {
  let owed = 0;
  for (const note of op.notes) owed += behindSchedule(note, state.period);
  if (owed === 0) return;
  const share = spend(state, owed);
  for (const note of op.notes)
    repay(state, op, note, "scheduled principal", behindSchedule(note, state.period) * share);
}

function redeem(state: State, op: Op, notes: readonly Note[], reason: Reason): void {
  let owed = 0;
  for (const note of notes) owed += note.debt;
  if (owed === 0) return;
  const share = spend(state, owed);
  for (const note of notes) repay(state, op, note, reason, note.debt * share);
}

function payPrincipal(state: State, op: Op): void {
  redeem(state, op, op.notes, "principal");
}

function cure(state: State, op: Op): void {
  for (const rank of op.notes) {
    const oc = ocCure(state, rank);
    const ic = icCure(state, rank);
    const amount = Math.min(state.cash, Math.max(oc, ic));
    if (amount <= 0) continue;
    // A cure that clears all the debt must leave none, whatever the rounding.
    const offered = amount >= debtThrough(state, rank) * (1 - 1e-15) ? state.cash : amount;
    const rest = state.cash - offered;
    state.cash = offered;
    for (let note = state.first; note !== null && state.cash > 0; note = note.next) {
      if (note.cured !== null) redeem(state, op, note.cured, oc >= ic ? "OC cure" : "IC cure");
      if (note === rank) break;
    }
    state.cash += rest;
  }
}

function buy(state: State, op: Op, amount: number, reason: Reason): void {
  const { assets } = state;
  state.cash -= amount;
  state.par += (amount / assets.price) * assets.counted;
  assets.buy(amount, state.period);
  state.observer?.paid(op, "Collateral", reason, amount, 0);
}

/** What a step that takes a part of the cash is sized on. Its own `share` and `limit` only cap the payment. */
function reaching(state: State): number {
  return state.cash + state.withheld;
}

function cureReinvestmentTest(state: State, op: Op): void {
  if (!state.reinvestmentTest || state.final) return;
  const amount = Math.min(
    state.cash,
    reaching(state) * state.divert,
    state.reinvestmentTrigger * debtThrough(state, null) - state.collateral(),
  );
  if (amount <= 0) return;
  if (state.spendsPrincipal) {
    buy(state, op, amount, "reinvestment test");
    return;
  }
  state.cash -= amount;
  state.principal += amount;
  state.unusedPrincipal += amount;
  state.observer?.paid(op, "Principal proceeds", "reinvestment test", amount, 0);
}

function reinvest(state: State, op: Op): void {
  if (!state.final) buy(state, op, state.cash, "reinvestment");
}

function payIncentiveFee(state: State, op: Op): void {
  const fee = Math.min(state.cash, state.incentiveShare * Math.max(0, reaching(state) - state.hurdle));
  state.cash -= fee;
  state.observer?.paid(op, "incentive", "incentive fee", fee, 0);
}

function payEquity(state: State, op: Op): void {
  state.hurdle = Math.max(0, state.hurdle - state.cash);
  state.observer?.paid(op, "Equity", "distribution", state.cash, 0);
  state.cash = 0;
}

export const ACTIONS: Readonly<Record<StepKind, Op["act"]>> = {
  fees: payPayables("fee"),
  hedges: payPayables("hedge"),
  liquidityFacility: payPayables("liquidity facility"),
  reserve: payPayables("reserve top-up"),
  interest: payInterest,
  deferredInterest: payDeferredInterest,
  scheduledPrincipal: payScheduledPrincipal,
  principal: payPrincipal,
  cure,
  reinvestmentCure: cureReinvestmentTest,
  reinvest,
  incentiveFee: payIncentiveFee,
  equity: payEquity,
};

// What each kind of step does with each pair's `cash`, as `src/payments/actions.ts` has it. A step pays every pair
// before the next step pays any, so its terms are read once. Each says whether it knows its payees to be paid in full.
import { redeem, spend, take } from "./cash";
import { Chain } from "./chain";
import { collateral, debtOf } from "./coverage";
import { SLACK } from "./cure";
import { defer, repay } from "./notes";
import { buy, freshShare } from "./pool";
import { after, Note, Payable, part, State } from "./state";
import { Op } from "./steps";
import { deal, Incentive, Member } from "./terms";
import { Amount, above, add, both, excess, least, mul, or, positive, some, sub, unless, where, zero } from "./vector";

function payOne(first: State, end: State, at: usize): bool {
  let unpaid = zero();
  for (let state = first; state !== end; state = after(state)) {
    const payable = part<Payable>(state, at);
    const owed = payable.due;
    const due = sub(owed, take(state, owed));
    payable.due = due;
    unpaid = or(unpaid, where(state.on, due));
  }
  return !v128.any_true(unpaid);
}

/** Two such steps in one pass. Gives the `debts` of those that leave nothing owing. */
export function payTwo(first: State, end: State, op: Op, next: Op): u32 {
  const at = op.dueAt;
  const nextAt = next.dueAt;
  let unpaid = zero();
  let nextUnpaid = zero();
  for (let state = first; state !== end; state = after(state)) {
    const on = state.on;
    const cash = state.cash;
    const owed = part<Payable>(state, at).due;
    const nextOwed = part<Payable>(state, nextAt).due;
    const rest = excess(cash, owed);
    const due = excess(owed, cash);
    const nextDue = excess(nextOwed, rest);
    state.cash = excess(rest, nextOwed);
    part<Payable>(state, at).due = due;
    part<Payable>(state, nextAt).due = nextDue;
    unpaid = or(unpaid, where(on, due));
    nextUnpaid = or(nextUnpaid, where(on, nextDue));
  }
  return (v128.any_true(unpaid) ? 0 : op.debts) | (v128.any_true(nextUnpaid) ? 0 : next.debts);
}

export function payPayables(op: Op, first: State, end: State, _period: i32): bool {
  const payees = op.payees;
  if (op.dueAt) return payOne(first, end, op.dueAt);
  let unpaid = zero();
  for (let state = first; state !== end; state = after(state)) {
    let owed = zero();
    for (let payee = payees; payee; payee = payee.next) owed = add(owed, part<Payable>(state, payee.at).due);
    const share = spend(state, owed);
    for (let payee = payees; payee; payee = payee.next) {
      const payable = part<Payable>(state, payee.at);
      const due = sub(payable.due, mul(payable.due, share));
      payable.due = due;
      unpaid = or(unpaid, where(state.on, due));
    }
  }
  return !v128.any_true(unpaid);
}

/** Pays interest, with any that was deferred earlier on this date, and gives what is left unpaid. */
function shareInterest(state: State, notes: Chain<Member>): Amount {
  const hasCash = positive(state.cash);
  let owed = zero();
  for (let payee = notes; payee; payee = payee.next) {
    const note = part<Note>(state, payee.at);
    owed = add(owed, add(note.due, least(note.late, note.deferred)));
  }
  const share = spend(state, owed);
  let unpaid = zero();
  for (let payee = notes; payee; payee = payee.next) {
    const note = part<Note>(state, payee.at);
    const late = where(hasCash, least(note.late, note.deferred));
    const own = add(note.due, late);
    note.due = sub(own, mul(own, share));
    unpaid = or(unpaid, where(state.on, add(note.due, unless(hasCash, note.late))));
    if (!payee.deferrable) continue;
    note.debt = excess(note.debt, late);
    note.deferred = excess(note.deferred, late);
    note.late = unless(hasCash, note.late);
    defer(note, state.on, true);
  }
  return unpaid;
}

export function payInterest(op: Op, first: State, end: State, _period: i32): bool {
  if (op.dueAt) return payOne(first, end, op.dueAt);
  let unpaid = zero();
  for (let state = first; state !== end; state = after(state)) unpaid = or(unpaid, shareInterest(state, op.payees));
  return !v128.any_true(unpaid);
}

export function payDeferredInterest(op: Op, first: State, end: State, period: i32): bool {
  const time = deal().times.at(period);
  const payees = op.payees;
  if (payees && !payees.next) {
    const at = payees.at;
    for (let state = first; state !== end; state = after(state)) {
      const note = part<Note>(state, at);
      const deferred = note.deferred;
      if (some(positive(deferred))) repay(note, take(state, deferred), time);
    }
    return false;
  }
  for (let state = first; state !== end; state = after(state)) {
    let owed = zero();
    for (let payee = payees; payee; payee = payee.next) owed = add(owed, part<Note>(state, payee.at).deferred);
    if (!some(positive(owed))) continue;
    const share = spend(state, owed);
    for (let payee = payees; payee; payee = payee.next) {
      const note = part<Note>(state, payee.at);
      repay(note, mul(note.deferred, share), time);
    }
  }
  return false;
}

function behindSchedule(state: State, payee: Member, period: i32): Amount {
  const scheduledDebt = payee.scheduledDebt;
  return scheduledDebt ? excess(part<Note>(state, payee.at).debt, scheduledDebt.at(period)) : zero();
}

export function payScheduledPrincipal(op: Op, first: State, end: State, period: i32): bool {
  const time = deal().times.at(period);
  const payees = op.payees;
  for (let state = first; state !== end; state = after(state)) {
    let owed = zero();
    for (let payee = payees; payee; payee = payee.next) owed = add(owed, behindSchedule(state, payee, period));
    if (!some(positive(owed))) continue;
    const share = spend(state, owed);
    for (let payee = payees; payee; payee = payee.next)
      repay(part<Note>(state, payee.at), mul(behindSchedule(state, payee, period), share), time);
  }
  return false;
}

export function payPrincipal(op: Op, first: State, end: State, period: i32): bool {
  redeem(first, end, op.payees, deal().times.at(period));
  return false;
}

/** What a step that takes a part of the cash is sized on. Its own `share` and `limit` only cap the payment. */
function reaching(state: State): Amount {
  return add(state.cash, state.withheld);
}

export function cureReinvestmentTest(op: Op, first: State, end: State, period: i32): bool {
  const spendsPrincipal = op.spendsPrincipal;
  const bottomAt = deal().bottomAt;
  const trigger = deal().reinvestmentTrigger;
  const bound = mul(trigger, both(SLACK));
  for (let state = first; state !== end; state = after(state)) {
    const cover = collateral(state, spendsPrincipal);
    if (!some(above(mul(part<Note>(state, bottomAt).mostDebt, bound), cover)) || !state.setting.reinvestmentTest)
      continue;
    const short = excess(mul(trigger, debtOf(state, deal().tested)), cover);
    const amount = unless(state.final, least(least(state.cash, mul(reaching(state), deal().divert)), short));
    state.cash = sub(state.cash, amount);
    if (spendsPrincipal) buy(state, amount, freshShare(state, period), period);
    else {
      state.principal = add(state.principal, amount);
      state.unusedPrincipal = add(state.unusedPrincipal, amount);
    }
  }
  return false;
}

export function reinvest(_op: Op, first: State, end: State, period: i32): bool {
  for (let state = first; state !== end; state = after(state)) {
    buy(state, unless(state.final, state.cash), freshShare(state, period), period);
    state.cash = where(state.final, state.cash);
  }
  return false;
}

export function payIncentiveFee(_op: Op, first: State, end: State, _period: i32): bool {
  if (!deal().incentive) return false;
  const share = (deal().incentive as Incentive).share;
  for (let state = first; state !== end; state = after(state))
    take(state, mul(share, excess(reaching(state), state.hurdle)));
  return false;
}

export function payEquity(_op: Op, first: State, end: State, _period: i32): bool {
  for (let state = first; state !== end; state = after(state)) {
    state.hurdle = excess(state.hurdle, state.cash);
    state.cash = zero();
  }
  return false;
}

// What each kind of step does with each pair's `cash`, as `src/payments/actions.ts` has it. A step pays every pair
// before the next step pays any, so its terms are read once. A lane with no cash pays nothing, and so needs no mask.
import { Chain } from "./chain";
import { collateral, debtOf, icCure, ocCure, shortDatedCure, untestedCoupon } from "./coverage";
import { defer, repay } from "./notes";
import { buy, freshShare } from "./pool";
import { Note, Payable, part, State, States } from "./state";
import { Op } from "./steps";
import { deal, Incentive, Member, Rank } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  atLeast,
  both,
  choose,
  div,
  excess,
  least,
  most,
  mul,
  or,
  positive,
  some,
  sub,
  unless,
  where,
  zero,
} from "./vector";

/** What a step tells the list that runs it. */
export enum Left {
  /** Nothing that is worth knowing. */
  Unknown = 0,
  /** Its payees are owed nothing, in any lane. */
  NothingOwed = 1,
  /** It may have used up some pair's cash. */
  LittleCash = 2,
}

function leftOwing(unpaid: Amount): Left {
  return v128.any_true(unpaid) ? Left.LittleCash : Left.NothingOwed;
}

/** Takes what it can of an amount owed, and gives the share of it that is paid: exactly 1 if in full. */
function spend(state: State, owed: Amount): Amount {
  const cash = state.cash;
  state.cash = excess(cash, owed);
  return choose(above(owed, cash), div(cash, owed), both(1));
}

/** Takes what it can of an amount owed to one payee, and gives what is paid. */
function take(state: State, owed: Amount): Amount {
  const paid = least(state.cash, owed);
  state.cash = sub(state.cash, paid);
  return paid;
}

export function payPayables(op: Op, states: States, _period: i32): Left {
  const payees = op.payees;
  if (!payees) return Left.NothingOwed;
  let unpaid = zero();
  if (!payees.next) {
    for (let at = 0, count = states.count, offset = payees.at; at < count; at++) {
      const state = states.at(at);
      const payable = part<Payable>(state, offset);
      const due = sub(payable.due, take(state, payable.due));
      payable.due = due;
      unpaid = or(unpaid, where(state.on, due));
    }
    return leftOwing(unpaid);
  }
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    let owed = zero();
    for (let payee = op.payees; payee; payee = payee.next) owed = add(owed, part<Payable>(state, payee.at).due);
    if (!some(above(owed, state.cash))) {
      state.cash = sub(state.cash, owed);
      for (let payee = op.payees; payee; payee = payee.next) part<Payable>(state, payee.at).due = zero();
      continue;
    }
    const share = spend(state, owed);
    for (let payee = op.payees; payee; payee = payee.next) {
      const payable = part<Payable>(state, payee.at);
      payable.due = sub(payable.due, mul(payable.due, share));
      unpaid = or(unpaid, where(state.on, payable.due));
    }
  }
  return leftOwing(unpaid);
}

/** Pays interest where some is late or cash is short, and gives what is left unpaid. */
function shareInterest(state: State, notes: Member): Amount {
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
    defer(note, state.on);
  }
  return unpaid;
}

export function payInterest(op: Op, states: States, _period: i32): Left {
  const payees = op.payees;
  if (!payees) return Left.NothingOwed;
  const alone = !payees.next;
  let unpaid = zero();
  for (let at = 0, count = states.count, offset = payees.at; at < count; at++) {
    const state = states.at(at);
    const note = part<Note>(state, offset);
    if (alone && !some(or(above(note.due, state.cash), positive(note.late)))) {
      state.cash = sub(state.cash, note.due);
      note.due = zero();
    } else unpaid = or(unpaid, shareInterest(state, payees));
  }
  return leftOwing(unpaid);
}

export function payDeferredInterest(op: Op, states: States, period: i32): Left {
  const time = deal().times.at(period);
  let left = Left.Unknown;
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    let owed = zero();
    for (let payee = op.payees; payee; payee = payee.next) owed = add(owed, part<Note>(state, payee.at).deferred);
    if (!some(positive(owed))) continue;
    const share = spend(state, owed);
    for (let payee = op.payees; payee; payee = payee.next) {
      const note = part<Note>(state, payee.at);
      repay(note, mul(note.deferred, share), time);
    }
    left = Left.LittleCash;
  }
  return left;
}

function behindSchedule(state: State, payee: Member, period: i32): Amount {
  const scheduledDebt = payee.scheduledDebt;
  return scheduledDebt ? excess(part<Note>(state, payee.at).debt, scheduledDebt.at(period)) : zero();
}

export function payScheduledPrincipal(op: Op, states: States, period: i32): Left {
  const time = deal().times.at(period);
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    let owed = zero();
    for (let payee = op.payees; payee; payee = payee.next) owed = add(owed, behindSchedule(state, payee, period));
    if (!some(positive(owed))) continue;
    const share = spend(state, owed);
    for (let payee = op.payees; payee; payee = payee.next)
      repay(part<Note>(state, payee.at), mul(behindSchedule(state, payee, period), share), time);
  }
  return Left.Unknown;
}

function redeem(state: State, notes: Chain<Member>, time: Amount): void {
  if (!notes) return;
  if (!notes.next) {
    const note = part<Note>(state, notes.at);
    if (some(positive(note.debt))) repay(note, take(state, note.debt), time);
    return;
  }
  const share = spend(state, debtOf(state, notes));
  for (let payee = notes; payee; payee = payee.next) {
    const note = part<Note>(state, payee.at);
    repay(note, mul(note.debt, share), time);
  }
}

export function payPrincipal(op: Op, states: States, period: i32): Left {
  const time = deal().times.at(period);
  for (let at = 0, count = states.count; at < count; at++) redeem(states.at(at), op.payees, time);
  return Left.LittleCash;
}

/** Redeems the ranks down to `rank` with `amount` of the step's cash. */
function payCure(state: State, rank: Rank, amount: Amount, debt: Amount, time: Amount): void {
  // A cure that clears all the debt must leave none, whatever the rounding.
  const clears = and(positive(amount), atLeast(amount, mul(debt, both(1 - 1e-15))));
  const offered = choose(clears, state.cash, amount);
  const rest = sub(state.cash, offered);
  state.cash = offered;
  for (let senior = deal().ranks; senior; senior = senior.next) {
    redeem(state, senior.cured, time);
    if (senior === rank || !some(positive(state.cash))) break;
  }
  state.cash = add(state.cash, rest);
}

function cureRank(rank: Rank, states: States, spendsPrincipal: bool, period: i32): bool {
  const time = deal().times.at(period);
  let paid: bool = false;
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    let debt = zero();
    let coupon = untestedCoupon(state, rank);
    for (let member = rank.tested; member; member = member.next) {
      const note = part<Note>(state, member.at);
      debt = add(debt, note.debt);
      coupon = add(coupon, mul(note.debt, note.rate));
    }
    const cover = collateral(state, spendsPrincipal);
    const failsOc = above(mul(debt, rank.oc), cover);
    const failsIc = above(mul(coupon, rank.ic), state.income);
    let amount = rank.shortDated && state.ocTests ? shortDatedCure(state, rank, debt, spendsPrincipal, period) : zero();
    if (!some(and(or(or(failsOc, failsIc), positive(amount)), positive(state.cash)))) continue;
    if (state.ocTests && some(failsOc))
      amount = most(amount, where(failsOc, ocCure(state, rank.oc, debt, cover, spendsPrincipal)));
    if (some(failsIc)) amount = most(amount, where(failsIc, icCure(state, rank, coupon)));
    payCure(state, rank, least(state.cash, most(amount, zero())), debt, time);
    paid = true;
  }
  return paid;
}

export function cure(op: Op, states: States, period: i32): Left {
  let left = Left.Unknown;
  for (let cured = op.ranks; cured; cured = cured.next)
    if (cureRank(cured.rank, states, op.spendsPrincipal, period)) left = Left.LittleCash;
  return left;
}

/** What a step that takes a part of the cash is sized on. Its own `share` and `limit` only cap the payment. */
function reaching(state: State): Amount {
  return add(state.cash, state.withheld);
}

export function cureReinvestmentTest(op: Op, states: States, period: i32): Left {
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    const needed = mul(deal().reinvestmentTrigger, debtOf(state, deal().tested));
    const short = excess(needed, collateral(state, op.spendsPrincipal));
    if (!some(positive(short)) || !state.setting.reinvestmentTest) continue;
    const amount = unless(state.final, least(least(state.cash, mul(reaching(state), deal().divert)), short));
    state.cash = sub(state.cash, amount);
    if (op.spendsPrincipal) buy(state, amount, freshShare(state, period), period);
    else {
      state.principal = add(state.principal, amount);
      state.unusedPrincipal = add(state.unusedPrincipal, amount);
    }
  }
  return Left.Unknown;
}

export function reinvest(_op: Op, states: States, period: i32): Left {
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    buy(state, unless(state.final, state.cash), freshShare(state, period), period);
    state.cash = where(state.final, state.cash);
  }
  return Left.LittleCash;
}

export function payIncentiveFee(_op: Op, states: States, _period: i32): Left {
  if (!deal().incentive) return Left.Unknown;
  const share = (deal().incentive as Incentive).share;
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    take(state, mul(share, excess(reaching(state), state.hurdle)));
  }
  return Left.Unknown;
}

export function payEquity(_op: Op, states: States, _period: i32): Left {
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    state.hurdle = excess(state.hurdle, state.cash);
    state.cash = zero();
  }
  return Left.LittleCash;
}

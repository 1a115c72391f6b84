// The step that cures a rank's OC and IC tests, as `src/payments/actions.ts` has it.
import { Chain } from "./chain";
import {
  collateral,
  couponOf,
  debtOf,
  icCure,
  ocCure,
  ocTestsApply,
  shortDatedCover,
  untestedCoupon,
} from "./coverage";
import { repay } from "./notes";
import { after, before, Note, part, State } from "./state";
import { Op } from "./steps";
import { deal, Member, Rank, ShortDatedTest } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  atLeast,
  both,
  choose,
  div,
  everywhere,
  excess,
  least,
  most,
  mul,
  or,
  positive,
  some,
  sub,
  where,
  zero,
} from "./vector";

/** Keeps a bound a bound, whatever order its terms were added in. */
export const SLACK: f64 = 1 + 1e-12;

/** Sets `debt` to what a rank's OC test counts. It takes the notes two at a time, to halve the passes. */
function tally(first: State, end: State, rank: Rank): void {
  const noneAt = deal().noneAt;
  let member = rank.tested;
  let kept = zero();
  do {
    const at = member ? member.at : noneAt;
    if (member) member = member.next;
    const nextAt = member ? member.at : noneAt;
    if (member) member = member.next;
    for (let state = first; state !== end; state = after(state))
      state.debt = add(add(where(kept, state.debt), part<Note>(state, at).debt), part<Note>(state, nextAt).debt);
    kept = everywhere();
  } while (member);
}

/** The cash that a cure is given. One that clears all the debt must leave none, whatever the rounding. */
function offered(cure: Amount, cash: Amount, nearlyAll: Amount): Amount {
  const amount = least(cash, cure);
  return choose(and(positive(amount), atLeast(amount, nearlyAll)), cash, amount);
}

const NEARLY: f64 = 1 - 1e-15;

/** Also says whether the IC test could ask for more, in a lane that would have the cash for it. */
function sizeOcCure(first: State, end: State, rank: Rank, spendsPrincipal: bool, period: i32): bool {
  const at = rank.lastAt;
  const oc = rank.oc;
  const ic = mul(rank.ic, both(SLACK));
  const nearly = both(NEARLY);
  let more = zero();
  for (let state = first; state !== end; state = after(state)) {
    const debt = state.debt;
    const cash = state.cash;
    const cover = collateral(state, spendsPrincipal);
    const fails = ocTestsApply(state, period) ? above(mul(debt, oc), cover) : zero();
    const cure = offered(where(fails, ocCure(state, oc, debt, cover, spendsPrincipal)), cash, mul(debt, nearly));
    state.cure = cure;
    more = or(more, and(above(cash, cure), above(mul(part<Note>(state, at).mostCoupon, ic), state.income)));
  }
  return some(more);
}

function raiseCure(state: State, cure: Amount): void {
  state.cure = most(state.cure, offered(cure, state.cash, mul(state.debt, both(NEARLY))));
}

function sizeShortDatedCure(first: State, end: State, test: ShortDatedTest, spendsPrincipal: bool, period: i32): void {
  for (let state = first; state !== end; state = after(state)) {
    if (!ocTestsApply(state, period)) continue;
    const cover = shortDatedCover(state, test, collateral(state, spendsPrincipal), period);
    const cure = ocCure(state, test.trigger, state.debt, cover, spendsPrincipal);
    raiseCure(state, where(above(mul(state.debt, test.trigger), cover), cure));
  }
}

function sizeIcCure(first: State, end: State, rank: Rank): void {
  for (let state = first; state !== end; state = after(state)) {
    if (!some(above(state.cash, state.cure))) continue;
    const coupon = add(couponOf(state, rank.tested), untestedCoupon(state, rank));
    const fails = above(mul(coupon, rank.ic), most(state.income, zero()));
    if (some(fails)) raiseCure(state, where(fails, icCure(state, rank, coupon)));
  }
}

/** Takes what it can of a debt out of the cure's cash, and gives what is paid. */
function takeForCure(state: State, cure: Amount, debt: Amount): Amount {
  const paid = least(cure, debt);
  state.cure = sub(cure, paid);
  state.cash = excess(state.cash, paid);
  return paid;
}

/** Repays one rank out of the cure's cash, and says whether any of that may be left. */
function redeemRank(first: State, end: State, notes: Chain<Member>, time: Amount): bool {
  if (!notes) return true;
  let left = zero();
  if (!notes.next) {
    const at = notes.at;
    for (let state = first; state !== end; state = after(state)) {
      const note = part<Note>(state, at);
      const cure = state.cure;
      const debt = note.debt;
      left = or(left, above(cure, debt));
      if (some(positive(least(cure, debt)))) repay(note, takeForCure(state, cure, debt), time);
    }
    return some(left);
  }
  for (let state = first; state !== end; state = after(state)) {
    const cure = state.cure;
    const debt = debtOf(state, notes);
    const share = choose(above(debt, cure), div(cure, debt), both(1));
    left = or(left, above(cure, debt));
    takeForCure(state, cure, debt);
    for (let payee = notes; payee; payee = payee.next) {
      const note = part<Note>(state, payee.at);
      repay(note, mul(note.debt, share), time);
    }
  }
  return some(left);
}

/** Whether a pair's bounds leave it possible that a test fails. */
function mayFail(state: State, at: usize, oc: Amount, ic: Amount, spendsPrincipal: bool): bool {
  const last = part<Note>(state, at);
  const failsOc = above(mul(last.mostDebt, oc), collateral(state, spendsPrincipal));
  return some(or(failsOc, above(mul(last.mostCoupon, ic), state.income)));
}

function firstAtRisk(first: State, end: State, at: usize, oc: Amount, ic: Amount, spendsPrincipal: bool): State {
  for (let state = first; state !== end; state = after(state))
    if (mayFail(state, at, oc, ic, spendsPrincipal)) return state;
  return end;
}

function cureRank(start: State, stop: State, rank: Rank, spendsPrincipal: bool, period: i32): void {
  const at = rank.lastAt;
  const oc = mul(rank.oc, both(SLACK));
  const ic = mul(rank.ic, both(SLACK));
  let first = start;
  let end = stop;
  if (!rank.shortDated) {
    // Spelt out twice, so that each copy is compiled without the question.
    first = spendsPrincipal ? firstAtRisk(first, end, at, oc, ic, true) : firstAtRisk(first, end, at, oc, ic, false);
    if (first === end) return;
    while (!mayFail(before(end), at, oc, ic, spendsPrincipal)) end = before(end);
  }
  tally(first, end, rank);
  const icMayFail = sizeOcCure(first, end, rank, spendsPrincipal, period);
  if (icMayFail) sizeIcCure(first, end, rank);
  for (let test = rank.shortDated; test; test = test.next)
    if (period < test.until) sizeShortDatedCure(first, end, test, spendsPrincipal, period);
  const time = deal().times.at(period);
  for (let senior = deal().ranks; redeemRank(first, end, senior.cured, time) && senior !== rank; ) senior = senior.next;
}

export function cure(op: Op, first: State, end: State, period: i32): bool {
  for (let cured = op.ranks; cured; cured = cured.next) cureRank(first, end, cured.rank, op.spendsPrincipal, period);
  return false;
}

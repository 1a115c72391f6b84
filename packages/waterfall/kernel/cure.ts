// The step that cures a rank's OC and IC tests, as `src/payments/actions.ts` has it.
import { endOfCash, firstWithCash, redeem } from "./cash";
import { collateral, couponOf, icCure, ocCure, ocTestsApply, shortDatedCover, untestedCoupon } from "./coverage";
import { after, before, Note, part, State } from "./state";
import { Op } from "./steps";
import { deal, Rank, ShortDatedTest } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  atLeast,
  both,
  choose,
  everywhere,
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

function sizeOcCure(first: State, end: State, oc: Amount, spendsPrincipal: bool, period: i32): void {
  for (let state = first; state !== end; state = after(state)) {
    const debt = state.debt;
    const cover = collateral(state, spendsPrincipal);
    const cure = where(above(mul(debt, oc), cover), ocCure(state, oc, debt, cover, spendsPrincipal));
    state.cure = ocTestsApply(state, period) ? cure : zero();
  }
}

function sizeShortDatedCure(first: State, end: State, test: ShortDatedTest, spendsPrincipal: bool, period: i32): void {
  for (let state = first; state !== end; state = after(state)) {
    if (!ocTestsApply(state, period)) continue;
    const cover = shortDatedCover(state, test, collateral(state, spendsPrincipal), period);
    const cure = ocCure(state, test.trigger, state.debt, cover, spendsPrincipal);
    state.cure = most(state.cure, where(above(mul(state.debt, test.trigger), cover), cure));
  }
}

function sizeIcCure(first: State, end: State, rank: Rank): void {
  const at = rank.lastAt;
  const trigger = mul(rank.ic, both(SLACK));
  for (let state = first; state !== end; state = after(state)) {
    // An IC cure can add nothing where the OC cure already takes all the cash.
    const mayFail = above(mul(part<Note>(state, at).mostCoupon, trigger), state.income);
    if (!some(and(mayFail, above(state.cash, state.cure)))) continue;
    const coupon = add(couponOf(state, rank.tested), untestedCoupon(state, rank));
    const fails = above(mul(coupon, rank.ic), most(state.income, zero()));
    if (some(fails)) state.cure = most(state.cure, where(fails, icCure(state, rank, coupon)));
  }
}

/** Redeems the ranks down to this one with `cure` of the step's cash. */
function payCure(first: State, end: State, rank: Rank, time: Amount): void {
  const nearlyAll = both(1 - 1e-15);
  for (let state = first; state !== end; state = after(state)) {
    const cash = state.cash;
    const amount = least(cash, most(state.cure, zero()));
    // A cure that clears all the debt must leave none, whatever the rounding.
    const offered = choose(and(positive(amount), atLeast(amount, mul(state.debt, nearlyAll))), cash, amount);
    state.rest = sub(cash, offered);
    state.cash = offered;
  }
  let start = first;
  let stop = end;
  for (let senior = deal().ranks; senior; senior = senior.next) {
    start = firstWithCash(start, stop);
    stop = endOfCash(start, stop);
    if (start === stop) break;
    redeem(start, stop, senior.cured, time);
    if (senior === rank) break;
  }
  for (let state = first; state !== end; state = after(state)) state.cash = add(state.cash, state.rest);
}

/** Whether a pair has cash, and its bounds leave it possible that a test fails. */
function mayCure(state: State, at: usize, oc: Amount, ic: Amount, spendsPrincipal: bool): bool {
  const last = part<Note>(state, at);
  const failsOc = above(mul(last.mostDebt, oc), collateral(state, spendsPrincipal));
  return some(and(positive(state.cash), or(failsOc, above(mul(last.mostCoupon, ic), state.income))));
}

function cureRank(start: State, stop: State, rank: Rank, spendsPrincipal: bool, period: i32): void {
  const at = rank.lastAt;
  const oc = mul(rank.oc, both(SLACK));
  const ic = mul(rank.ic, both(SLACK));
  let first = start;
  let end = stop;
  if (!rank.shortDated) {
    while (first !== end && !mayCure(first, at, oc, ic, spendsPrincipal)) first = after(first);
    if (first === end) return;
    while (!mayCure(before(end), at, oc, ic, spendsPrincipal)) end = before(end);
  }
  tally(first, end, rank);
  sizeOcCure(first, end, rank.oc, spendsPrincipal, period);
  for (let test = rank.shortDated; test; test = test.next)
    if (period < test.until) sizeShortDatedCure(first, end, test, spendsPrincipal, period);
  if (some(positive(rank.ic))) sizeIcCure(first, end, rank);
  payCure(first, end, rank, deal().times.at(period));
}

export function cure(op: Op, first: State, end: State, period: i32): bool {
  for (let cured = op.ranks; cured; cured = cured.next) cureRank(first, end, cured.rank, op.spendsPrincipal, period);
  return false;
}

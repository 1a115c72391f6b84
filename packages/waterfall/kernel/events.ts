// Triggers, the event of default and the call, as `src/features/events.ts` has them.

import { reserveCash } from "./accounts";
import { Chain } from "./chain";
import { allDebt, collateral, debtOf, fallsShort, isFailing } from "./coverage";
import { SLACK } from "./cure";
import { poolDefaults, reinvestFor, sell } from "./pool";
import { after, Book, Note, Payable, part, State, Trigger } from "./state";
import { Call, deal, EventOfDefault, HALF_CENT, Member, TriggerTerms } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  atLeast,
  both,
  div,
  everywhere,
  excess,
  Mask,
  mul,
  or,
  some,
  sub,
  unless,
  zero,
} from "./vector";

export function anyHit(state: State, triggers: Chain<Member>): Mask {
  let hit = zero();
  for (let member = triggers; member; member = member.next) hit = or(hit, part<Trigger>(state, member.at).hit);
  return hit;
}

/** The thresholds already allow for rounding. One that a trigger lacks is infinite. */
export function testTrigger(first: State, end: State, terms: TriggerTerms, period: i32): void {
  const at = terms.at;
  const failing = terms.failing;
  const perPar = div(both(1), deal().openingPar);
  const dated = period >= terms.starts ? everywhere() : zero();
  const bookAt = deal().second ? 0 : deal().first.at;
  const toDate = terms.defaultsToDate;
  const mostDefaults = terms.cumulativeDefaults;
  const poolFactor = terms.poolFactor;
  const lasts = terms.curable ? zero() : everywhere();
  for (let state = first; state !== end; state = after(state)) {
    const trigger = part<Trigger>(state, at);
    const latest = bookAt ? part<Book>(state, bookAt).defaultsIn(period) : poolDefaults(state, period);
    const defaults = add(trigger.defaults, mul(latest, perPar));
    let hit = or(dated, above(add(defaults, toDate), mostDefaults));
    hit = or(hit, above(poolFactor, mul(state.performing, perPar)));
    if (failing) hit = or(hit, isFailing(state, failing, false, period));
    trigger.defaults = defaults;
    trigger.hit = or(hit, and(lasts, trigger.hit));
  }
}

/** Ends reinvestment in the lanes in which no step can buy loans again. */
export function stopBuying(state: State, period: i32): void {
  let shut = and(state.live, above(state.reinvestsFor, both(period)));
  for (let shutter = deal().shutters; shutter; shutter = shutter.next) {
    if (period > shutter.until) continue;
    if (period < shutter.starts) return;
    if (shutter.needsTrigger) shut = and(shut, anyHit(state, shutter.triggers));
  }
  reinvestFor(state, shut, period);
}

/** Sells the pool, at a price or as `longDated`, and makes this date the last. */
export function windUp(state: State, lanes: Mask, price: Amount, longDated: bool, period: i32): void {
  const before = state.poolPrincipal;
  sell(state, lanes, price, longDated, period);
  state.principal = add(state.principal, sub(state.poolPrincipal, before));
  state.par = unless(lanes, state.par);
  state.final = or(state.final, lanes);
  state.reinvesting = unless(lanes, state.reinvesting);
}

function missedPayment(state: State): Mask {
  let missed = zero();
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    missed = or(missed, or(note.missedInterest, note.missedMaturity));
  }
  return missed;
}

function testPair(state: State, terms: EventOfDefault, period: i32): void {
  let breached = fallsShort(collateral(state, false), debtOf(state, terms.rank.tested), terms.oc);
  if (terms.missedPayment) breached = or(breached, missedPayment(state));
  const lanes = unless(state.accelerated, and(state.live, breached));
  if (!some(lanes)) return;
  state.accelerated = or(state.accelerated, lanes);
  reinvestFor(state, and(lanes, state.reinvesting), period + 1);
  state.reinvesting = unless(lanes, state.reinvesting);
  if (terms.liquidates) windUp(state, lanes, terms.liquidationPrice, false, period);
}

export function testDefault(first: State, end: State, terms: EventOfDefault, period: i32): void {
  const at = terms.rank.lastAt;
  const trigger = mul(terms.oc, both(SLACK));
  const missedPayments = terms.missedPayment;
  for (let state = first; state !== end; state = after(state)) {
    let mayBreach = above(mul(part<Note>(state, at).mostDebt, trigger), collateral(state, false));
    if (missedPayments) mayBreach = or(mayBreach, missedPayment(state));
    if (some(unless(state.accelerated, mayBreach))) testPair(state, terms, period);
  }
}

/** The lanes in which the equity may still use an option. */
export function goingConcern(state: State): Mask {
  return unless(or(state.final, state.accelerated), state.live);
}

export function attemptCall(state: State, terms: Call, period: i32): void {
  const facility = deal().facility;
  let due = sub(state.interest, state.income);
  if (facility) due = add(due, part<Payable>(state, facility.at).due);
  for (let note = deal().notes; note; note = note.next) due = add(due, part<Note>(state, note.at).due);
  const cash = add(state.principal, reserveCash(state));
  const proceeds = add(add(cash, mul(state.performing, terms.price)), state.carried);
  const lanes = and(goingConcern(state), atLeast(proceeds, add(allDebt(state), excess(due, state.interest))));
  if (some(lanes)) windUp(state, lanes, terms.price, false, period);
}

export function testMaturities(state: State, period: i32): void {
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    if (period >= terms.matures) note.missedMaturity = or(note.missedMaturity, atLeast(note.debt, both(HALF_CENT)));
  }
}

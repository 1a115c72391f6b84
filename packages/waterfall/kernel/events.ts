// Triggers, the event of default and the call, as `src/features/events.ts` has them.

import { reserveCash } from "./accounts";
import { Chain } from "./chain";
import { allDebt, collateral, debtOf, fallsShort, isFailing } from "./coverage";
import { poolDefaults, reinvestFor, sell } from "./pool";
import { Note, Payable, part, State, Trigger } from "./state";
import { Call, deal, EventOfDefault, HALF_CENT, Member } from "./terms";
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
export function testTriggers(state: State, period: i32): void {
  for (let terms = deal().triggers; terms; terms = terms.next) {
    const trigger = part<Trigger>(state, terms.at);
    const failing = terms.failing;
    trigger.defaults = add(trigger.defaults, div(poolDefaults(state, period), deal().openingPar));
    let hit = or(
      above(add(trigger.defaults, terms.defaultsToDate), terms.cumulativeDefaults),
      above(terms.poolFactor, div(state.performing, deal().openingPar)),
    );
    if (period >= terms.starts) hit = everywhere();
    if (failing) hit = or(hit, isFailing(state, failing, false, period));
    trigger.hit = terms.curable ? hit : or(trigger.hit, hit);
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

export function testDefault(state: State, terms: EventOfDefault, period: i32): void {
  let breached = fallsShort(collateral(state, false), debtOf(state, terms.rank.tested), terms.oc);
  if (terms.missedPayment) breached = or(breached, missedPayment(state));
  const lanes = unless(state.accelerated, and(state.live, breached));
  if (!some(lanes)) return;
  state.accelerated = or(state.accelerated, lanes);
  reinvestFor(state, and(lanes, state.reinvesting), period + 1);
  state.reinvesting = unless(lanes, state.reinvesting);
  if (terms.liquidates) windUp(state, lanes, terms.liquidationPrice, false, period);
}

/** The lanes in which the equity may still use an option. */
export function goingConcern(state: State): Mask {
  return unless(or(state.final, state.accelerated), state.live);
}

export function attemptCall(state: State, terms: Call, period: i32): void {
  if (period < terms.starts) return;
  const facility = deal().facility;
  let due = facility ? add(state.seniorDue, part<Payable>(state, facility.at).due) : state.seniorDue;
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

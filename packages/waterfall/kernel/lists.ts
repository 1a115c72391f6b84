// Runs the lists of steps, as `src/payments/run-list.ts` and `program.ts` do.
import { heldIn, undrawn } from "./accounts";
import { Left } from "./actions";
import { allDebt, isFailing } from "./coverage";
import { anyHit } from "./events";
import { defer } from "./notes";
import { Facility, Note, part, Reserve, STATES_BYTES, State, States } from "./state";
import { Condition, Op, Program } from "./steps";
import { deal } from "./terms";
import {
  Amount,
  add,
  and,
  everywhere,
  excess,
  least,
  Mask,
  most,
  mul,
  positive,
  some,
  sub,
  unless,
  where,
  zero,
} from "./vector";

/** The pairs that the running list, and the running step, still have work for. */
const paying = changetype<States>(memory.data(STATES_BYTES, 4));
const qualifying = changetype<States>(memory.data(STATES_BYTES, 4));

function act(op: Op, states: States, period: i32): Left {
  return call_indirect<Left>(op.act, op, states, period);
}

function isOpen(condition: Condition, period: i32): bool {
  return period >= condition.starts && period <= condition.until;
}

function holds(state: State, condition: Condition, op: Op, period: i32): Mask {
  if (!isOpen(condition, period)) return zero();
  const failing = condition.failing;
  const hit = condition.needsTrigger ? anyHit(state, condition.triggers) : everywhere();
  return failing ? and(hit, isFailing(state, failing, op.spendsPrincipal, period)) : hit;
}

function ceiling(state: State, op: Op): Amount {
  if (op.upToPrincipalProceeds) return least(op.limit, state.unusedPrincipal);
  if (!op.upToDeficiency) return op.limit;
  // Principal proceeds that a later list will spend are no deficiency.
  const held = op.spendsPrincipal ? zero() : state.principal;
  return least(op.limit, excess(sub(allDebt(state), state.performing), held));
}

/** Hands a step only the cash that its source, share and limits allow. Says whether it applies in either lane. */
function handOver(state: State, op: Op, period: i32): bool {
  const when = op.when;
  const exception = op.unless;
  let on = state.on;
  if (when) on = and(on, holds(state, when, op, period));
  if (exception) on = unless(holds(state, exception, op, period), on);
  if (!some(on)) return false;
  const facility = op.facility;
  const own = state.cash;
  let available = own;
  if (op.reserveAt) available = heldIn(part<Reserve>(state, op.reserveAt));
  else if (facility) available = undrawn(state, facility, zero(), period);
  const allowed = where(on, least(mul(available, op.share), ceiling(state, op)));
  state.withheld = op.reserveAt || facility ? own : sub(own, allowed);
  state.cash = allowed;
  state.allowed = allowed;
  state.listOn = state.on;
  state.on = on;
  return true;
}

/** Takes back what a step has left, and charges what it spent to its source. */
function takeBack(state: State, op: Op): void {
  const spent = excess(state.allowed, state.cash);
  const facility = op.facility;
  state.cash = op.reserveAt || facility ? state.withheld : add(state.withheld, state.cash);
  state.withheld = zero();
  state.on = state.listOn;
  if (op.reserveAt) {
    const reserve = part<Reserve>(state, op.reserveAt);
    reserve.due = add(reserve.due, spent);
  } else if (facility) {
    const account = part<Facility>(state, facility.at);
    account.drawnToday = add(account.drawnToday, spent);
  }
  if (op.upToPrincipalProceeds) state.unusedPrincipal = excess(state.unusedPrincipal, spent);
  if (op.usesUpPrincipal) state.principal = excess(state.principal, spent);
}

function runQualified(op: Op, period: i32): Left {
  const when = op.when;
  if (when && !isOpen(when, period)) return Left.Unknown;
  let kept = 0;
  for (let at = 0, count = paying.count; at < count; at++) {
    const state = paying.at(at);
    if (handOver(state, op, period)) qualifying.put(kept++, state);
  }
  if (kept === 0) return Left.Unknown;
  qualifying.count = kept;
  const left = act(op, qualifying, period);
  for (let at = 0; at < kept; at++) takeBack(qualifying.at(at), op);
  // The lanes that it did not apply in may still be owed something.
  return left === Left.NothingOwed ? Left.Unknown : left;
}

/** Leaves in `paying` those of `states` that have any cash. */
function keepThoseWithCash(states: States): void {
  let kept = 0;
  for (let at = 0, count = states.count; at < count; at++) {
    const state = states.at(at);
    paying.put(kept, state);
    kept += i32(some(positive(state.cash)));
  }
  paying.count = kept;
}

/**
 * Runs a chain of steps until no later one could pay anything. `settled` has a bit for each of the steps' `debts`
 * that is paid in full in every lane, so that a later step for the same debts can be passed over.
 */
function runList(first: Op, states: States, period: i32, settledBefore: u32): u32 {
  let settled = settledBefore;
  let mayLackCash: bool = false;
  if (first.drawsAhead) {
    memory.copy(changetype<usize>(paying), changetype<usize>(states), STATES_BYTES);
    mayLackCash = true;
  } else keepThoseWithCash(states);
  for (let op = first; op; op = op.next) {
    if (op.debts !== 0 && (op.debts & ~settled) === 0) continue;
    if (mayLackCash && !op.drawsAhead) {
      keepThoseWithCash(paying);
      mayLackCash = false;
    }
    if (paying.count === 0) break;
    const left = op.plain ? act(op, paying, period) : runQualified(op, period);
    if (left === Left.LittleCash) mayLackCash = true;
    else if (left === Left.NothingOwed && paying.count === states.count) settled |= op.debts;
  }
  return settled;
}

function deferUnpaid(state: State): void {
  for (let terms = deal().notes; terms; terms = terms.next) {
    if (!terms.deferrable) continue;
    const note = part<Note>(state, terms.at);
    if (some(positive(note.due))) defer(note, state.on);
  }
}

function hand(state: State, cash: Amount): void {
  state.cash = where(state.on, most(cash, zero()));
}

/** Pays one date in the lanes that are `on`. */
export function runProgram(program: Program, states: States, period: i32): void {
  const interest = program.interest;
  const count = states.count;
  let settled: u32 = 0;
  for (let at = 0; at < count; at++) {
    const state = states.at(at);
    state.unusedPrincipal = state.principal;
    hand(state, interest ? state.interest : add(state.interest, state.principal));
  }
  if (interest) {
    settled = runList(interest, states, period, settled);
    for (let at = 0; at < count; at++) {
      const state = states.at(at);
      deferUnpaid(state);
      hand(state, state.principal);
    }
  }
  runList(program.principal, states, period, settled);
}

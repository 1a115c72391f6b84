// Runs the lists of steps, as `src/payments/run-list.ts` and `program.ts` do.
import { heldIn, undrawn } from "./accounts";
import { payTwo } from "./actions";
import { endOfCash, firstWithCash } from "./cash";
import { Chain } from "./chain";
import { allDebt, isFailing } from "./coverage";
import { anyHit } from "./events";
import { deferUnpaid, markMissed, repaidBits } from "./notes";
import { after, before, Facility, Payable, part, Reserve, State, Trigger } from "./state";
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

function act(op: Op, first: State, end: State, period: i32): bool {
  return call_indirect<bool>(op.act, op, first, end, period);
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

/** The lanes that a step applies in. */
function lanesOf(state: State, op: Op, period: i32): Mask {
  const when = op.when;
  const exception = op.unless;
  const on = when ? and(state.on, holds(state, when, op, period)) : state.on;
  return exception ? unless(holds(state, exception, op, period), on) : on;
}

/** Hands a step only the cash that its source, share and limits allow. */
function handOver(state: State, op: Op, period: i32): void {
  const on = lanesOf(state, op, period);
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

/**
 * A quick look at whether a step could pay anything in a pair: one of its triggers is hit, its payee is owed
 * something, and it has cash to pay from. Each `at` is zero where that is not to be looked at.
 */
function mayPay(state: State, triggerAt: usize, dueAt: usize, reserveAt: usize, fromCash: bool): bool {
  let lanes = state.on;
  if (triggerAt) lanes = and(lanes, part<Trigger>(state, triggerAt).hit);
  if (dueAt) lanes = and(lanes, positive(part<Payable>(state, dueAt).due));
  if (reserveAt) lanes = and(lanes, positive(heldIn(part<Reserve>(state, reserveAt))));
  return some(fromCash ? and(lanes, positive(state.cash)) : lanes);
}

function runQualified(op: Op, start: State, stop: State, period: i32): void {
  const when = op.when;
  if (when && !isOpen(when, period)) return;
  const triggerAt = when && when.triggers && !when.triggers.next ? when.triggers.at : 0;
  const dueAt = op.dueAt;
  // A step that pays interest defers it even if it has nothing to pay with.
  const reserveAt = dueAt ? op.reserveAt : 0;
  const fromCash = !op.drawsAhead;
  let first = start;
  let end = stop;
  for (; !mayPay(first, triggerAt, dueAt, reserveAt, fromCash); first = after(first)) if (after(first) === end) return;
  while (!mayPay(before(end), triggerAt, dueAt, reserveAt, fromCash)) end = before(end);
  while (first !== end && !some(lanesOf(first, op, period))) first = after(first);
  if (first === end) return;
  while (!some(lanesOf(before(end), op, period))) end = before(end);
  for (let state = first; state !== end; state = after(state)) handOver(state, op, period);
  act(op, first, end, period);
  for (let state = first; state !== end; state = after(state)) takeBack(state, op);
}

/**
 * Runs a chain of steps until no later one could pay anything, dropping pairs at either end as their cash runs out.
 * `settled` has a bit for each of the steps' `debts` that is paid in full in every lane. Later steps pass those over.
 */
function runList(steps: Chain<Op>, start: State, stop: State, period: i32, settledBefore: u32): u32 {
  let settled = settledBefore;
  let first = start;
  let end = stop;
  for (let op = steps; op; op = op.next) {
    const debts = op.debts;
    if (op.repays !== 0 && (op.repays & ~repaidBits) === 0) continue;
    if (debts !== 0 && (debts & ~settled) === 0) continue;
    if (!op.drawsAhead) {
      first = firstWithCash(first, end);
      if (first === end) break;
      end = endOfCash(first, end);
    }
    if (!op.plain) runQualified(op, first, end, period);
    else if (op.dueAt && op.next && op.next.plain && op.next.dueAt && op.next.dueAt !== op.dueAt) {
      const paid = payTwo(first, end, op, op.next);
      if (first === start && end === stop) settled |= paid;
      op = op.next;
    } else if (act(op, first, end, period) && first === start && end === stop) settled |= debts;
  }
  return settled;
}

function deferInterest(first: State, end: State, settled: u32): void {
  for (let terms = deal().notes; terms; terms = terms.next)
    if (terms.deferrable && !(terms.bit & settled)) deferUnpaid(first, end, terms);
}

/** Pays one date in the lanes that are `on`, whose `cash` is that of the first list. */
export function runProgram(program: Program, first: State, end: State, period: i32): void {
  const separate = program.separate;
  let settled = repaidBits;
  if (separate) {
    settled = runList(program.interest, first, end, period, settled);
    deferInterest(first, end, settled);
    for (let state = first; state !== end; state = after(state))
      state.cash = where(state.on, most(state.principal, zero()));
  }
  settled = runList(program.principal, first, end, period, settled);
  if (!separate) deferInterest(first, end, settled);
  for (let terms = deal().notes; terms; terms = terms.next)
    if (!terms.deferrable && !(terms.bit & settled)) markMissed(first, end, terms.at);
}

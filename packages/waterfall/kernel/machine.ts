// The loop over periods, as `src/machine.ts` has it, for a block of pairs at a time.
import { reserveCash, startAccounts } from "./accounts";
import { stopBuying } from "./events";
import { afterPayments, beforePayments } from "./features";
import { accrueFees, startFees } from "./fees";
import { startStrips } from "./interest-only";
import { runProgram } from "./lists";
import { accrueNotes, dropRepaid, isOwing, startNotes } from "./notes";
import { addValues, finishNotes } from "./outcome";
import { advancePool, isExhausted, startPool } from "./pool";
import { Outcomes, Pair } from "./setting";
import { after, before, Note, PAIRS_AT_ONCE, part, State } from "./state";
import { Program } from "./steps";
import { deal } from "./terms";
import {
  Amount,
  add,
  and,
  everywhere,
  excess,
  isZero,
  least,
  Mask,
  most,
  or,
  positive,
  some,
  sub,
  unless,
  where,
  zero,
} from "./vector";

/** A block with this many pairs ends with its setting, so that its lanes stay in order of default. */
const ENOUGH_PAIRS: i32 = 14;

function start(state: State, pair: Pair): void {
  const incentive = deal().incentive;
  state.pair = pair;
  state.setting = pair.setting;
  state.live = pair.lanes === 2 ? everywhere() : i64x2(-1, 0);
  if (incentive) state.hurdle = incentive.invested;
  startPool(state);
  startNotes(state);
  startFees(state);
  startAccounts(state);
  if (deal().hasStrips) startStrips(state);
}

function pairsInBlock(first: Pair): i32 {
  let count = 1;
  for (let pair = first; pair.next && count < PAIRS_AT_ONCE; pair = pair.next) {
    if (count >= ENOUGH_PAIRS && pair.next.setting !== pair.setting) break;
    count++;
  }
  return count;
}

/** Starts the pairs from `firstPair` on, and gives the one after the last. */
function startBlock(first: State, end: State, firstPair: Pair): Pair {
  for (let column: usize = 0, cleared = deal().clearedBytes; column < cleared; column += COLUMN_BYTES)
    for (let state = first; state !== end; state = after(state)) v128.store(changetype<usize>(state) + column, zero());
  let pair = firstPair;
  for (let state = first; state !== end; state = after(state)) {
    start(state, pair);
    pair = pair.next;
  }
  for (let state = end; state !== first; state = before(state))
    before(state).settingEnd = state !== end && state.setting === before(state).setting ? state.settingEnd : state;
  return pair;
}

/** Takes a loss of cash from interest, then principal, then later collections. */
function loseCash(state: State, lost: Amount): void {
  const toLose = add(state.cashToLose, lost);
  const fromInterest = least(state.interest, toLose);
  const fromPrincipal = least(state.principal, sub(toLose, fromInterest));
  state.interest = sub(state.interest, fromInterest);
  state.income = state.interest;
  state.principal = sub(state.principal, fromPrincipal);
  state.cashToLose = excess(sub(toLose, fromInterest), fromPrincipal);
}

/** For pairs that share a setting. */
function collect(first: State, end: State, period: i32): void {
  const cashLost = first.setting.cashLost;
  advancePool(first, end, period);
  if (cashLost) for (let state = first; state !== end; state = after(state)) loseCash(state, cashLost.at(period));
  accrueNotes(first, end, period);
}

function open(first: State, end: State, period: i32): void {
  dropRepaid(first, end);
  if (deal().canStopBuying) for (let state = first; state !== end; state = after(state)) stopBuying(state, period);
  for (let state = first; changetype<usize>(state) < changetype<usize>(end); state = state.settingEnd)
    collect(state, changetype<State>(min(changetype<usize>(state.settingEnd), changetype<usize>(end))), period);
  accrueFees(first, end, period);
  if (deal().hasFeatures) beforePayments(first, end, period);
}

enum Phase {
  Reinvesting = 0,
  Amortising = 1,
  Accelerated = 2,
}

function lanesIn(state: State, phase: Phase): Mask {
  if (phase === Phase.Reinvesting) return and(state.live, state.reinvesting);
  if (phase === Phase.Accelerated) return and(state.live, state.accelerated);
  return unless(or(state.reinvesting, state.accelerated), state.live);
}

/** Lanes in different phases follow different lists. A pair with a lane in each goes through both, one lane at a time. */
function payPhase(start: State, stop: State, phase: Phase, program: Program, period: i32): void {
  let first = start;
  let end = stop;
  for (; !some(lanesIn(first, phase)); first = after(first)) if (after(first) === end) return;
  while (!some(lanesIn(before(end), phase))) end = before(end);
  const separate = program.separate;
  for (let state = first; state !== end; state = after(state)) {
    const on = lanesIn(state, phase);
    const principal = state.principal;
    state.on = on;
    state.unusedPrincipal = principal;
    state.cash = where(on, most(separate ? state.interest : add(state.interest, principal), zero()));
  }
  runProgram(program, first, end, period);
}

function pay(first: State, end: State, period: i32): void {
  const planned = period < deal().reinvestingPeriods;
  if (planned || deal().refinancing) payPhase(first, end, Phase.Reinvesting, deal().whileReinvesting, period);
  if (!planned || deal().canStopBuying || deal().call || deal().refinancing)
    payPhase(first, end, Phase.Amortising, deal().afterReinvestment, period);
  if (deal().eventOfDefault) payPhase(first, end, Phase.Accelerated, deal().accelerated, period);
}

/** Ends the runs that are over, and says whether their outcomes are finite. */
function close(first: State, end: State, period: i32, outcomes: Outcomes): bool {
  const next = deal().numbers.at(period + 1);
  const lastAt = deal().lastAt;
  let finite: bool = true;
  for (let state = first; state !== end; state = after(state)) {
    const live = state.live;
    const exhausted = isExhausted(state.performing, state.pendingFor, next);
    const repaid = unless(positive(part<Note>(state, lastAt).debt), live);
    if (!some(and(live, or(or(state.final, exhausted), repaid)))) continue;
    const goesOn = unless(or(state.final, and(exhausted, isZero(reserveCash(state)))), and(live, isOwing(state)));
    const ends = unless(goesOn, live);
    if (some(ends) && !finishNotes(state, ends, period, outcomes)) finite = false;
    state.live = goesOn;
  }
  return finite;
}

function runBlock(start: State, stop: State, outcomes: Outcomes): bool {
  let first = start;
  let end = stop;
  for (let period = 0; first !== end && period < deal().periods; period++) {
    open(first, end, period);
    pay(first, end, period);
    if (deal().hasFeatures) afterPayments(first, end, period);
    if (outcomes.value) addValues(first, end, period);
    if (!close(first, end, period, outcomes)) return false;
    while (first !== end && !some(first.live)) first = after(first);
    while (first !== end && !some(before(end).live)) end = before(end);
  }
  return true;
}

/** Runs a chain of pairs, with their state from `workspace` on. Says whether every outcome is finite. */
export function run(firstPair: Pair, workspace: usize, outcomes: Outcomes): bool {
  const first = changetype<State>(workspace);
  for (let pair = firstPair; pair; ) {
    const end = part<State>(first, usize(16 * pairsInBlock(pair)));
    pair = startBlock(first, end, pair);
    if (!runBlock(first, end, outcomes)) return false;
  }
  return true;
}

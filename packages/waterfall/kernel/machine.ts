// The loop over periods, as `src/machine.ts` and `src/features/features.ts` have it.
import {
  accrueFacility,
  closeFacility,
  openFacility,
  openReserves,
  reserveCash,
  settleHedges,
  startAccounts,
} from "./accounts";
import { attemptCall, stopBuying, testDefault, testMaturities, testTriggers } from "./events";
import { accrueFees, startFees } from "./fees";
import { accrueStrips, startStrips } from "./interest-only";
import { runProgram } from "./lists";
import { accrueNotes, closeNotes, startNotes } from "./notes";
import { addValues, finishNotes } from "./outcome";
import { advancePool, isExhausted, startPool } from "./pool";
import { attemptPartialCall, attemptRefinancing, matureIfNotMade } from "./refinancing";
import { Outcomes, Pair } from "./setting";
import { PAIRS_AT_ONCE, STATES_BYTES, State, States } from "./state";
import { Program } from "./steps";
import { deal, Refinancing } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  both,
  everywhere,
  excess,
  isZero,
  least,
  mul,
  or,
  Series,
  some,
  sub,
  unless,
  zero,
} from "./vector";

/** The pairs that have a lane still running, and those of them that have one in the phase being paid. */
const running = changetype<States>(memory.data(STATES_BYTES, 4));
const inPhase = changetype<States>(memory.data(STATES_BYTES, 4));

function start(state: State, pair: Pair): void {
  const incentive = deal().incentive;
  memory.fill(changetype<usize>(state), 0, deal().stateBytes);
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

/** Takes a loss of cash from interest, then principal, then later collections. */
function loseCash(state: State, lost: Series, period: i32): void {
  const toLose = add(state.cashToLose, lost.at(period));
  const fromInterest = least(state.interest, toLose);
  const fromPrincipal = least(state.principal, sub(toLose, fromInterest));
  state.interest = sub(state.interest, fromInterest);
  state.principal = sub(state.principal, fromPrincipal);
  state.cashToLose = excess(sub(toLose, fromInterest), fromPrincipal);
}

function collect(state: State, period: i32, now: Amount): void {
  const cashLost = state.setting.cashLost;
  if (deal().canStopBuying) stopBuying(state, period);
  state.reinvesting = above(state.reinvestsFor, now);
  state.ocTests = period >= state.setting.ocTestsFrom;
  advancePool(state, period, now);
  state.interest = state.poolInterest;
  state.principal = state.poolPrincipal;
  state.par = add(mul(state.performing, deal().counted), state.carried);
  if (cashLost) loseCash(state, cashLost, period);
  state.final = unless(state.reinvesting, isExhausted(state, now));
}

function beforePayments(state: State, period: i32): void {
  const incentive = deal().incentive;
  const facility = deal().facility;
  const eventOfDefault = deal().eventOfDefault;
  const call = deal().call;
  const refinancing = deal().refinancing;
  if (deal().hasStrips) accrueStrips(state, period);
  if (refinancing) matureIfNotMade(state, refinancing, period);
  settleHedges(state, period);
  state.income = excess(state.interest, state.seniorDue);
  if (incentive) state.hurdle = mul(state.hurdle, incentive.growth.at(period));
  if (facility) accrueFacility(state, facility, period);
  testTriggers(state, period);
  if (eventOfDefault) testDefault(state, eventOfDefault, period);
  if (call && state.setting.calls) attemptCall(state, call, period);
  if (facility) openFacility(state, facility, period);
  openReserves(state, period);
}

function afterPayments(state: State, period: i32): void {
  const facility = deal().facility;
  const partialCall = deal().partialCall;
  state.principal = zero();
  if (facility) closeFacility(state, facility);
  if (deal().hasMaturities) testMaturities(state, period);
  if (partialCall && state.setting.calls) attemptPartialCall(state, partialCall, period);
  if (state.setting.refinances) attemptRefinancing(state, deal().refinancing as Refinancing, period);
}

enum Phase {
  Reinvesting = 1,
  Amortising = 2,
  Accelerated = 4,
}

function lanesIn(state: State, phase: Phase): v128 {
  if (phase === Phase.Reinvesting) return and(state.live, state.reinvesting);
  if (phase === Phase.Accelerated) return and(state.live, state.accelerated);
  return unless(or(state.reinvesting, state.accelerated), state.live);
}

/** Opens a date in every running pair, and gives the phases that any lane is in. */
function open(period: i32): Phase {
  const now = both(period);
  let reinvesting = zero();
  let amortising = zero();
  let accelerated = zero();
  for (let at = 0, count = running.count; at < count; at++) {
    const state = running.at(at);
    collect(state, period, now);
    accrueFees(state, period);
    accrueNotes(state, period);
    if (deal().hasFeatures) beforePayments(state, period);
    else state.income = excess(state.interest, state.seniorDue);
    reinvesting = or(reinvesting, lanesIn(state, Phase.Reinvesting));
    amortising = or(amortising, lanesIn(state, Phase.Amortising));
    accelerated = or(accelerated, lanesIn(state, Phase.Accelerated));
  }
  return (
    (some(reinvesting) ? Phase.Reinvesting : 0) |
    (some(amortising) ? Phase.Amortising : 0) |
    (some(accelerated) ? Phase.Accelerated : 0)
  );
}

/** Lanes in different phases follow different lists. A pair with a lane in each goes through both, one lane at a time. */
function pay(phase: Phase, program: Program, period: i32): void {
  let kept = 0;
  for (let at = 0, count = running.count; at < count; at++) {
    const state = running.at(at);
    const on = lanesIn(state, phase);
    state.on = on;
    inPhase.put(kept, state);
    kept += i32(some(on));
  }
  inPhase.count = kept;
  runProgram(program, inPhase, period);
}

/** Closes a date, and drops the pairs whose runs have ended. Says whether their outcomes are finite. */
function close(period: i32, outcomes: Outcomes): bool {
  const now = both(period);
  let finite: bool = true;
  let kept = 0;
  for (let at = 0, count = running.count; at < count; at++) {
    const state = running.at(at);
    const owing = closeNotes(state);
    if (deal().hasFeatures) afterPayments(state, period);
    if (outcomes.value) addValues(state, period);
    let spent = isExhausted(state, now);
    if (some(spent)) spent = and(spent, isZero(reserveCash(state)));
    const goesOn = unless(or(state.final, spent), owing);
    const ends = unless(goesOn, state.live);
    if (some(ends) && !finishNotes(state, ends, period, outcomes)) finite = false;
    state.live = goesOn;
    running.put(kept, state);
    kept += i32(some(goesOn));
  }
  running.count = kept;
  return finite;
}

/** Runs a chain of pairs, with their state in `workspace`. Says whether every outcome is finite. */
export function run(first: Pair, workspace: usize, outcomes: Outcomes): bool {
  let pair = first;
  while (pair) {
    let count = 0;
    for (; pair && count < PAIRS_AT_ONCE; pair = pair.next) {
      const state = changetype<State>(workspace + usize(count) * deal().stateBytes);
      start(state, pair);
      running.put(count++, state);
    }
    running.count = count;
    for (let period = 0; running.count > 0 && period < deal().periods; period++) {
      const phases = open(period);
      if (phases & Phase.Reinvesting) pay(Phase.Reinvesting, deal().whileReinvesting, period);
      if (phases & Phase.Amortising) pay(Phase.Amortising, deal().afterReinvestment, period);
      if (phases & Phase.Accelerated) pay(Phase.Accelerated, deal().accelerated, period);
      if (!close(period, outcomes)) return false;
    }
  }
  return true;
}

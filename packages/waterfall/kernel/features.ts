// All that happens around the payments, as `src/features/features.ts` has it.
import { accrueFacility, closeFacility, openFacility, openReserve, settleHedge } from "./accounts";
import { attemptCall, testDefault, testMaturities, testTrigger } from "./events";
import { accrueStrips } from "./interest-only";
import { attemptPartialCall, attemptRefinancing, matureIfNotMade } from "./refinancing";
import { after, State } from "./state";
import { deal } from "./terms";
import { mul, zero } from "./vector";

export function beforePayments(first: State, end: State, period: i32): void {
  const incentive = deal().incentive;
  const facility = deal().facility;
  const eventOfDefault = deal().eventOfDefault;
  const call = deal().call;
  const refinancing = deal().refinancing;
  if (deal().hasStrips) for (let state = first; state !== end; state = after(state)) accrueStrips(state, period);
  if (refinancing && period === refinancing.matures)
    for (let state = first; state !== end; state = after(state)) matureIfNotMade(state, period);
  for (let hedge = deal().hedges; hedge; hedge = hedge.next) settleHedge(first, end, hedge, period);
  if (incentive)
    for (let state = first; state !== end; state = after(state))
      state.hurdle = mul(state.hurdle, incentive.growth.at(period));
  if (facility) for (let state = first; state !== end; state = after(state)) accrueFacility(state, facility, period);
  for (let trigger = deal().triggers; trigger; trigger = trigger.next) testTrigger(first, end, trigger, period);
  if (eventOfDefault) testDefault(first, end, eventOfDefault, period);
  if (call && period >= call.starts)
    for (let state = first; state !== end; state = after(state))
      if (state.setting.calls) attemptCall(state, call, period);
  if (facility) for (let state = first; state !== end; state = after(state)) openFacility(state, facility, period);
  for (let reserve = deal().reserves; reserve; reserve = reserve.next) openReserve(first, end, reserve, period);
}

export function afterPayments(first: State, end: State, period: i32): void {
  const facility = deal().facility;
  const partialCall = deal().partialCall;
  const refinancing = deal().refinancing;
  if (facility) for (let state = first; state !== end; state = after(state)) closeFacility(state, facility);
  if (deal().hasMaturities) for (let state = first; state !== end; state = after(state)) testMaturities(state, period);
  if (!partialCall && !refinancing) return;
  for (let state = first; state !== end; state = after(state)) {
    state.principal = zero();
    if (partialCall && state.setting.calls) attemptPartialCall(state, partialCall, period);
    if (refinancing && state.setting.refinances) attemptRefinancing(state, refinancing, period);
  }
}

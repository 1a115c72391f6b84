// Reserves, the liquidity facility and hedges, as `src/features/accounts.ts` has them.
import { allDebt } from "./coverage";
import { parLoss } from "./pool";
import { after, Facility, Note, Payable, part, Reserve, State } from "./state";
import { deal, FacilityTerms, HedgeTerms, ReserveTerms } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  choose,
  equal,
  everywhere,
  excess,
  isZero,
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

export function startAccounts(state: State): void {
  const facility = deal().facility;
  if (facility) part<Facility>(state, facility.at).due = facility.drawn;
  for (let terms = deal().reserves; terms; terms = terms.next) part<Reserve>(state, terms.at).target = terms.balance;
}

export function heldIn(reserve: Reserve): Amount {
  return excess(reserve.target, reserve.due);
}

export function reserveCash(state: State): Amount {
  let cash = zero();
  for (let terms = deal().reserves; terms; terms = terms.next) cash = add(cash, heldIn(part<Reserve>(state, terms.at)));
  return cash;
}

/** Sets a reserve's target for the date, and releases what is held above it. */
export function openReserve(first: State, end: State, terms: ReserveTerms, period: i32): void {
  const at = terms.at;
  const lastAt = deal().lastAt;
  // A fixed target is set on the first date, and stands until the reserve is released.
  const stands = period > 0 && period !== terms.releasedFrom && !some(positive(terms.targetShare));
  const kept = period < terms.releasedFrom ? everywhere() : zero();
  const toPrincipal = terms.releasesToPrincipal ? everywhere() : zero();
  for (let state = first; state !== end; state = after(state)) {
    const reserve = part<Reserve>(state, at);
    const windsUp = or(state.final, state.accelerated);
    const before = reserve.target;
    if (stands && !some(and(positive(before), or(windsUp, isZero(part<Note>(state, lastAt).debt))))) continue;
    const debt = allDebt(state);
    const balance = heldIn(reserve);
    const target = where(unless(or(windsUp, isZero(debt)), kept), most(terms.target, mul(terms.targetShare, debt)));
    reserve.target = target;
    reserve.due = choose(equal(target, before), reserve.due, excess(target, balance));
    if (!some(above(balance, target))) continue;
    const released = excess(balance, target);
    state.principal = add(state.principal, where(or(windsUp, toPrincipal), released));
    state.interest = add(state.interest, unless(or(windsUp, toPrincipal), released));
  }
}

/** Nothing can be drawn once there is no later date to repay it on. */
export function undrawn(state: State, terms: FacilityTerms, repaidToday: Amount, period: i32): Amount {
  if (period > terms.lastDraw) return zero();
  const facility = part<Facility>(state, terms.at);
  const room = excess(sub(terms.limit, excess(facility.due, repaidToday)), facility.drawnToday);
  return unless(or(state.final, state.accelerated), room);
}

export function accrueFacility(state: State, terms: FacilityTerms, period: i32): void {
  const facility = part<Facility>(state, terms.at);
  const interest = mul(facility.due, add(most(state.setting.rates.at(period), zero()), terms.spread));
  const fee = mul(excess(terms.limit, facility.due), terms.feeRates.at(period));
  facility.drawnToday = zero();
  facility.due = add(facility.due, add(mul(interest, deal().actual360.at(period)), fee));
}

/** Makes the draws that do not wait for a shortfall. */
export function openFacility(state: State, terms: FacilityTerms, period: i32): void {
  const facility = part<Facility>(state, terms.at);
  if (terms.drawsOnInterest) {
    facility.drawnToday = least(mul(terms.share, state.poolInterest), undrawn(state, terms, state.interest, period));
    state.interest = add(state.interest, facility.drawnToday);
  } else if (terms.drawsOnParLoss) {
    const amount = least(mul(terms.share, parLoss(state, period)), undrawn(state, terms, zero(), period));
    facility.drawnToday = where(state.reinvesting, amount);
    state.principal = add(state.principal, facility.drawnToday);
  }
}

export function closeFacility(state: State, terms: FacilityTerms): void {
  const facility = part<Facility>(state, terms.at);
  facility.due = add(facility.due, facility.drawnToday);
}

/** A hedge is settled net. Receipts are interest proceeds; payments are senior, and wait for their step. */
export function settleHedge(first: State, end: State, terms: HedgeTerms, period: i32): void {
  const at = terms.at;
  const row = terms.gainRow;
  for (let state = first; state !== end; state = after(state)) {
    const hedge = part<Payable>(state, at);
    const net = sub(state.setting.rates.row(row).at(period), hedge.due);
    state.interest = add(state.interest, most(net, zero()));
    state.income = add(state.income, net);
    hedge.due = excess(zero(), net);
  }
}

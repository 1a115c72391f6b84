// Reserves, the liquidity facility and hedges, as `src/features/accounts.ts` has them.
import { allDebt } from "./coverage";
import { parLoss } from "./pool";
import { Facility, Payable, part, Reserve, State } from "./state";
import { deal, FacilityTerms } from "./terms";
import { Amount, add, excess, isZero, least, most, mul, or, positive, some, sub, unless, where, zero } from "./vector";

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

/** Sets each reserve's target for the date, and releases what is held above it. */
export function openReserves(state: State, period: i32): void {
  if (!deal().reserves) return;
  const debt = allDebt(state);
  const windsUp = or(state.final, state.accelerated);
  for (let terms = deal().reserves; terms; terms = terms.next) {
    const reserve = part<Reserve>(state, terms.at);
    const balance = heldIn(reserve);
    const target =
      period >= terms.releasedFrom
        ? zero()
        : unless(or(windsUp, isZero(debt)), most(terms.target, mul(terms.targetShare, debt)));
    reserve.target = target;
    reserve.due = excess(target, balance);
    const released = excess(balance, target);
    if (!some(positive(released))) continue;
    const toPrincipal = terms.releasesToPrincipal ? released : where(windsUp, released);
    state.principal = add(state.principal, toPrincipal);
    state.interest = add(state.interest, sub(released, toPrincipal));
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

/** Each hedge is settled net. Receipts are interest proceeds; payments are senior, and wait for their step. */
export function settleHedges(state: State, period: i32): void {
  for (let terms = deal().hedges; terms; terms = terms.next) {
    const hedge = part<Payable>(state, terms.at);
    const gain = state.setting.rates.row(terms.gainRow).at(period);
    state.interest = add(state.interest, excess(gain, hedge.due));
    hedge.due = excess(hedge.due, gain);
    state.seniorDue = add(state.seniorDue, hedge.due);
  }
}

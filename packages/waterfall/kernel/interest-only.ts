// A class that earns its coupon on a notional, as `src/features/interest-only.ts` has it.
import { debtOf } from "./coverage";
import { growthOf, rateOf } from "./notes";
import { Note, part, State, Strip } from "./state";
import { deal, HALF_CENT, NoteTerms, StripTerms } from "./terms";
import { Amount, add, atLeast, both, div, mul, or, positive, sub, where, zero } from "./vector";

export function startStrips(state: State): void {
  for (let terms = deal().notes; terms; terms = terms.next) {
    const strip = terms.strip;
    if (strip) part<Strip>(state, strip.at).promised = terms.claim;
  }
}

function notionalIn(state: State, terms: StripTerms, period: i32): Amount {
  const stated = terms.stated;
  if (period > terms.lastPeriod) return zero();
  if (stated) return stated.at(period);
  let balance = zero();
  for (let member = terms.follows; member; member = member.next) {
    const note = part<Note>(state, member.at);
    balance = add(balance, sub(note.debt, note.deferred));
  }
  return balance;
}

export function accrueStrips(state: State, period: i32): void {
  const outstanding = positive(debtOf(state, deal().withPrincipal));
  for (let terms = deal().notes; terms; terms = terms.next) {
    const stripTerms = terms.strip;
    if (!stripTerms) continue;
    const note = part<Note>(state, terms.at);
    const strip = part<Strip>(state, stripTerms.at);
    note.notional = where(outstanding, notionalIn(state, stripTerms, period));
    const coupon = mul(note.notional, note.rate);
    note.due = add(note.due, coupon);
    // Deferred, the coupon would be debt with a coupon of its own.
    for (let below = terms; below; below = below.next) {
      const bounded = part<Note>(state, below.at);
      bounded.mostDebt = add(bounded.mostDebt, coupon);
      bounded.mostCoupon = add(bounded.mostCoupon, add(coupon, mul(coupon, note.rate)));
    }
    strip.promised = add(strip.promised, div(coupon, growthOf(state, terms, period)));
    strip.coupons = add(strip.coupons, coupon);
    strip.couponsTimesYears = add(strip.couponsTimesYears, mul(coupon, deal().times.at(period)));
  }
}

/** The present value of the coupons that are lost because the pool has run out with the notes unpaid. */
export function laterCoupons(state: State, terms: NoteTerms, strip: StripTerms, lastPeriod: i32): Amount {
  let unpaid = zero();
  for (let member = strip.follows; member; member = member.next)
    unpaid = or(unpaid, atLeast(part<Note>(state, member.at).debt, both(HALF_CENT)));
  let later = zero();
  for (let period = lastPeriod + 1; period <= strip.lastPeriod; period++) {
    const coupon = mul(notionalIn(state, strip, period), rateOf(state, terms, period));
    later = add(later, div(coupon, growthOf(state, terms, period)));
  }
  return where(unpaid, later);
}

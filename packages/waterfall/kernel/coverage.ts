// The OC and IC tests, as `src/payments/coverage.ts` has them.
import { Chain } from "./chain";
import { Note, part, State } from "./state";
import { deal, Member, Rank, ShortDatedTest } from "./terms";
import {
  Amount,
  above,
  add,
  both,
  choose,
  div,
  excess,
  least,
  Mask,
  most,
  mul,
  or,
  positive,
  some,
  sub,
  where,
  zero,
} from "./vector";

/** The numerator of every OC test. */
export function collateral(state: State, spendsPrincipal: bool): Amount {
  return add(state.par, spendsPrincipal ? least(add(state.cash, state.withheld), state.principal) : state.principal);
}

export function debtOf(state: State, notes: Chain<Member>): Amount {
  let debt = zero();
  for (let member = notes; member; member = member.next) debt = add(debt, part<Note>(state, member.at).debt);
  return debt;
}

/** The debt of every note, tested or not. */
export function allDebt(state: State): Amount {
  let debt = zero();
  for (let terms = deal().notes; terms; terms = terms.next) debt = add(debt, part<Note>(state, terms.at).debt);
  return debt;
}

/** One period's coupon on the debt that is left, without arrears. */
export function couponOf(state: State, notes: Chain<Member>): Amount {
  let coupon = zero();
  for (let member = notes; member; member = member.next) {
    const note = part<Note>(state, member.at);
    coupon = add(coupon, mul(note.debt, note.rate));
  }
  return coupon;
}

/** The part of a rank's IC coupon that no cure lowers: that of any Class X, and that on any notional. */
export function untestedCoupon(state: State, rank: Rank): Amount {
  let coupon = zero();
  for (let member = rank.untested; member; member = member.next) {
    const note = part<Note>(state, member.at);
    coupon = add(coupon, mul(member.interestOnly ? note.notional : note.debt, note.rate));
  }
  return coupon;
}

/** A cure leaves a ratio exactly on its trigger, where rounding must not decide whether it passes. */
const ROUNDING: f64 = 1e-12;

export function fallsShort(cover: Amount, owed: Amount, trigger: Amount): Mask {
  return above(mul(mul(owed, trigger), both(1 - ROUNDING)), cover);
}

export function ocTestsApply(state: State, period: i32): bool {
  return period >= state.setting.ocTestsFrom;
}

/** The part of `cover` that is cash, or is performing par due in time. */
export function shortDatedCover(state: State, test: ShortDatedTest, cover: Amount, period: i32): Amount {
  return add(sub(cover, state.par), mul(sub(state.par, state.carried), test.dueInTime.at(period)));
}

export function isFailing(state: State, rank: Rank, spendsPrincipal: bool, period: i32): Mask {
  const coupon = add(couponOf(state, rank.tested), untestedCoupon(state, rank));
  let fails = fallsShort(most(state.income, zero()), coupon, rank.ic);
  if (!ocTestsApply(state, period)) return fails;
  const cover = collateral(state, spendsPrincipal);
  const debt = debtOf(state, rank.tested);
  for (let test = rank.shortDated; test; test = test.next)
    if (period < test.until)
      fails = or(fails, fallsShort(shortDatedCover(state, test, cover, period), debt, test.trigger));
  return or(fails, fallsShort(cover, debt, rank.oc));
}

/** The redemption that cures an OC test. Paying it out of principal proceeds lowers collateral too. */
export function ocCure(state: State, oc: Amount, debt: Amount, cover: Amount, spendsPrincipal: bool): Amount {
  const fromInterestAlone = excess(debt, div(cover, oc));
  if (!spendsPrincipal) return fromInterestAlone;
  const one = both(1);
  const interest = excess(add(state.cash, state.withheld), state.principal);
  const fromBoth = some(above(oc, one))
    ? least(debt, add(interest, div(sub(mul(oc, sub(debt, interest)), cover), sub(oc, one))))
    : where(fallsShort(cover, debt, oc), debt);
  return choose(above(fromInterestAlone, interest), most(fromBoth, zero()), fromInterestAlone);
}

/** The redemption, in rank order, that brings the coupon down to income over the trigger. */
export function icCure(state: State, rank: Rank, allCoupon: Amount): Amount {
  let over = sub(allCoupon, div(most(state.income, zero()), rank.ic));
  let cure = zero();
  for (let senior = deal().ranks; senior && some(positive(over)); senior = senior.next) {
    const debt = debtOf(state, senior.cured);
    const coupon = couponOf(state, senior.cured);
    cure = add(cure, where(positive(over), choose(above(coupon, over), div(mul(debt, over), coupon), debt)));
    over = sub(over, coupon);
    if (senior === rank) break;
  }
  return cure;
}

// The OC and IC tests. A rank is known by its last note, and its tests cover every note down to that one.
import type { Note } from "./note.js";
import type { ShortDatedTest } from "./short-dated.js";
import type { State } from "./state.js";

/** The debt that an OC test counts, down to a note or, for null, in all. */
export function debtThrough(state: State, last: Note | null): number {
  let debt = 0;
  for (let note = state.first; note !== null; note = note.next) {
    if (note.tested) debt += note.debt;
    if (note === last) break;
  }
  return debt;
}

/** One period's coupon on the debt that is left and on any notional, without arrears. */
export function couponThrough(state: State, last: Note): number {
  let coupon = 0;
  for (let note = state.first; note !== null; note = note.next) {
    coupon += (note.debt + note.notional) * note.rate;
    if (note === last) break;
  }
  return coupon;
}

/** A cure leaves a ratio exactly on its trigger, where rounding must not decide whether it passes. */
const ROUNDING = 1e-12;

export function fallsShort(cover: number, owed: number, trigger: number): boolean {
  return cover < owed * trigger * (1 - ROUNDING);
}

/** The numerator of a short-dated test: cash, and the performing par that is due in time. */
export function shortDatedCover(state: State, { dueInTime }: ShortDatedTest): number {
  return state.collateral() - state.par + (state.par - state.assets.carried) * (dueInTime[state.period] as number);
}

function failsOc(state: State, rank: Note): boolean {
  const debt = debtThrough(state, rank);
  const fails = (test: ShortDatedTest): boolean =>
    state.period < test.until && fallsShort(shortDatedCover(state, test), debt, test.trigger);
  return fallsShort(state.collateral(), debt, rank.oc) || rank.shortDated.some(fails);
}

export function isFailing(state: State, rank: Note): boolean {
  return (state.ocTests && failsOc(state, rank)) || fallsShort(state.income, couponThrough(state, rank), rank.ic);
}

/** The redemption that cures all of a rank's OC tests. */
export function ocCure(state: State, rank: Note): number {
  if (!state.ocTests) return 0;
  let cure = rank.oc === 0 ? 0 : cureOf(state, debtThrough(state, rank), state.collateral(), rank.oc);
  for (const test of rank.shortDated) {
    if (state.period >= test.until) continue;
    cure = Math.max(cure, cureOf(state, debtThrough(state, rank), shortDatedCover(state, test), test.trigger));
  }
  return cure;
}

/** Paying a cure out of principal proceeds lowers collateral too. */
function cureOf(state: State, debt: number, collateral: number, trigger: number): number {
  const fromInterestAlone = debt - collateral / trigger;
  if (fromInterestAlone <= 0) return 0;
  if (!state.spendsPrincipal) return fromInterestAlone;
  const interest = Math.max(0, state.cash + state.withheld - state.principal);
  if (fromInterestAlone <= interest) return fromInterestAlone;
  if (trigger <= 1) return fallsShort(collateral, debt, trigger) ? debt : 0;
  return Math.min(debt, interest + (trigger * (debt - interest) - collateral) / (trigger - 1));
}

/** The redemption, in rank order, that brings the coupon down to income over the trigger. */
export function icCure(state: State, rank: Note): number {
  if (rank.ic === 0) return 0;
  let excess = couponThrough(state, rank) - state.income / rank.ic;
  let cure = 0;
  let debt = 0;
  let coupon = 0;
  for (let note = state.first; note !== null && excess > 0; note = note.next) {
    if (note.tested) {
      debt += note.debt;
      coupon += note.debt * note.rate;
    }
    if (note.cured === null) continue;
    cure += coupon > excess ? (debt * excess) / coupon : debt;
    excess -= coupon;
    debt = 0;
    coupon = 0;
    if (note === rank) break;
  }
  return cure;
}

// A partial call and a refinancing, as `src/features/refinancing.ts` has them. Both follow a date's payments.
import { allDebt, isFailing } from "./coverage";
import { goingConcern, windUp } from "./events";
import { repay } from "./notes";
import { buy, reinvestFor, sellPart } from "./pool";
import { Note, Payable, part, State } from "./state";
import { deal, HALF_CENT, PartialCall, Refinanced, Refinancing } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  atLeast,
  both,
  choose,
  div,
  excess,
  Mask,
  mul,
  or,
  positive,
  some,
  sub,
  unless,
  where,
  zero,
} from "./vector";

/** The lanes in which every test passes, no interest is owed, and there are more loans than the `par` to be sold. */
function isAllowed(state: State, par: Amount, period: i32): Mask {
  let unsound = zero();
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    unsound = or(unsound, atLeast(add(note.due, note.deferred), both(HALF_CENT)));
  }
  for (let rank = deal().ranks; rank; rank = rank.next) unsound = or(unsound, isFailing(state, rank, false, period));
  return unless(unsound, or(atLeast(zero(), par), above(state.performing, par)));
}

export function attemptPartialCall(state: State, terms: PartialCall, period: i32): void {
  const open = unless(state.partlyCalled, goingConcern(state));
  if (period < terms.starts || !some(open)) return;
  let called = zero();
  for (let member = terms.notes; member; member = member.next)
    called = add(called, mul(part<Note>(state, member.at).debt, terms.share));
  const par = div(called, terms.price);
  const lanes = and(and(open, positive(par)), isAllowed(state, par, period));
  if (!some(lanes)) return;
  state.partlyCalled = or(state.partlyCalled, lanes);
  sellPart(state, where(lanes, par));
  for (let member = terms.notes; member; member = member.next) {
    const note = part<Note>(state, member.at);
    repay(note, where(lanes, mul(note.debt, terms.share)), deal().times.at(period));
  }
}

export function matureIfNotMade(state: State, period: i32): void {
  windUp(state, unless(or(state.refinanced, state.final), state.live), zero(), true, period);
}

function changeIn(state: State, refinanced: Refinanced): Amount {
  return refinanced.resized ? sub(refinanced.balance, part<Note>(state, refinanced.note.at).debt) : zero();
}

/** The lanes in which some note has debt, and a refinanced class is outstanding or is to be issued anew. */
function isWanted(state: State, terms: Refinancing): Mask {
  let wanted = zero();
  for (let refinanced = terms.classes; refinanced; refinanced = refinanced.next) {
    const note = part<Note>(state, refinanced.note.at);
    wanted = or(wanted, or(positive(add(note.debt, note.notional)), positive(changeIn(state, refinanced))));
  }
  return and(wanted, positive(allDebt(state)));
}

function refinance(state: State, refinanced: Refinanced, lanes: Mask, period: i32): void {
  const terms = refinanced.note;
  const note = part<Note>(state, terms.at);
  const rates = state.setting.rates;
  if (terms.newGrowthRow) {
    const regrowth = div(rates.row(terms.growthRow).at(period), rates.row(terms.newGrowthRow).at(period));
    note.regrowth = choose(lanes, regrowth, note.regrowth);
  }
  const change = where(lanes, changeIn(state, refinanced));
  const enlarged = positive(change);
  repay(note, excess(zero(), change), deal().times.at(period));
  note.repaidBefore = choose(enlarged, note.repaid, note.repaidBefore);
  note.timesYearsBefore = choose(enlarged, note.repaidTimesYears, note.timesYearsBefore);
  note.held = choose(enlarged, div(note.debt, add(note.debt, change)), note.held);
  note.debt = add(note.debt, where(enlarged, change));
}

export function attemptRefinancing(state: State, terms: Refinancing, period: i32): void {
  const open = unless(state.refinanced, goingConcern(state));
  if (period < terms.starts || (period > terms.starts && terms.onOneDate) || !some(open)) return;
  let raised = zero();
  for (let refinanced = terms.classes; refinanced; refinanced = refinanced.next)
    raised = add(raised, changeIn(state, refinanced));
  const lanes = and(and(open, isWanted(state, terms)), isAllowed(state, sub(zero(), raised), period));
  if (!some(lanes)) return;
  const expenses = part<Payable>(state, terms.expensesAt);
  state.refinanced = or(state.refinanced, lanes);
  expenses.due = add(expenses.due, where(lanes, terms.cost));
  for (let refinanced = terms.classes; refinanced; refinanced = refinanced.next)
    refinance(state, refinanced, lanes, period);
  sellPart(state, where(lanes, excess(zero(), raised)));
  const proceeds = where(and(lanes, positive(raised)), raised);
  if (terms.buysCollateral) buy(state, proceeds, both(1), period);
  else state.hurdle = excess(state.hurdle, proceeds);
  if (terms.reinvestingPeriods > deal().reinvestingPeriods) reinvestFor(state, lanes, terms.reinvestingPeriods);
}

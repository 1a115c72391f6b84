import { Note, part, State } from "./state";
import { deal, HALF_CENT, NoteTerms } from "./terms";
import {
  Amount,
  add,
  atLeast,
  both,
  choose,
  excess,
  least,
  Mask,
  mul,
  or,
  positive,
  some,
  unless,
  where,
  zero,
} from "./vector";

export function startNotes(state: State): void {
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    note.debt = terms.debt;
    note.deferred = terms.deferred;
    note.due = terms.due;
    note.owed = terms.claim;
    note.held = both(1);
  }
}

/** A period's coupon times its accrual. */
export function rateOf(state: State, terms: NoteTerms, period: i32): Amount {
  const rates = state.setting.rates;
  const rate = rates.row(terms.rateRow).at(period);
  return terms.newRateRow ? choose(state.refinanced, rates.row(terms.newRateRow).at(period), rate) : rate;
}

/** What one unit has grown to at the note's coupon. */
export function growthOf(state: State, terms: NoteTerms, period: i32): Amount {
  const rates = state.setting.rates;
  const growth = rates.row(terms.growthRow).at(period);
  if (!terms.newGrowthRow) return growth;
  const regrowth = part<Note>(state, terms.at).regrowth;
  return choose(state.refinanced, mul(rates.row(terms.newGrowthRow).at(period), regrowth), growth);
}

export function accrueNotes(state: State, period: i32): void {
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    const rate = rateOf(state, terms, period);
    note.rate = rate;
    note.due = add(note.due, mul(add(note.debt, note.due), rate));
    note.late = zero();
  }
}

/** Adds the interest that a deferrable note has not been paid to its debt. */
export function defer(note: Note, lanes: Mask): void {
  const due = where(lanes, note.due);
  note.debt = add(note.debt, due);
  note.deferred = add(note.deferred, due);
  note.late = add(note.late, due);
  note.due = unless(lanes, note.due);
}

/** Lowers the debt, deferred interest first. */
export function repay(note: Note, amount: Amount, time: Amount): void {
  const debt = excess(note.debt, amount);
  const principal = excess(amount, note.deferred);
  note.debt = debt;
  note.deferred = least(debt, excess(note.deferred, amount));
  note.repaid = add(note.repaid, principal);
  note.repaidTimesYears = add(note.repaidTimesYears, mul(principal, time));
}

/** Ends a date, and says in which lanes any note is still owed anything. */
export function closeNotes(state: State): Mask {
  let owed = zero();
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    const due = note.due;
    owed = or(owed, or(note.debt, due));
    if (!some(positive(due))) continue;
    if (terms.deferrable) defer(note, positive(due));
    else note.missedInterest = or(note.missedInterest, atLeast(due, both(HALF_CENT)));
  }
  return unless(i64x2.eq(owed, zero()), state.live);
}

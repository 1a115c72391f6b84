import { Chain } from "./chain";
import { after, Note, part, State } from "./state";
import { deal, HALF_CENT, NoteTerms } from "./terms";
import {
  Amount,
  add,
  and,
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

/** The notes below those that every lane of the running block has repaid, and the bits of those that it has. */
let outstanding: Chain<NoteTerms> = changetype<NoteTerms>(0);
export let repaidBits: u32 = 0;

export function startNotes(state: State): void {
  outstanding = deal().notes;
  repaidBits = 0;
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

/** `senior` is the note above, whose bounds this one adds to. */
function accrueAt(note: Note, senior: Note, rate: Amount, tested: bool): void {
  const debt = note.debt;
  const arrears = note.due;
  const due = add(arrears, mul(add(debt, arrears), rate));
  const owed = add(debt, due);
  note.rate = rate;
  note.due = due;
  note.mostDebt = tested ? add(senior.mostDebt, owed) : senior.mostDebt;
  note.mostCoupon = add(senior.mostCoupon, mul(owed, rate));
}

function accrue(first: State, end: State, terms: NoteTerms, aboveAt: usize, period: i32): void {
  const at = terms.at;
  const tested = terms.tested;
  if (tested && !terms.newRateRow) {
    const rate = first.setting.rates.row(terms.rateRow).at(period);
    for (let state = first; state !== end; state = after(state))
      accrueAt(part<Note>(state, at), part<Note>(state, aboveAt), rate, true);
    return;
  }
  for (let state = first; state !== end; state = after(state))
    accrueAt(part<Note>(state, at), part<Note>(state, aboveAt), rateOf(state, terms, period), tested);
}

/** Leaves senior notes out of later dates once they are repaid. A refinancing could bring them back. */
export function dropRepaid(first: State, end: State): void {
  for (; outstanding && !outstanding.strip && !deal().refinancing; outstanding = outstanding.next) {
    const at = outstanding.at;
    for (let state = first; state !== end; state = after(state)) {
      const note = part<Note>(state, at);
      if (some(and(state.live, positive(add(note.debt, note.due))))) return;
    }
    for (let state = first; state !== end; state = after(state)) {
      part<Note>(state, at).mostDebt = zero();
      part<Note>(state, at).mostCoupon = zero();
    }
    repaidBits |= outstanding.bit;
  }
}

/** For pairs that share a setting. */
export function accrueNotes(first: State, end: State, period: i32): void {
  let aboveAt = deal().noneAt;
  for (let terms = outstanding; terms; terms = terms.next) {
    accrue(first, end, terms, aboveAt, period);
    if (terms.paidLate)
      for (let state = first; state !== end; state = after(state)) part<Note>(state, terms.at).late = zero();
    aboveAt = terms.at;
  }
}

/** Lowers the debt, deferred interest first. */
export function repay(note: Note, amount: Amount, time: Amount): void {
  const deferred = note.deferred;
  const debt = excess(note.debt, amount);
  const principal = excess(amount, deferred);
  note.debt = debt;
  note.deferred = least(debt, excess(deferred, amount));
  note.repaid = add(note.repaid, principal);
  note.repaidTimesYears = add(note.repaidTimesYears, mul(principal, time));
}

/** Adds the interest that a deferrable note has not been paid to its debt. */
export function defer(note: Note, lanes: Mask, keepsLate: bool): void {
  const unpaid = note.due;
  const due = where(lanes, unpaid);
  note.debt = add(note.debt, due);
  note.deferred = add(note.deferred, due);
  note.due = unless(lanes, unpaid);
  if (keepsLate) note.late = add(note.late, due);
}

/** The first pair in which a note has any interest unpaid. */
function firstUnpaid(first: State, end: State, at: usize): State {
  for (let state = first; state !== end; state = after(state))
    if (some(positive(part<Note>(state, at).due))) return state;
  return end;
}

export function deferUnpaid(first: State, end: State, terms: NoteTerms): void {
  const at = terms.at;
  const paidLate = terms.paidLate;
  for (let state = firstUnpaid(first, end, at); state !== end; state = after(state))
    defer(part<Note>(state, at), state.on, paidLate);
}

export function markMissed(first: State, end: State, at: usize): void {
  const halfCent = both(HALF_CENT);
  for (let state = first; state !== end; state = after(state)) {
    const note = part<Note>(state, at);
    note.missedInterest = or(note.missedInterest, and(state.on, atLeast(note.due, halfCent)));
  }
}

/** The lanes in which any note is still owed anything. */
export function isOwing(state: State): Mask {
  let owed = zero();
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    owed = add(owed, add(note.debt, note.due));
  }
  return positive(owed);
}

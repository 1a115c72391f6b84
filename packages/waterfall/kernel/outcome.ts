// What is read off a run.
import { laterCoupons } from "./interest-only";
import { growthOf } from "./notes";
import { Outcomes } from "./setting";
import { after, Note, part, State, Strip } from "./state";
import { deal, HALF_CENT } from "./terms";
import {
  Amount,
  above,
  add,
  and,
  both,
  choose,
  div,
  holdsIn,
  least,
  Mask,
  mul,
  or,
  positive,
  sub,
  unless,
  valueIn,
  where,
  zero,
} from "./vector";

/** Reads each note's cash off the fall in what it is owed, as `src/receipts.ts` does, and discounts it at the index. */
export function addValues(first: State, end: State, period: i32): void {
  const row = deal().discountRow;
  for (let terms = deal().notes; terms; terms = terms.next) {
    const at = terms.at;
    for (let state = first; state !== end; state = after(state)) {
      const note = part<Note>(state, at);
      const owed = note.owed;
      const left = mul(add(note.debt, note.due), note.held);
      const paid = sub(add(owed, mul(add(owed, note.notional), note.rate)), left);
      note.value = add(note.value, mul(paid, state.setting.rates.row(row).at(period)));
      note.owed = left;
    }
  }
}

function lifeOf(note: Note): Amount {
  const unpaid = deal().times.at(deal().periods - 1);
  const life = choose(positive(note.repaid), div(note.repaidTimesYears, note.repaid), unpaid);
  // The holders at `asOf` share an enlarged class with its new ones.
  const theirs = add(note.repaidBefore, mul(sub(note.repaid, note.repaidBefore), note.held));
  const timesYears = add(note.timesYearsBefore, mul(sub(note.repaidTimesYears, note.timesYearsBefore), note.held));
  return choose(positive(theirs), div(timesYears, theirs), life);
}

/** Writes the outcome of the lanes whose run ends on this date, and says whether all of it is finite. */
export function finishNotes(state: State, lanes: Mask, period: i32, outcomes: Outcomes): bool {
  let finite: bool = true;
  let cell = state.pair.position * deal().noteCount;
  for (let terms = deal().notes; terms; terms = terms.next) {
    const note = part<Note>(state, terms.at);
    const stripTerms = terms.strip;
    const owed = add(note.debt, note.due);
    const lost = div(owed, growthOf(state, terms, period));
    let loss = where(and(positive(owed), positive(terms.claim)), mul(div(lost, terms.claim), note.held));
    let life = outcomes.life ? lifeOf(note) : zero();
    let whole = unless(or(note.missedInterest, note.missedMaturity), above(both(HALF_CENT), owed));
    if (stripTerms) {
      const strip = part<Strip>(state, stripTerms.at);
      const later = laterCoupons(state, terms, stripTerms, period);
      loss = where(positive(add(lost, later)), least(both(1), div(add(lost, later), add(strip.promised, later))));
      life = choose(positive(strip.coupons), div(strip.couponsTimesYears, strip.coupons), deal().times.at(0));
      whole = and(whole, above(both(HALF_CENT), later));
    }
    for (let lane = 0; lane < 2; lane++) {
      if (!holdsIn(lanes, lane)) continue;
      const at = cell + lane * deal().noteCount;
      if (!(valueIn(owed, lane) < f64.POSITIVE_INFINITY)) finite = false;
      store<f64>(outcomes.loss + (at << 3), valueIn(loss, lane));
      if (outcomes.life) store<f64>(outcomes.life + (at << 3), valueIn(life, lane));
      if (outcomes.value) store<f64>(outcomes.value + (at << 3), valueIn(note.value, lane));
      store<bool>(outcomes.whole + at, holdsIn(whole, lane));
      store<bool>(outcomes.missedInterest + at, holdsIn(note.missedInterest, lane));
      store<bool>(outcomes.missedMaturity + at, holdsIn(note.missedMaturity, lane));
    }
    cell++;
  }
  return finite;
}

// Spending a step's cash. A lane with no cash pays nothing, and so needs no mask.
import { Chain } from "./chain";
import { debtOf } from "./coverage";
import { repay } from "./notes";
import { after, before, Note, part, State } from "./state";
import { Member } from "./terms";
import { Amount, above, both, choose, div, excess, least, mul, positive, some, sub } from "./vector";

export function firstWithCash(first: State, end: State): State {
  for (let state = first; state !== end; state = after(state)) if (some(positive(state.cash))) return state;
  return end;
}

export function endOfCash(first: State, end: State): State {
  for (let state = end; state !== first; state = before(state)) if (some(positive(before(state).cash))) return state;
  return first;
}

/** Takes what it can of an amount owed, and gives the share of it that is paid: exactly 1 if in full. */
export function spend(state: State, owed: Amount): Amount {
  const cash = state.cash;
  state.cash = excess(cash, owed);
  return choose(above(owed, cash), div(cash, owed), both(1));
}

/** Takes what it can of an amount owed to one payee, and gives what is paid. */
export function take(state: State, owed: Amount): Amount {
  const cash = state.cash;
  const paid = least(cash, owed);
  state.cash = sub(cash, paid);
  return paid;
}

/** Repays some notes, pro rata to their debt. */
export function redeem(first: State, end: State, notes: Chain<Member>, time: Amount): void {
  if (!notes) return;
  if (!notes.next) {
    const at = notes.at;
    for (let state = first; state !== end; state = after(state)) {
      const note = part<Note>(state, at);
      const debt = note.debt;
      if (some(positive(debt))) repay(note, take(state, debt), time);
    }
    return;
  }
  for (let state = first; state !== end; state = after(state)) {
    const share = spend(state, debtOf(state, notes));
    for (let payee = notes; payee; payee = payee.next) {
      const note = part<Note>(state, payee.at);
      repay(note, mul(note.debt, share), time);
    }
  }
}

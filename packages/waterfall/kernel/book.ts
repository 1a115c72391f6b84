// Rolls one set of loans forward, as `src/pool/book.ts` does. Each pass is over pairs that share a setting.
import { Credit, Stage } from "./setting";
import { after, Book, part, State } from "./state";
import { deal } from "./terms";
import { Amount, above, add, atLeast, excess, least, most, mul, positive, sub, where, zero } from "./vector";

function byTiming(book: Book, timing: Amount): Amount {
  return least(book.performing, mul(mul(book.cumulative, book.base), timing));
}

function applyDefaults(book: Book, defaults: Amount, interestLost: Amount, earns: Amount, period: i32): void {
  const opening = book.performing;
  book.interest = mul(sub(opening, mul(defaults, interestLost)), earns);
  book.performing = sub(opening, defaults);
  book.principal = zero();
  book.record(period, defaults);
}

function defaultAndEarn(first: State, end: State, at: usize, credit: Credit, period: i32): void {
  const byRate = credit.byRate;
  const timing = credit.timing.at(period);
  const earns = credit.earns.at(period);
  const interestLost = credit.interestLost;
  if (!byRate && !deal().hasReinvestmentSpread) {
    for (let state = first; state !== end; state = after(state)) {
      const book = part<Book>(state, at);
      applyDefaults(book, byTiming(book, timing), interestLost, earns, period);
    }
    return;
  }
  const boughtEarns = credit.boughtEarns.at(period);
  for (let state = first; state !== end; state = after(state)) {
    const book = part<Book>(state, at);
    const defaults = byRate
      ? mul(book.performing, book.defaultRate0.beside(book.defaultRate1, period))
      : byTiming(book, timing);
    applyDefaults(book, defaults, interestLost, add(earns, mul(book.boughtShare, boughtEarns)), period);
  }
}

function amortise(first: State, end: State, at: usize, credit: Credit, period: i32): void {
  const now = deal().numbers.at(period);
  const timingAfter = credit.timingAfter.at(period);
  const prepayments = first.setting.prepayments;
  const prepaymentRate = prepayments ? prepayments.at(period) : zero();
  for (let state = first; state !== end; state = after(state)) {
    const book = part<Book>(state, at);
    const performing = book.performing;
    // Par that the scenario has still to default neither amortises nor prepays.
    const toDefault = mul(mul(book.cumulative, book.base), timingAfter);
    const free = where(atLeast(now, state.reinvestsFor), excess(performing, toDefault));
    const scheduled = mul(free, book.amortisation0.beside(book.amortisation1, period));
    const prepaid = mul(sub(free, scheduled), prepaymentRate);
    const repaid = add(scheduled, prepaid);
    book.performing = excess(sub(performing, scheduled), prepaid);
    book.repaid = repaid;
    book.principal = repaid;
  }
}

function recover(first: State, end: State, at: usize, stage: Stage, period: i32): void {
  const arrives = period >= stage.lag;
  const then = arrives ? period - stage.lag : period;
  const carrying = stage.carrying.at(period);
  const rate = arrives ? stage.rate.at(then) : zero();
  const carriedThen = arrives ? stage.carrying.at(then) : zero();
  for (let state = first; state !== end; state = after(state)) {
    const book = part<Book>(state, at);
    const earlier = book.defaultsIn(then);
    book.principal = add(book.principal, mul(earlier, rate));
    book.carried = sub(add(book.carried, mul(book.defaultsIn(period), carrying)), mul(earlier, carriedThen));
  }
}

/** `amortising` is false if every lane is sure to be reinvesting. Follow it with the two functions below. */
export function advanceBook(first: State, end: State, at: usize, credit: Credit, period: i32, amortising: bool): void {
  defaultAndEarn(first, end, at, credit, period);
  if (amortising) amortise(first, end, at, credit, period);
  for (let stage = credit.stages; stage; stage = stage.next) recover(first, end, at, stage, period);
}

/** How many periods pass before no recovery is due. `lastDue` is that number for a default in this period. */
export function pendingAfter(book: Book, period: i32, lastDue: Amount): Amount {
  const pendingFor = most(book.pendingFor, where(positive(book.defaultsIn(period)), lastDue));
  book.pendingFor = pendingFor;
  return pendingFor;
}

/** Leaves nothing carried once the last recovery has come. `next` is the number of the next period. */
export function stillCarried(book: Book, pendingFor: Amount, next: Amount): Amount {
  const carried = where(above(pendingFor, next), most(book.carried, zero()));
  book.carried = carried;
  return carried;
}

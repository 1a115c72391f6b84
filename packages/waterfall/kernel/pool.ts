// All that the deal owns, as `src/pool/assets.ts` has it.
import { advanceBook, pendingAfter, stillCarried } from "./book";
import { Credit } from "./setting";
import { after, Book, part, State } from "./state";
import { BookTerms, deal, Held } from "./terms";
import {
  Amount,
  add,
  and,
  atLeast,
  both,
  choose,
  div,
  everywhere,
  excess,
  holdsIn,
  isZero,
  Mask,
  most,
  mul,
  positive,
  Series,
  some,
  sub,
  unless,
  where,
  zero,
} from "./vector";

/** From the host: a book's amortisation if only `count` periods reinvest. Few runs need one, so none is made ahead. */
declare function amortisationFrom(book: i32, count: i32): Series;

/** No lane of the running block amortises before this period. */
let amortisesFrom: i32 = 0;

function bookOf(state: State, terms: BookTerms): Book {
  return part<Book>(state, terms.at);
}

function exchangeRate(state: State, period: i32): Amount {
  return (state.setting.exchangeRates as Series).at(period);
}

function startBook(state: State, terms: BookTerms): void {
  const book = bookOf(state, terms);
  const defaults = state.pair.defaultsOf(terms.position);
  book.performing = terms.par;
  book.base = terms.par;
  book.cumulative = f64x2(defaults.cumulative0, defaults.cumulative1);
  book.defaultRate0 = defaults.rate0;
  book.defaultRate1 = defaults.rate1;
  book.amortisation0 = terms.amortisation;
  book.amortisation1 = terms.amortisation;
}

export function startPool(state: State): void {
  const second = deal().second;
  startBook(state, deal().first);
  if (second) startBook(state, second);
  state.performing = deal().openingPar;
  state.reinvestsFor = both(deal().reinvestingPeriods);
  amortisesFrom = deal().reinvestingPeriods;
}

function amortiseFrom(state: State, terms: BookTerms, lanes: Mask, count: i32): void {
  const book = bookOf(state, terms);
  const amortisation = amortisationFrom(terms.position, count);
  if (holdsIn(lanes, 0)) book.amortisation0 = amortisation;
  if (holdsIn(lanes, 1)) book.amortisation1 = amortisation;
}

/** Sets how many periods reinvest in some lanes. From the next one on, their loans repay and prepay. */
export function reinvestFor(state: State, lanes: Mask, count: i32): void {
  if (!some(lanes)) return;
  const second = deal().second;
  if (count < amortisesFrom) amortisesFrom = count;
  state.reinvestsFor = choose(lanes, both(count), state.reinvestsFor);
  amortiseFrom(state, deal().first, lanes, count);
  if (second) amortiseFrom(state, second, lanes, count);
}

/** Nothing performs and no recovery is due. `next` is the number of the next period. */
export function isExhausted(performing: Amount, pendingFor: Amount, next: Amount): Mask {
  return and(isZero(performing), atLeast(next, pendingFor));
}

/** Puts the pool's figures where the waterfall reads them. */
function takeIn(
  state: State,
  performing: Amount,
  carried: Amount,
  pendingFor: Amount,
  interest: Amount,
  principal: Amount,
  next: Amount,
): void {
  const reinvesting = atLeast(state.reinvestsFor, next);
  state.performing = performing;
  state.carried = carried;
  state.pendingFor = pendingFor;
  state.poolInterest = interest;
  state.poolPrincipal = principal;
  state.interest = interest;
  state.income = interest;
  state.principal = principal;
  state.par = add(mul(performing, deal().counted), carried);
  state.reinvesting = reinvesting;
  state.final = unless(reinvesting, isExhausted(performing, pendingFor, next));
}

function addHeld(state: State, held: Held, period: i32): void {
  state.carried = add(state.carried, held.carried.at(period));
  state.pendingFor = most(state.pendingFor, held.pendingFor);
  state.poolPrincipal = add(state.poolPrincipal, held.recovered.at(period));
}

function addSecond(state: State, terms: BookTerms, period: i32, next: Amount): void {
  const book = bookOf(state, terms);
  const rate = exchangeRate(state, period);
  const pendingFor = pendingAfter(book, period, add(next, (state.setting.second as Credit).longestLag));
  state.performing = add(state.performing, mul(book.performing, rate));
  state.carried = add(state.carried, mul(stillCarried(book, pendingFor, next), rate));
  state.pendingFor = most(state.pendingFor, pendingFor);
  state.poolInterest = add(state.poolInterest, mul(book.interest, rate));
  state.poolPrincipal = add(state.poolPrincipal, mul(book.principal, rate));
}

/** Adds what does not come from the first book, and sells what is left on the last date. */
function addTheRest(first: State, end: State, period: i32): void {
  const next = both(period + 1);
  const held = deal().held;
  const second = deal().second;
  for (let state = first; state !== end; state = after(state)) {
    if (held) addHeld(state, held, period);
    if (second) addSecond(state, second, period, next);
    if (period === 0) {
      state.poolPrincipal = add(state.poolPrincipal, deal().openingCash);
      state.poolInterest = add(state.poolInterest, deal().openingInterest);
    }
    if (period === deal().periods - 1) sell(state, everywhere(), zero(), true, period);
    takeIn(state, state.performing, state.carried, state.pendingFor, state.poolInterest, state.poolPrincipal, next);
  }
}

function writeOff(first: State, end: State, par: Amount): void {
  for (let state = first; state !== end; state = after(state)) {
    const book = bookOf(state, deal().first);
    book.performing = excess(book.performing, par);
  }
}

/** Collects a period, for pairs that share a setting. */
export function advancePool(first: State, end: State, period: i32): void {
  const setting = first.setting;
  const parLost = setting.parLost;
  const second = deal().second;
  const at = deal().first.at;
  const next = deal().numbers.at(period + 1);
  const lastDue = add(next, setting.first.longestLag);
  if (parLost) writeOff(first, end, parLost.at(period));
  advanceBook(first, end, at, setting.first, period, period >= amortisesFrom);
  if (second) advanceBook(first, end, second.at, setting.second as Credit, period, period >= amortisesFrom);
  for (let state = first; state !== end; state = after(state)) {
    const book = part<Book>(state, at);
    const pendingFor = pendingAfter(book, period, lastDue);
    const carried = stillCarried(book, pendingFor, next);
    state.opening = state.performing;
    takeIn(state, book.performing, carried, pendingFor, book.interest, book.principal, next);
  }
  if (second || deal().held || period === 0 || period === deal().periods - 1) addTheRest(first, end, period);
}

function sellBook(state: State, terms: BookTerms, lanes: Mask, price: Amount, longDated: bool): Amount {
  const book = bookOf(state, terms);
  const proceeds = mul(book.performing, longDated ? terms.longDatedValue : price);
  book.performing = unless(lanes, book.performing);
  return proceeds;
}

/** Sells performing par at a price or as `longDated`, and defaulted par at its carrying rate. Those runs then end. */
export function sell(state: State, lanes: Mask, price: Amount, longDated: bool, period: i32): void {
  const second = deal().second;
  let proceeds = sellBook(state, deal().first, lanes, price, longDated);
  if (second)
    proceeds = add(proceeds, mul(sellBook(state, second, lanes, price, longDated), exchangeRate(state, period)));
  state.poolPrincipal = add(state.poolPrincipal, where(lanes, add(state.carried, proceeds)));
  state.performing = unless(lanes, state.performing);
  state.carried = unless(lanes, state.carried);
  state.pendingFor = unless(lanes, state.pendingFor);
}

/** The period's defaults, over both books. */
export function poolDefaults(state: State, period: i32): Amount {
  const second = deal().second;
  const defaults = bookOf(state, deal().first).defaultsIn(period);
  return second ? add(defaults, mul(bookOf(state, second).defaultsIn(period), exchangeRate(state, period))) : defaults;
}

function parLossOf(book: Book, credit: Credit, period: i32): Amount {
  let carrying = zero();
  for (let stage = credit.stages; stage; stage = stage.next) carrying = add(carrying, stage.carrying.at(period));
  return mul(book.defaultsIn(period), excess(both(1), carrying));
}

/** The part of the period's defaults that is not carried. */
export function parLoss(state: State, period: i32): Amount {
  const second = deal().second;
  const loss = parLossOf(bookOf(state, deal().first), state.setting.first, period);
  if (!second) return loss;
  const secondLoss = parLossOf(bookOf(state, second), state.setting.second as Credit, period);
  return add(loss, mul(secondLoss, exchangeRate(state, period)));
}

/** The share of a purchase that is not made with repaid principal, and so adds to the default base. */
export function freshShare(state: State, period: i32): Amount {
  const late = and(atLeast(both(period), state.reinvestsFor), positive(state.poolPrincipal));
  if (!some(late)) return both(1);
  const second = deal().second;
  let repaid = bookOf(state, deal().first).repaid;
  if (second) repaid = add(repaid, mul(bookOf(state, second).repaid, exchangeRate(state, period)));
  return sub(both(1), where(late, div(repaid, state.poolPrincipal)));
}

function addLoans(book: Book, par: Amount, fresh: Amount): void {
  const performing = add(book.performing, par);
  if (deal().hasReinvestmentSpread) {
    const bought = add(mul(book.boughtShare, book.performing), par);
    book.boughtShare = choose(positive(par), div(bought, performing), book.boughtShare);
  }
  book.performing = performing;
  book.base = add(book.base, mul(par, fresh));
}

/** Sells a slice of every performing loan. The par sold leaves the default base, as par bought joins it. */
export function sellPart(state: State, par: Amount): void {
  const share = where(positive(par), f64x2.neg(div(par, state.performing)));
  const first = bookOf(state, deal().first);
  const second = deal().second;
  state.performing = sub(state.performing, par);
  state.par = sub(state.par, mul(par, deal().counted));
  addLoans(first, mul(share, first.performing), both(1));
  if (second) addLoans(bookOf(state, second), mul(share, bookOf(state, second).performing), both(1));
}

/** Buys loans with cash, for each book in its opening proportion. */
export function buy(state: State, cash: Amount, fresh: Amount, period: i32): void {
  const par = div(cash, deal().price);
  const second = deal().second;
  state.par = add(state.par, mul(par, deal().counted));
  state.performing = add(state.performing, par);
  addLoans(bookOf(state, deal().first), mul(par, deal().first.share), fresh);
  if (second) addLoans(bookOf(state, second), div(mul(par, second.share), exchangeRate(state, period)), fresh);
}

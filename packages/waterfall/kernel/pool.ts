// Rolls the pool forward, as `src/pool` does.
import { Credit } from "./setting";
import { Book, part, State } from "./state";
import { BookTerms, deal } from "./terms";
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
  holdsIn,
  isZero,
  least,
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
  book.pendingUntil = both(-1);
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
  state.reinvestsFor = choose(lanes, both(count), state.reinvestsFor);
  amortiseFrom(state, deal().first, lanes, count);
  if (second) amortiseFrom(state, second, lanes, count);
}

export function isExhausted(state: State, now: Amount): Mask {
  return and(isZero(state.performing), atLeast(now, state.pendingUntil));
}

function recover(book: Book, credit: Credit, period: i32, now: Amount, defaults: Amount): void {
  book.record(period, defaults);
  const pendingUntil = choose(positive(defaults), add(now, credit.longestLag), book.pendingUntil);
  let recovered = zero();
  let carried = book.carried;
  for (let stage = credit.stages; stage; stage = stage.next) {
    carried = add(carried, mul(defaults, stage.carrying.at(period)));
    const then = period - stage.lag;
    if (then < 0) continue;
    const earlier = book.defaultsIn(then);
    recovered = add(recovered, mul(earlier, stage.rate.at(then)));
    carried = sub(carried, mul(earlier, stage.carrying.at(then)));
  }
  book.pendingUntil = pendingUntil;
  book.recovered = recovered;
  book.carried = where(above(pendingUntil, now), most(carried, zero()));
}

function advanceBook(state: State, book: Book, credit: Credit, period: i32, now: Amount): void {
  const opening = book.performing;
  const lifetime = mul(book.cumulative, book.base);
  const defaults = credit.byRate
    ? mul(opening, book.defaultRate0.beside(book.defaultRate1, period))
    : least(opening, mul(lifetime, credit.timing.at(period)));
  let performing = sub(opening, defaults);
  let repaid = zero();
  const amortising = atLeast(now, state.reinvestsFor);
  if (some(amortising)) {
    const free = where(amortising, excess(performing, mul(lifetime, credit.timingAfter.at(period))));
    const scheduled = mul(free, book.amortisation0.beside(book.amortisation1, period));
    const prepayments = state.setting.prepayments;
    const prepaid = prepayments ? mul(sub(free, scheduled), prepayments.at(period)) : zero();
    performing = excess(sub(performing, scheduled), prepaid);
    repaid = add(scheduled, prepaid);
  }
  let earns = credit.earns.at(period);
  if (deal().hasReinvestmentSpread) earns = add(earns, mul(book.boughtShare, credit.boughtEarns.at(period)));
  book.interest = mul(sub(opening, mul(defaults, credit.interestLost)), earns);
  book.performing = performing;
  book.defaults = defaults;
  book.repaid = repaid;
  recover(book, credit, period, now, defaults);
}

function addSecond(state: State, terms: BookTerms, period: i32, now: Amount): void {
  const book = bookOf(state, terms);
  const rate = exchangeRate(state, period);
  advanceBook(state, book, state.setting.second as Credit, period, now);
  state.performing = add(state.performing, mul(book.performing, rate));
  state.carried = add(state.carried, mul(book.carried, rate));
  state.pendingUntil = most(state.pendingUntil, book.pendingUntil);
  state.poolInterest = add(state.poolInterest, mul(book.interest, rate));
  state.poolPrincipal = add(state.poolPrincipal, mul(add(book.repaid, book.recovered), rate));
}

export function advancePool(state: State, period: i32, now: Amount): void {
  const first = bookOf(state, deal().first);
  const parLost = state.setting.parLost;
  state.opening = state.performing;
  if (parLost) first.performing = excess(first.performing, parLost.at(period));
  advanceBook(state, first, state.setting.first, period, now);
  state.performing = first.performing;
  state.carried = first.carried;
  state.pendingUntil = first.pendingUntil;
  state.poolInterest = first.interest;
  state.poolPrincipal = add(first.repaid, first.recovered);
  const held = deal().held;
  if (held) {
    state.carried = add(state.carried, held.carried.at(period));
    state.pendingUntil = most(state.pendingUntil, held.pendingUntil);
    state.poolPrincipal = add(state.poolPrincipal, held.recovered.at(period));
  }
  const second = deal().second;
  if (second) addSecond(state, second, period, now);
  if (period === 0) {
    state.poolPrincipal = add(state.poolPrincipal, deal().openingCash);
    state.poolInterest = add(state.poolInterest, deal().openingInterest);
  }
  if (period === deal().periods - 1) sell(state, state.live, zero(), true, period);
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
  state.pendingUntil = choose(lanes, both(-1), state.pendingUntil);
}

/** The period's defaults, over both books. */
export function poolDefaults(state: State, period: i32): Amount {
  const second = deal().second;
  const defaults = bookOf(state, deal().first).defaults;
  return second ? add(defaults, mul(bookOf(state, second).defaults, exchangeRate(state, period))) : defaults;
}

function parLossOf(book: Book, credit: Credit, period: i32): Amount {
  let carrying = zero();
  for (let stage = credit.stages; stage; stage = stage.next) carrying = add(carrying, stage.carrying.at(period));
  return mul(book.defaults, excess(both(1), carrying));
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

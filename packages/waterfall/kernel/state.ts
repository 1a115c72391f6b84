// All that changes during a run, for one pair of lanes. The build lays these classes out column by column:
// each field is an array over the pairs of a block. Most of the kernel is short passes down a few such columns,
// from a `first` pair up to an `end`.
import { Pair, Setting } from "./setting";
import { Amount, Mask, Series } from "./vector";

@unmanaged
export class State {
  /** The cash that the running step may spend, and the rest of its list's. Lanes that are not `on` have none. */
  cash: Amount;
  withheld: Amount;
  /** The lanes that the running step is for. */
  on: Mask;
  /** The lanes whose run has not ended. The others go on being computed, but are never read. */
  live: Mask;
  interest: Amount;
  principal: Amount;
  unusedPrincipal: Amount;
  par: Amount;
  /** Interest less senior fees and swap payments. The IC tests floor it at zero. */
  income: Amount;
  hurdle: Amount;
  reinvesting: Mask;
  final: Mask;
  accelerated: Mask;
  /** How many periods reinvest. */
  reinvestsFor: Amount;

  // The pool, over both books and in the deal's currency.
  opening: Amount;
  performing: Amount;
  carried: Amount;
  /** How many periods pass, from the first, before no recovery is due. */
  pendingFor: Amount;
  poolInterest: Amount;
  poolPrincipal: Amount;

  pair: Pair;
  setting: Setting;
  /** The first pair after this one that has another setting. */
  settingEnd: State;

  cashToLose: Amount;
  refinanced: Mask;
  partlyCalled: Mask;
  /** While a step with conditions or limits runs: the cash that it was handed, and the lanes of its list. */
  allowed: Amount;
  listOn: Mask;
  /** While a cure runs: the debt that it tests, and the cash that it has left. */
  debt: Amount;
  cure: Amount;
}

/** A fee, a swap payment, the liquidity facility, a note's interest, or what a reserve lacks of its target. */
@unmanaged
export class Payable {
  due: Amount;
}

@unmanaged
export class Note extends Payable {
  debt: Amount;
  rate: Amount;
  /** Bounds on the tested debt and the coupon down to this note, which hold throughout the date's payments. */
  mostDebt: Amount;
  mostCoupon: Amount;
  deferred: Amount;
  late: Amount;
  repaid: Amount;
  repaidTimesYears: Amount;
  missedInterest: Mask;
  missedMaturity: Mask;
  notional: Amount;
  /** What the holders at `asOf` were owed after the last date, and all their cash so far discounted at the index. */
  owed: Amount;
  value: Amount;
  /** Once refinanced: what turns growth at the new coupon into growth at both. */
  regrowth: Amount;
  /** Once enlarged: the share that the holders at `asOf` have, and what they had been repaid by then. */
  held: Amount;
  repaidBefore: Amount;
  timesYearsBefore: Amount;
}

/** The coupons of an interest-only class that have fallen due: at present value, in cash, and times their dates. */
@unmanaged
export class Strip {
  promised: Amount;
  coupons: Amount;
  couponsTimesYears: Amount;
}

@unmanaged
export class Reserve extends Payable {
  target: Amount;
}

@unmanaged
export class Facility extends Payable {
  drawnToday: Amount;
}

@unmanaged
export class Trigger {
  hit: Mask;
  defaults: Amount;
}

/** One set of loans. Each period's defaults lie after it. */
@unmanaged
export class Book {
  performing: Amount;
  carried: Amount;
  pendingFor: Amount;
  base: Amount;
  boughtShare: Amount;
  /** Scheduled and prepaid principal of the latest period. */
  repaid: Amount;
  /** Those and recoveries. */
  principal: Amount;
  interest: Amount;
  cumulative: Amount;
  /** Each lane's own, since reinvestment may end early in one. */
  amortisation0: Series;
  amortisation1: Series;
  defaultRate0: Series;
  defaultRate1: Series;

  defaultsIn(period: i32): Amount {
    return v128.load(changetype<usize>(this) + period * COLUMN_BYTES, offsetof<Book>());
  }

  record(period: i32, defaults: Amount): void {
    v128.store(changetype<usize>(this) + period * COLUMN_BYTES, defaults, offsetof<Book>());
  }
}

/** The part of a pair's state that lies `at` bytes into it. */
export function part<T>(state: State, at: usize): T {
  return changetype<T>(changetype<usize>(state) + at);
}

export function after(state: State): State {
  return part<State>(state, 16);
}

export function before(state: State): State {
  return changetype<State>(changetype<usize>(state) - 16);
}

/** How many pairs run side by side. More share the cost of reading each step, until they outgrow the cache. */
export const PAIRS_AT_ONCE: i32 = COLUMN_BYTES >> 4;

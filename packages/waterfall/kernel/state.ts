// All that changes during a run, for one pair of lanes. A pair's notes, books and accounts lie after its `State`.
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
  income: Amount;
  seniorDue: Amount;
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
  pendingUntil: Amount;
  poolInterest: Amount;
  poolPrincipal: Amount;

  pair: Pair;
  setting: Setting;
  ocTests: bool;

  cashToLose: Amount;
  refinanced: Mask;
  partlyCalled: Mask;
  /** While a step with conditions or limits runs: the cash that it was handed, and the lanes of its list. */
  allowed: Amount;
  listOn: Mask;
}

@unmanaged
export class Note {
  debt: Amount;
  due: Amount;
  rate: Amount;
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

/** A fee, a swap payment, the liquidity facility, or what a reserve lacks of its target. */
@unmanaged
export class Payable {
  due: Amount;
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
  pendingUntil: Amount;
  base: Amount;
  boughtShare: Amount;
  defaults: Amount;
  /** Scheduled and prepaid principal of the latest period. */
  repaid: Amount;
  recovered: Amount;
  interest: Amount;
  cumulative: Amount;
  /** Each lane's own, since reinvestment may end early in one. */
  amortisation0: Series;
  amortisation1: Series;
  defaultRate0: Series;
  defaultRate1: Series;

  defaultsIn(period: i32): Amount {
    return v128.load(changetype<usize>(this) + (period << 4), offsetof<Book>());
  }

  record(period: i32, defaults: Amount): void {
    v128.store(changetype<usize>(this) + (period << 4), defaults, offsetof<Book>());
  }
}

/** The part of a pair's state that lies `at` bytes into it. */
export function part<T>(state: State, at: usize): T {
  return changetype<T>(changetype<usize>(state) + at);
}

/** How many pairs run side by side. More share the cost of reading each step, until they outgrow the cache. */
export const PAIRS_AT_ONCE: i32 = 24;

/** A list of the pairs that some work is for. */
@unmanaged
export class States {
  count: i32;

  at(position: i32): State {
    return changetype<State>(load<usize>(changetype<usize>(this) + (position << 2), 4));
  }

  put(position: i32, state: State): void {
    store<usize>(changetype<usize>(this) + (position << 2), changetype<usize>(state), 4);
  }
}

export const STATES_BYTES: i32 = 4 + 4 * PAIRS_AT_ONCE;

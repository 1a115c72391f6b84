// The scenarios of a batch, and their outcomes. `src/lanes/settings.ts` writes them.
import { Chain } from "./chain";
import { Amount, Series } from "./vector";

/** One stage of recovery, by the period of default. */
@unmanaged
export class Stage {
  lag: i32;
  rate: Series;
  carrying: Series;
  next: Chain<Stage>;
}

/** What happens to one book, but for how much of it defaults. */
@unmanaged
export class Credit {
  longestLag: Amount;
  /** The share of a period's interest that a loan does not pay if it defaults in it. */
  interestLost: Amount;
  byRate: bool;
  timing: Series;
  timingAfter: Series;
  earns: Series;
  boughtEarns: Series;
  stages: Chain<Stage>;
}

/** All of a scenario but for how much defaults. The two lanes of a pair share one. */
@unmanaged
export class Setting {
  /** The index, and after it a row for all that follows from it: discounts, coupons and hedges. */
  rates: Series;
  first: Credit;
  second: Credit | null;
  exchangeRates: Series | null;
  prepayments: Series | null;
  parLost: Series | null;
  cashLost: Series | null;
  ocTestsFrom: i32;
  reinvestmentTest: bool;
  calls: bool;
  refinances: bool;
}

/** How much of one book defaults in each lane of a pair. */
@unmanaged
export class Defaults {
  cumulative0: f64;
  cumulative1: f64;
  rate0: Series;
  rate1: Series;
}

/** One or two scenarios that follow each other in the batch. The `Defaults` of each book lie after it. */
@unmanaged
export class Pair {
  setting: Setting;
  lanes: i32;
  /** The first lane's place among the outcomes. */
  position: i32;
  next: Chain<Pair>;

  defaultsOf(book: i32): Defaults {
    return changetype<Defaults>(changetype<usize>(this) + offsetof<Pair>() + book * offsetof<Defaults>());
  }
}

/** Where outcomes go. Each is an array by scenario and then by note. */
@unmanaged
export class Outcomes {
  loss: usize;
  /** These two are zero if they are not wanted. */
  life: usize;
  value: usize;
  whole: usize;
  missedInterest: usize;
  missedMaturity: usize;
}

// The assets, and what happens to them in one run. All of it is plain JSON.
import type { ByYear, DatedAmount } from "./structure.js";

/** Performing loans that behave alike. */
export interface Loans {
  readonly par: number;
  /** One spread, or one for each period, the last of which goes on. */
  readonly was: number | readonly number[];
  readonly wac?: number;
  /** The share of par that earns `wac`. */
  readonly fixedRate?: number;
  /** `fixedRate` and `wac` for each period, in their place. The last goes on. */
  readonly fixedByPeriod?: readonly { readonly share: number; readonly coupon: number }[];
  /** Index floors, each on a share of the floating-rate par. The rest is floored at zero. */
  readonly floors?: readonly { readonly share: number; readonly floor: number }[];
  /** For each period, the interest received as a multiple of what accrues, where loans pay less often. Default: 1. */
  readonly interestCollected?: readonly number[];
  /** Principal due, in any unit and order. What is dated after the notes' maturity is long-dated. */
  readonly schedule?: readonly DatedAmount[];
  /** Without a `schedule`, principal is even over `wal` ± min(1.25, `wal`) years. With neither it is a bullet. */
  readonly wal?: number;
  /** Without a `schedule`, the share of par that matures after the notes. `wal` counts it. */
  readonly longDatedShare?: number;
  /** The price at which long-dated par is sold at the notes' maturity. Default: 1. */
  readonly longDatedValue?: number;
}

export interface Pool extends Loans {
  readonly principalCash?: number;
  /** `par` already holds what undrawn notes will buy, so they bring no cash to make up a default or a haircut. */
  readonly ramped?: boolean;
  /** The share of performing par that the OC tests do not count. */
  readonly haircut?: number;
  /** Holdings in default at `asOf`: the amount that the OC tests count until `recovery` arrives, `lag` years on. */
  readonly defaulted?: readonly { readonly carrying: number; readonly recovery: number; readonly lag: number }[];
  /** More loans, on top of `par`, that default on their own. Their `par` is in the deal's currency at `asOf`. */
  readonly second?: Loans;
}

/** A share of defaults, spread evenly between two times in years from `asOf`. */
export interface TimingSpan {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

export type Defaults =
  | { readonly cdr: ByYear }
  | {
      /** The fraction of the default base that defaults over the deal's life. */
      readonly cumulative: number;
      /** Shares that sum to 1: one for each year, or over spans. */
      readonly timing: readonly number[] | readonly TimingSpan[];
    };

export interface RecoveryStage {
  /** The share of defaulted par received. A list goes by the year of default. */
  readonly rate: ByYear;
  /** Years from default. */
  readonly lag: number;
  /** What this stage counts for until it is received, and is sold for at maturity. Default: `rate`. */
  readonly carrying?: number;
}

export interface Credit {
  readonly defaults?: Defaults;
  /** One entry for each stage. Absent: nothing is recovered. */
  readonly recoveries?: readonly RecoveryStage[];
}

export interface Scenario extends Credit {
  /** The index is the forward curve × exp(`omega` σ √t) + `shift`, or else `path`, one rate for each period. */
  readonly rates?: { readonly omega?: number; readonly shift?: number; readonly path?: ArrayLike<number> };
  /** Default: the structure's `projection.cpr`, or none. */
  readonly cpr?: ByYear;
  /** Amounts of performing `par` or of collected `cash` that are lost outright, `at` years from `asOf`. */
  readonly losses?: readonly { readonly at: number; readonly par?: number; readonly cash?: number }[];
  /** The share of a period's interest that a loan pays in the period in which it defaults. Default: a half. */
  readonly defaultingInterest?: number;
  /** Default: `always`. */
  readonly ocTests?: "always" | "afterReinvestment" | "never";
  /** `false` runs without the reinvestment test. */
  readonly reinvestmentTest?: boolean;
  /** Uses the structure's `call` and `refinancing`, though no notice has been given. */
  readonly exerciseOptions?: boolean;
  /** What happens to `pool.second`. Its defaults and recoveries are never taken from the first pool's. */
  readonly second?: Credit & {
    /** Its own index for each period. Default: the deal's. */
    readonly indexPath?: ArrayLike<number>;
    /** The value of its currency on each payment date, where `asOf` is 1. */
    readonly exchangeRates?: ArrayLike<number>;
  };
}

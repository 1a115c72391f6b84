// The liabilities, under the deal file's own names. Dates are ISO strings and rates are fractions.
import type { Waterfall } from "./steps.js";

export type Forward = number | readonly { readonly date: string; readonly rate: number }[];

export interface DatedAmount {
  readonly date: string;
  readonly amount: number;
}

/** One rate for all time, or one for each year from `asOf`, the last of which goes on. */
export type ByYear = number | readonly number[];

/** A floating note has a `spread`, a fixed one a `coupon`. */
export interface Margin {
  readonly spread?: number;
  readonly coupon?: number;
}

/** A margin for the periods that start on or after its date. */
export interface CouponStep extends Margin {
  readonly date: string;
}

export interface Tranche extends Margin {
  readonly name: string;
  /** Zero for a class that is repaid, or is interest-only. */
  readonly balance: number;
  /** Owed at `asOf` on top of `balance`, by a note that can defer. It is debt in the OC tests. */
  readonly deferredInterest?: number;
  /** Interest missed before `asOf` by a note that cannot defer. It is due on the first date. */
  readonly arrears?: number;
  /** Makes it interest-only: on one amount, on the amount in force from each date, or on other classes' balances. */
  readonly notional?: number | readonly DatedAmount[] | { readonly of: readonly string[] };
  readonly equity?: boolean;
  readonly deferrable?: boolean;
  /** Joins the rank of the tranche above. */
  readonly pariPassuWith?: string;
  readonly oc?: number;
  readonly ic?: number;
  /** The floor on the index. Default: zero. */
  readonly floor?: number;
  /** Applies to periods that start on or after its date. */
  readonly stepUp?: Margin & { readonly date: string };
  /** Several such changes, earliest first, in place of `stepUp`. */
  readonly couponSteps?: readonly CouponStep[];
  /** Makes it a Class X: repaid from interest on this schedule, and outside the OC tests. */
  readonly schedule?: readonly DatedAmount[] | { readonly instalments: number; readonly from?: string };
  /** The share of the interest left after all notes that repays this one. */
  readonly turbo?: number;
  /** A legal maturity before the deal's. */
  readonly maturity?: string;
  /** Until `maturity`, an OC test of its rank that counts only principal cash and the par due by then. */
  readonly shortDatedOc?: number;
  /** The part of `balance` not yet funded. It is taken as drawn, and its proceeds are principal cash. */
  readonly undrawn?: number;
  /** Its undrawn part funds loan commitments that the pool's par already counts, so it brings no cash. */
  readonly revolving?: boolean;
}

export interface Fees {
  /** An amount a year. */
  readonly seniorExpenses?: number;
  readonly trustee?: number;
  /** The most a year of `seniorExpenses` and `trustee` that ranks senior. The rest is paid below the notes. */
  readonly seniorExpenseCap?: number;
  readonly seniorManagement?: number;
  readonly subordinatedManagement?: number;
  /** `share` of what is left once the equity has earned `hurdle` on `invested` (default: its balance). */
  readonly incentive?: { readonly hurdle: number; readonly share: number; readonly invested?: number };
  /** Further fees: an amount a year, a rate on par, or both. */
  readonly other?: readonly {
    readonly name: string;
    readonly amount?: number;
    readonly rate?: number;
    readonly senior?: boolean;
  }[];
  /** What earlier dates left unpaid, by the name of the fee. */
  readonly unpaid?: Readonly<Record<string, number>>;
}

export interface Reserve {
  readonly name: string;
  /** Cash held at `asOf`. */
  readonly balance: number;
  /** Default: the opening balance. With `targetShare`, the least that the target can be (default: zero). */
  readonly target?: number;
  /** A target that follows the notes' debt. */
  readonly targetShare?: number;
  /** The notes whose interest it covers, after senior fees. Default: the first rank and all that cannot defer. */
  readonly covers?: readonly string[];
  readonly releaseDate?: string;
  /** Where cash above the target goes. Default: interest. When the deal winds up, all goes to principal. */
  readonly releaseTo?: "interest" | "principal";
}

export interface LiquidityFacility {
  readonly limit: number;
  readonly spread?: number;
  readonly commitmentFee?: number;
  /** What it is owed at `asOf`. */
  readonly drawn?: number;
  /** Nothing is drawn, and no commitment fee accrues, after this date. */
  readonly expiry?: string;
  /**
   * What is drawn (Moody's 3.2): a `shortfall` in senior fees and interest (the default); `share` of each period's
   * `interest`; or `share` of each period's `parLoss`, to buy collateral.
   */
  readonly draws?: "shortfall" | "interest" | "parLoss";
  readonly share?: number;
}

export interface Hedge {
  readonly name: string;
  readonly type: "swap" | "cap";
  /** One amount, or the amount in force from each date. */
  readonly notional: number | readonly DatedAmount[];
  /** A swap's fixed rate or a cap's strike. */
  readonly rate: number;
  /** The leg of a swap that the deal pays. */
  readonly pays?: "fixed" | "floating";
  readonly start?: string;
  readonly end?: string;
}

/** Hit on the first payment date on which any of its criteria holds. It stays hit unless `curable`. */
export interface Trigger {
  readonly name: string;
  /** Defaults since `asOf`, plus `defaultsToDate`, above this share of opening par. */
  readonly cumulativeDefaults?: number;
  readonly defaultsToDate?: number;
  /** Performing par below this share of opening par. */
  readonly poolFactor?: number;
  /** The OC or IC test of this class fails before any payment. */
  readonly failing?: string;
  readonly date?: string;
  readonly curable?: boolean;
  /** Once hit, the interest of this class and those below it waits until the classes above are repaid. */
  readonly defers?: string;
}

export interface EventOfDefault {
  /** Collateral over the debt of `class` and above (default: the first rank) falls below this. */
  readonly oc?: number;
  readonly class?: string;
  /** A note that cannot defer misses interest, or a note is not repaid at its own maturity. */
  readonly missedPayment?: boolean;
  /** Sells the pool at this price on acceleration. Absent: the pool runs off. */
  readonly liquidationPrice?: number;
}

/** The choice is the equity's, so only a scenario with `exerciseOptions` counts on it, unless notice has been given. */
export interface EquityOption {
  readonly date: string;
  readonly noticeGiven?: boolean;
}

/** The dates that a refinancing can put off. */
export interface Term {
  readonly reinvestmentEnd?: string;
  readonly maturity?: string;
}

/** How the pool behaves in every run of the deal. */
export interface Projection {
  readonly cpr?: ByYear;
  readonly reinvestmentPrice?: number;
  readonly reinvestmentSpread?: number;
  /** The index floor of every floating-rate loan. A higher one in the pool's `floors` wins. */
  readonly loanFloor?: number;
}

export interface Structure {
  readonly dates: {
    readonly asOf: string;
    readonly firstPayment: string;
    readonly maturity: string;
    readonly effective?: string;
    readonly reinvestmentEnd?: string;
    /** The start of the first period for notes, fees, hedges and the facility. The pool earns from `asOf`. */
    readonly accrualStart?: string;
    /** The day of the month of later payments; 31 is the month's last. Default: see `paymentDayOf`. */
    readonly paymentDay?: number;
  };
  readonly paymentsPerYear: number;
  /** Interest collected by `asOf`, which is paid out on the first date. */
  readonly portfolio?: object & { readonly interestCash?: number };
  readonly rates: { readonly forward: Forward; readonly volatility?: number };
  /** Before `dates.effective`, undrawn notes fund the pool no further than `targetPar`. */
  readonly covenants?: { readonly targetPar?: number };
  readonly fees?: Fees;
  /** Most senior first, and the equity last. */
  readonly tranches: readonly Tranche[];
  readonly reinvestmentTest?: { readonly oc: number; readonly divert: number };
  readonly reserves?: readonly Reserve[];
  readonly liquidityFacility?: LiquidityFacility;
  readonly hedges?: readonly Hedge[];
  readonly triggers?: readonly Trigger[];
  /** These classes (default: all notes) share principal by debt until the trigger named is hit. */
  readonly proRata?: { readonly classes?: readonly string[]; readonly until?: string };
  readonly eventOfDefault?: EventOfDefault;
  /**
   * On the first payment date from `date` on which selling the pool at `price` repays every note. With `classes` or
   * `share` it is partial: loans are sold to repay that share of those classes, once a refinancing could be made.
   */
  readonly call?: EquityOption & {
    readonly price?: number;
    readonly classes?: readonly string[];
    readonly share?: number;
  };
  /** New margins from the first payment date from `date` after which every test passes and no interest is owed. */
  readonly refinancing?: EquityOption & {
    readonly tranches: readonly (Margin & { readonly name: string; readonly balance?: number })[];
    readonly cost?: number;
    /** Who gets what larger classes raise. Default: the equity. Smaller classes are paid for by selling loans at par. */
    readonly proceedsTo?: "equity" | "collateral";
    /** The later dates that it brings. */
    readonly dates?: Term;
    /** Set by `extended`, which moves the later dates into the structure's own: those that hold until it is made. */
    readonly until?: Term;
  };
  readonly projection?: Projection;
  /** Replaces the standard priority of payments. */
  readonly waterfall?: Waterfall;
}

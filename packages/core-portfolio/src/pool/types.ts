import type * as moodys from "@clo-ratings/tables-moodys";
import type { AssetClass, Lien, Loan } from "../loan.js";

/** The figures of the Moody's tables that the measures read. Any can be replaced. */
export type PoolTables = {
  readonly [Name in
    | "ratingFactors"
    | "idealisedDefaultRates"
    | "firstLienRecoveries"
    | "otherSecuredRecoveries"
    | "unsecuredRecoveries"
    | "industryDiversity"
    | "creditEstimateAgeing"
    | "riskCalcFactors"
    | "riskCalcTerms"
    | "liquidationValues"
    | "counterpartyLimits"]: (typeof moodys)[Name]["data"];
};

/** For a loan with no Moody's rating: Caa3, or the lowest other agency's rating notch for notch, and then B3. */
export type UnratedRule = "caa3" | "other-agencies";

export interface PoolOptions {
  readonly asOf: string;
  /** Default: the one currency that the loans name. */
  readonly currency?: string;
  /** The value in `currency` of one unit of each other currency. A loan's `fx_rate` wins. */
  readonly fxRates?: Readonly<Record<string, number>>;
  /** Default `corporate`. */
  readonly assetClass?: AssetClass;
  /** Default `caa3`. */
  readonly unrated?: UnratedRule;
  /** For another agency's methodology: ratings count at face value, and a review can only lower one, by a notch. */
  readonly plainRatings?: boolean;
  /** Rating factors of the lender's grades (Appendix 18). */
  readonly factorsByGrade?: Readonly<Record<string, number>>;
  /** Whether a loan with no rating takes its factor from its `pd`. Default: yes, except in a corporate pool under `caa3`. */
  readonly pds?: boolean;
  /** The floating index at `asOf`, which floors and annuities need. */
  readonly index?: number;
  readonly tables?: Partial<PoolTables>;
}

/** The options with their defaults filled in. */
export interface Settings extends PoolOptions {
  readonly assetClass: AssetClass;
  readonly tables: PoolTables;
}

export type RatingSource =
  | "trustee"
  | "cfr"
  | "senior unsecured"
  | "senior secured"
  | "subordinated"
  | "dip"
  | "structured finance"
  | "credit estimate"
  | "riskcalc"
  | "grade"
  | "other agency"
  | "pd"
  | "unrated";

/** A loan's Moody's Default Probability Rating. */
export interface Credit {
  readonly source: RatingSource;
  /** Before any review. Where only a factor is known, the rating with the nearest factor. */
  readonly notch: number;
  /** After any review. */
  readonly factor: number;
}

export type RecoveryTable = "firstLienRecoveries" | "otherSecuredRecoveries" | "unsecuredRecoveries";

/** Where a loan sits in Moody's Appendix 2. */
export interface Recovery {
  /** Undefined for structured finance, whose rate is the same at every level. */
  readonly table: RecoveryTable | undefined;
  /** By which the instrument rating exceeds the default probability rating, before any review. */
  readonly notches: number;
  /** The rate at Aaa. */
  readonly rate: number;
  /** Anything but `table` fixes `rate`, which then places the loan between two columns. */
  readonly source: "table" | "tape" | "dip" | "riskcalc";
}

/** A loan, resolved into what is computed on. Amounts are in the pool's currency. */
export interface Holding {
  readonly loan: Loan;
  /** The loan's position in the list that was given. */
  readonly index: number;
  /** Equal for affiliates. */
  readonly obligor: string;
  /** Funded plus unfunded. */
  readonly par: number;
  readonly funded: number;
  readonly lien: Lien;
  readonly fixed: boolean;
  /** The spread or fixed coupon that the tests credit, after step-downs and interest in kind. */
  readonly margin: number | undefined;
  readonly maturity: string | undefined;
  /** Average life in years. */
  readonly life: number | undefined;
  /** The code on Moody's list. */
  readonly industry: number | undefined;
  readonly credit: Credit;
  /** Appendix 12's instrument rating, or `credit.notch` where Moody's rates none of the obligor's debt. */
  readonly instrumentNotch: number;
  readonly recovery: Recovery;
}

export interface DefaultedHolding extends Holding {
  readonly reason: string;
  /** The lower of the Aaa recovery rate and the price (section 4.2.3.1). */
  readonly carryingRate: number;
}

export interface PoolWarning {
  readonly code: string;
  readonly message: string;
  /** Of performing par, where its rating was assumed. */
  readonly share?: number;
}

/** To measure part of a pool, pass `{ ...pool, performing: some }`. */
export interface Pool {
  readonly settings: Settings;
  readonly performing: readonly Holding[];
  readonly defaulted: readonly DefaultedHolding[];
  /** Everything that was assumed for want of data. */
  readonly warnings: readonly PoolWarning[];
}

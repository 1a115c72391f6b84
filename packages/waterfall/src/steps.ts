// The priority of payments, as data.

export type StepKind =
  | "fees"
  | "hedges"
  | "liquidityFacility"
  | "interest"
  | "deferredInterest"
  | "scheduledPrincipal"
  | "principal"
  | "cure"
  | "reserve"
  | "reinvestmentCure"
  | "reinvest"
  | "incentiveFee"
  | "equity";

export type ListName = "interest" | "principal" | "combined" | "accelerated";

/** Holds when all of its parts do. */
export interface Condition {
  readonly reinvesting?: boolean;
  /** The OC or IC test of this class fails at this step. */
  readonly failing?: string;
  /** This trigger is hit, or any of these. */
  readonly trigger?: string | readonly string[];
  /** On or after this date. */
  readonly from?: string;
  /** On or before this date. */
  readonly until?: string;
}

export interface Step {
  readonly pay: StepKind;
  /** Classes, fees, hedges or a reserve. Several share pro rata. A `cure` names the class whose tests it cures. */
  readonly to?: readonly string[];
  /** Pays out of this reserve, or `liquidityFacility`, instead of out of the list's own cash. */
  readonly source?: string;
  readonly when?: Condition;
  readonly unless?: Condition;
  /** At most this share of the cash that reaches the step. */
  readonly share?: number;
  /** At most this amount on each date. */
  readonly limit?: number;
  /** At most the date's principal proceeds not yet so used, or the notes' debt less performing par. */
  readonly upTo?: "principalProceeds" | "deficiency";
}

/** `interest` and `principal`, or else `combined`. A list left out is the standard one. Each ends with the equity. */
export interface Waterfall {
  readonly interest?: readonly Step[];
  readonly principal?: readonly Step[];
  readonly combined?: readonly Step[];
  /** One list for all cash after an event of default. */
  readonly accelerated?: readonly Step[];
}

import type { Watch } from "./ratings.js";

export type AssetClass = "corporate" | "sme" | "cre";

/** `other secured` is senior secured debt that is not a first-lien loan, such as a secured bond. */
export type Lien =
  "first lien" | "first lien last out" | "second lien" | "other secured" | "senior unsecured" | "subordinated";

export type AssetType = "loan" | "bond" | "structured finance";

export type PropertyType =
  | "multifamily"
  | "industrial"
  | "self-storage"
  | "office"
  | "retail"
  | "hotel"
  | "mixed-use"
  | "manufactured-housing"
  | "healthcare"
  | "student-housing"
  | "residential"
  | "commercial"
  | "land"
  | "other";

/** Principal due on a date. */
export interface Repayment {
  date: string;
  amount: number;
}

/** A schedule's amounts add up to at most `par`. The rest is due at `maturity`. */
export type Amortisation = "bullet" | "linear" | "annuity" | Repayment[];

/** One of several properties that secure a loan. */
export interface Property {
  name?: string;
  /** The part of the loan's balance that is allocated to it. */
  par?: number;
  property_type?: PropertyType;
  state?: string;
  msa?: string;
  value?: number;
  ncf?: number;
  cap_rate?: number;
}

/**
 * One row of a tape, as plain data. Fields are named as the tape's columns are. Rates and prices are fractions,
 * amounts are in currency units, dates are YYYY-MM-DD and ratings are spelt as their agency spells them.
 */
export interface Loan {
  id?: string;
  obligor?: string;
  /** Affiliates share a group, and count as one obligor. */
  group?: string;
  /** The funded balance. */
  par: number;
  unfunded?: number;
  commitment_fee?: number;
  /** ISO 4217 code. Default: the deal's. */
  currency?: string;
  /** The value of one unit of `currency` in the deal's. Amounts stay in `currency`. */
  fx_rate?: number;
  /** Swapped into the deal's currency for its whole life. */
  hedged?: boolean;
  asset_type?: AssetType;
  lien?: Lien;
  /** A first lien that also takes the place of junior debt. */
  unitranche?: boolean;
  /** An agency's or an everyday name, `NACE 47.11`, `NAICS 5132`, `SIC 7372`, or a bare number on the asset class's list. */
  industry?: string;
  /** ISO 3166 two-letter code. */
  country?: string;
  /** The obligor's region within its country, by name or NUTS code. */
  province?: string;
  /** Moody's region, 1 to 4, which splits its local industries. Default: by `country`. */
  region?: number;
  country_ceiling?: string;
  cov_lite?: boolean;

  /** Default: fixed if there is a coupon and no spread, else floating. */
  rate_type?: "floating" | "fixed";
  spread?: number;
  /** The fixed rate, or a floating loan's all-in rate. */
  coupon?: number;
  floor?: number;
  /** The lowest spread or fixed coupon to which the loan can step down. */
  step_down?: number;
  /** The part of the spread or coupon that may be paid in kind. */
  pik_rate?: number;
  /** The loan is now deferring its interest or paying it in kind. */
  pik?: boolean;
  pik_since?: string;
  maturity?: string;
  amortisation?: Amortisation;
  /** The part of a linear or annuity loan that is left to maturity, on top of the last instalment. */
  balloon?: number;
  payments_per_year?: number;

  cfr?: string;
  /** As a trustee reports it, with any review already applied. */
  default_probability_rating?: string;
  facility_rating?: string;
  /** The obligor's other Moody's ratings. */
  senior_unsecured_rating?: string;
  senior_secured_rating?: string;
  subordinated_rating?: string;
  watch?: Watch;
  credit_estimate?: string;
  credit_estimate_date?: string;
  /** RiskCalc's implied rating (the .edf). */
  riskcalc_rating?: string;
  riskcalc_date?: string;
  /** When RiskCalc was first run on a quality-of-earnings report, for want of audited accounts. */
  quality_of_earnings_since?: string;
  debt_to_ebitda?: number;
  total_assets?: number;
  sp_rating?: string;
  fitch_rating?: string;
  dbrs_rating?: string;
  /** One-year probability of default. */
  pd?: number;
  /** The lender's internal grade. */
  grade?: string;
  /** Moody's recovery rate at Aaa. It wins over the tables. */
  recovery?: number;

  price?: number;
  purchase_price?: number;
  /** The trustee's own finding. Default: by `purchase_price`. */
  deep_discount?: boolean;
  defaulted?: boolean;
  default_date?: string;
  current_pay?: boolean;
  /** A debtor-in-possession loan. */
  dip?: boolean;
  /** The seller of a participation, or another party on whom payment depends. */
  counterparty?: string;
  counterparty_rating?: string;
  /** The counterparty has Moody's short-term rating of P-1. */
  counterparty_p1?: boolean;

  sub_pool?: string;
  days_past_due?: number;
  property_type?: PropertyType;
  property_value?: number;
  peak_value?: number;
  prior_charges?: number;
  /** The registered mortgage, which caps what the property can yield. */
  mortgage_amount?: number;
  /** Loans with the same id share one all-sums security. */
  collateral_id?: string;
  /** The obligor's deposits with the originator, which it could set off. */
  deposits?: number;
  /** What the originator owes the obligor on derivatives, which it could also set off. */
  derivative_exposure?: number;

  state?: string;
  msa?: string;
  sponsor?: string;
  ncf?: number;
  cap_rate?: number;
  value?: number;
  ltv?: number;
  whole_loan_balance?: number;
  future_funding?: number;
  stabilised_ncf?: number;
  stabilised_value?: number;
  stabilised_ltv?: number;
  /** Analyse the loan on its stabilised figures. */
  stabilise?: boolean;
  /** Identified, but not yet bought. */
  ramp_up?: boolean;
  properties?: Property[];
}

/** Whether a loan is in another currency than its deal's, with no swap. */
export const isUnhedged = ({ currency, hedged }: Loan, dealCurrency: string | undefined): boolean =>
  currency !== undefined && currency !== dealCurrency && !hedged;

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
  /** The loan's identifier. Trades and `clo diff` find a loan by it. */
  id?: string;
  /** The borrower's name. */
  obligor?: string;
  /** Affiliates share a group, and count as one obligor. */
  group?: string;
  /** The funded balance. */
  par: number;
  /** The commitment that is not yet drawn. */
  unfunded?: number;
  /** The yearly rate that the unfunded amount earns. */
  commitment_fee?: number;
  /** The loan's currency, as an ISO 4217 code. Default: the deal's. */
  currency?: string;
  /** The value of one unit of `currency` in the deal's. Amounts stay in `currency`. */
  fx_rate?: number;
  /** Swapped into the deal's currency for its whole life. */
  hedged?: boolean;
  /** What kind of asset it is. Default: a loan. */
  asset_type?: AssetType;
  /** How it ranks. `other secured` is senior secured debt that is not a first-lien loan, such as a secured bond. */
  lien?: Lien;
  /** A first lien that also takes the place of junior debt. */
  unitranche?: boolean;
  /** An agency's or an everyday name, `NACE 47.11`, `NAICS 5132`, `SIC 7372`, or a bare number on the asset class's list. */
  industry?: string;
  /** The obligor's country, as a two-letter ISO 3166 code. A tape may give its name. */
  country?: string;
  /** The obligor's region within its country, by name or NUTS code. */
  province?: string;
  /** Moody's region, 1 to 4, which splits its local industries. Default: by `country`. */
  region?: number;
  /** Moody's local currency ceiling for the obligor's country. */
  country_ceiling?: string;
  /** It has no maintenance covenants. */
  cov_lite?: boolean;

  /** Whether it floats. Default: fixed if there is a coupon and no spread, else floating. */
  rate_type?: "floating" | "fixed";
  /** The margin over the index. */
  spread?: number;
  /** The fixed rate, or a floating loan's all-in rate. */
  coupon?: number;
  /** The floor on the index. */
  floor?: number;
  /** The lowest spread or fixed coupon to which the loan can step down. */
  step_down?: number;
  /** The part of the spread or coupon that may be paid in kind. */
  pik_rate?: number;
  /** The loan is now deferring its interest or paying it in kind. */
  pik?: boolean;
  /** When it began to defer or pay in kind. */
  pik_since?: string;
  /** The date of the last repayment. */
  maturity?: string;
  /** How principal is repaid. It may also be a schedule of dates and amounts. */
  amortisation?: Amortisation;
  /** The part of a linear or annuity loan that is left to maturity, on top of the last instalment. */
  balloon?: number;
  /** How often it pays. */
  payments_per_year?: number;

  /** Moody's corporate family rating of the obligor. */
  cfr?: string;
  /** Moody's default probability rating as a trustee reports it, with any review already applied. */
  default_probability_rating?: string;
  /** Moody's rating of this loan. */
  facility_rating?: string;
  /** Moody's rating of the obligor's senior unsecured debt. */
  senior_unsecured_rating?: string;
  /** Moody's rating of the obligor's senior secured debt. */
  senior_secured_rating?: string;
  /** Moody's rating of the obligor's subordinated debt. */
  subordinated_rating?: string;
  /** A review for upgrade or downgrade. A `*+` or `*-` after a rating says the same. */
  watch?: Watch;
  /** Moody's unpublished estimate of the obligor's rating. */
  credit_estimate?: string;
  /** When the estimate was last reviewed. */
  credit_estimate_date?: string;
  /** RiskCalc's implied rating (the .edf). */
  riskcalc_rating?: string;
  /** When RiskCalc was last run. */
  riskcalc_date?: string;
  /** When RiskCalc was first run on a quality-of-earnings report, for want of audited accounts. */
  quality_of_earnings_since?: string;
  /** The obligor's leverage, for RiskCalc's conditions. */
  debt_to_ebitda?: number;
  /** The obligor's assets in dollars, for RiskCalc's conditions. */
  total_assets?: number;
  /** S&P's rating of the obligor. */
  sp_rating?: string;
  /** Fitch's rating of the obligor. */
  fitch_rating?: string;
  /** DBRS's rating of the obligor. */
  dbrs_rating?: string;
  /** One-year probability of default. */
  pd?: number;
  /** The lender's internal grade. */
  grade?: string;
  /** Moody's recovery rate at Aaa. It wins over the tables. */
  recovery?: number;

  /** The market price, as a share of par. A tape may give a market value instead. */
  price?: number;
  /** The price that the deal paid. */
  purchase_price?: number;
  /** The trustee's own finding. Default: by `purchase_price`. */
  deep_discount?: boolean;
  /** The loan is in default. */
  defaulted?: boolean;
  /** When it defaulted. A date marks a default, unless the loan is `current_pay`. */
  default_date?: string;
  /** The obligor is in default on other debt, but keeps paying on this loan. */
  current_pay?: boolean;
  /** A debtor-in-possession loan. */
  dip?: boolean;
  /** The seller of a participation, or another party on whom payment depends. */
  counterparty?: string;
  /** The counterparty's Moody's rating. */
  counterparty_rating?: string;
  /** The counterparty has Moody's short-term rating of P-1. */
  counterparty_p1?: boolean;

  /** The segment of the pool that it belongs to. */
  sub_pool?: string;
  /** How long it has been in arrears. */
  days_past_due?: number;
  /** The kind of property that secures it, in an SME or a CRE pool. */
  property_type?: PropertyType;
  /** That property's current value. */
  property_value?: number;
  /** That property's value at the market's peak. */
  peak_value?: number;
  /** Debt that ranks ahead on the same property. */
  prior_charges?: number;
  /** The registered mortgage, which caps what the property can yield. */
  mortgage_amount?: number;
  /** Loans with the same id share one all-sums security. */
  collateral_id?: string;
  /** The obligor's deposits with the originator, which it could set off. */
  deposits?: number;
  /** What the originator owes the obligor on derivatives, which it could also set off. */
  derivative_exposure?: number;

  /** The property's state. */
  state?: string;
  /** The property's metropolitan statistical area. */
  msa?: string;
  /** The owner behind the borrower. */
  sponsor?: string;
  /** The property's yearly net cash flow, as it is today. */
  ncf?: number;
  /** The capitalisation rate that turns net cash flow into a value. */
  cap_rate?: number;
  /** The property's value, as it is today. */
  value?: number;
  /** The loan-to-value ratio, as it is today. */
  ltv?: number;
  /** The balance of the whole loan, where the deal holds only a piece. */
  whole_loan_balance?: number;
  /** What the lender has committed to advance later. */
  future_funding?: number;
  /** The net cash flow once the business plan is complete. */
  stabilised_ncf?: number;
  /** The value once the business plan is complete. */
  stabilised_value?: number;
  /** The loan-to-value ratio once the business plan is complete. */
  stabilised_ltv?: number;
  /** Analyse the loan on its stabilised figures. */
  stabilise?: boolean;
  /** Identified, but not yet bought. */
  ramp_up?: boolean;
  /** The properties of a loan that has several. On a tape, each is a row under its loan. */
  properties?: Property[];
}

/** Whether a loan is in another currency than its deal's, with no swap. */
export const isUnhedged = ({ currency, hedged }: Loan, dealCurrency: string | undefined): boolean =>
  currency !== undefined && currency !== dealCurrency && !hedged;

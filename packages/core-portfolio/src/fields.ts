// A loan's fields, described once for inline loans and for the tape reader.
import type { Loan } from "./loan.js";
import type { Agency } from "./ratings.js";

/** The kinds of value that `readWord` reads. */
export type WordKind =
  | "flag"
  | "rating"
  | "watch"
  | "lien"
  | "rate_type"
  | "asset_type"
  | "property_type"
  | "amortisation"
  | "industry"
  | "country"
  | "currency";

export type FieldKind = WordKind | "text" | "amount" | "rate" | "price" | "number" | "date" | "properties";

export interface Field {
  readonly kind: FieldKind;
  /** Least value of an amount, rate, price or number. Default 0. */
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** Whose scale a rating is on. */
  readonly agency?: Agency;
}

const text: Field = { kind: "text" };
const amount: Field = { kind: "amount", max: 1e13 };
const cashFlow: Field = { ...amount, min: -1e13 };
const flag: Field = { kind: "flag" };
const date: Field = { kind: "date" };
const moodys: Field = { kind: "rating", agency: "moodys" };
const price: Field = { kind: "price", max: 2 };
const rate = (max: number, min = 0): Field => ({ kind: "rate", min, max });

export const LOAN_FIELDS: Readonly<Record<keyof Loan, Field>> = {
  id: text,
  obligor: text,
  group: text,
  par: amount,
  unfunded: amount,
  commitment_fee: rate(0.1),
  currency: { kind: "currency" },
  fx_rate: { kind: "number", min: 1e-6, max: 1e6 },
  hedged: flag,
  asset_type: { kind: "asset_type" },
  lien: { kind: "lien" },
  unitranche: flag,
  industry: { kind: "industry" },
  country: { kind: "country" },
  province: text,
  region: { kind: "number", min: 1, max: 4, integer: true },
  country_ceiling: moodys,
  cov_lite: flag,
  rate_type: { kind: "rate_type" },
  spread: rate(0.25, -0.05),
  coupon: rate(0.4),
  floor: rate(0.1, -0.02),
  step_down: rate(0.25),
  pik_rate: rate(0.25),
  pik: flag,
  pik_since: date,
  maturity: date,
  amortisation: { kind: "amortisation" },
  balloon: amount,
  payments_per_year: { kind: "number", min: 1, max: 12, integer: true },
  cfr: moodys,
  default_probability_rating: moodys,
  facility_rating: moodys,
  senior_unsecured_rating: moodys,
  senior_secured_rating: moodys,
  subordinated_rating: moodys,
  watch: { kind: "watch" },
  credit_estimate: moodys,
  credit_estimate_date: date,
  riskcalc_rating: moodys,
  riskcalc_date: date,
  quality_of_earnings_since: date,
  debt_to_ebitda: { kind: "number", min: -1000, max: 1000 },
  total_assets: amount,
  sp_rating: { kind: "rating", agency: "sp" },
  fitch_rating: { kind: "rating", agency: "fitch" },
  dbrs_rating: { kind: "rating", agency: "dbrs" },
  pd: rate(1),
  grade: text,
  recovery: rate(1),
  price,
  purchase_price: price,
  deep_discount: flag,
  defaulted: flag,
  default_date: date,
  current_pay: flag,
  dip: flag,
  counterparty: text,
  counterparty_rating: moodys,
  counterparty_p1: flag,
  sub_pool: text,
  days_past_due: { kind: "number", max: 36_500 },
  property_type: { kind: "property_type" },
  property_value: amount,
  peak_value: amount,
  prior_charges: amount,
  mortgage_amount: amount,
  collateral_id: text,
  deposits: amount,
  derivative_exposure: amount,
  state: text,
  msa: text,
  sponsor: text,
  ncf: cashFlow,
  cap_rate: rate(0.3),
  value: amount,
  ltv: rate(5),
  whole_loan_balance: amount,
  future_funding: amount,
  stabilised_ncf: cashFlow,
  stabilised_value: amount,
  stabilised_ltv: rate(5),
  stabilise: flag,
  ramp_up: flag,
  properties: { kind: "properties" },
};

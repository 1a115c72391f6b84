// What a real tape has beside plain term loans. Each quirk is written over one loan.
import { type AssetClass, type Loan, notchOf, ratingAt } from "@clo-ratings/core-portfolio";
import type { Draw } from "@clo-ratings/methodology";
import { addMonths } from "@clo-ratings/waterfall";

export const AS_OF = "2026-01-15";

export const monthsOn = (months: number): string => addMonths(AS_OF, months);

type Quirk = (loan: Loan, draw: Draw) => Partial<Loan>;

const UNRATED = { cfr: undefined, facility_rating: undefined } as const;

const below = ({ cfr }: Loan, notches: number): string => ratingAt(Math.min(19, (notchOf(cfr) ?? 15) + notches));

const FIXED: Quirk = (_, draw) => ({ spread: undefined, coupon: draw.between(0.055, 0.08), rate_type: "fixed" });

const CORPORATE: readonly Quirk[] = [
  (loan) => ({ lien: "second lien", facility_rating: below(loan, 2), spread: 0.07 }),
  (loan, draw) => ({ ...FIXED(loan, draw), asset_type: "bond", lien: "senior unsecured", payments_per_year: 2 }),
  (_, draw) => ({ floor: draw.pick([0.01, 0.045]), cov_lite: true }),
  ({ par }) => ({ unfunded: par / 2, commitment_fee: 0.005 }),
  (_, draw) => ({ watch: draw.pick(["up", "down"] as const) }),
  (_, draw) => ({ ...UNRATED, credit_estimate: "B3", credit_estimate_date: monthsOn(-draw.whole(1, 14)) }),
  () => ({ ...UNRATED, riskcalc_rating: "Ba1", riskcalc_date: monthsOn(-2), debt_to_ebitda: 2.5, total_assets: 3e8 }),
  () => ({ ...UNRATED, riskcalc_rating: "B1", quality_of_earnings_since: monthsOn(-6), debt_to_ebitda: 5 }),
  (_, draw) => ({ ...UNRATED, sp_rating: draw.pick(["B+", "B"]), fitch_rating: "B", dbrs_rating: "B (high)" }),
  (_, draw) => ({ ...UNRATED, grade: draw.pick(["3", "4", "5"]), pd: draw.between(0.01, 0.06) }),
  (loan) => ({ ...UNRATED, default_probability_rating: below(loan, 0) }),
  (loan) => ({ ...UNRATED, senior_unsecured_rating: below(loan, 1) }),
  (loan) => ({ ...UNRATED, senior_secured_rating: below(loan, -1) }),
  (loan) => ({ ...UNRATED, subordinated_rating: below(loan, 2) }),
  (_, draw) => ({ recovery: draw.between(0.3, 0.55) }),
  (_, draw) => ({ purchase_price: 0.72, price: draw.between(0.7, 0.88) }),
  (_, draw) => ({ cfr: "Caa2", facility_rating: "Caa2", price: draw.between(0.5, 0.85) }),
  () => ({ pik: true, pik_since: monthsOn(-9), pik_rate: 0.01 }),
  () => ({ step_down: 0.025, unitranche: true }),
  () => ({ dip: true }),
  () => ({ current_pay: true, cfr: "Caa3", facility_rating: "Caa1", price: 0.86 }),
  (_, draw) => ({ maturity: monthsOn(draw.whole(150, 170)) }),
  () => ({ currency: "GBP", fx_rate: 1.2, country: "GB" }),
  () => ({ currency: "CHF", hedged: true, country: "CH" }),
  () => ({ country: "IT", country_ceiling: "A2" }),
  () => ({ counterparty: "Bank One", counterparty_rating: "A2", counterparty_p1: true }),
  () => ({ amortisation: "linear", group: "Holdings" }),
  () => ({ asset_type: "structured finance", facility_rating: "Ba2", cfr: undefined, recovery: 0.2 }),
];

const SME: readonly Quirk[] = [
  FIXED,
  ({ par }) => ({ lien: "subordinated", property_type: undefined, property_value: undefined, deposits: par / 3 }),
  ({ par }) => ({
    property_type: "residential",
    property_value: 2 * par,
    prior_charges: par / 4,
    mortgage_amount: par,
  }),
  ({ par }) => ({ property_type: "commercial", property_value: 2 * par, peak_value: 2.6 * par }),
  ({ par, obligor }) => ({ property_type: "commercial", property_value: 3 * par, collateral_id: `Deed of ${obligor}` }),
  ({ par }) => ({ deposits: 2 * par, derivative_exposure: par / 10 }),
  (_, draw) => ({ pd: undefined, grade: draw.pick(["3", "4", "5"]) }),
  (_, draw) => ({ pd: undefined, dbrs_rating: draw.pick(["BB", "B (high)"]) }),
  () => ({ pd: undefined, sub_pool: undefined }),
  () => ({ pd: undefined }),
  (_, draw) => ({ days_past_due: draw.pick([10, 40]) }),
  () => ({ payments_per_year: 1, amortisation: "bullet" }),
  (_, draw) => ({ maturity: monthsOn(draw.whole(180, 200)), amortisation: "bullet" }),
  () => ({ country: "PT", group: "Holdings" }),
  ({ par }) => ({ amortisation: "annuity", balloon: par / 2, province: "Madrid" }),
];

const CRE: readonly Quirk[] = [
  FIXED,
  ({ par }) => ({ whole_loan_balance: 1.5 * par, value: 2.1 * par, ncf: 0.13 * par }),
  ({ par }) => ({ future_funding: par / 8, stabilised_value: 1.7 * par, stabilised_ncf: 0.11 * par, stabilise: true }),
  (_, draw) => ({ value: undefined, ncf: undefined, ltv: draw.between(0.6, 0.8), stabilised_ltv: 0.62 }),
  () => ({ value: undefined, cap_rate: 0.06 }),
  () => ({ sponsor: "Sponsor One", floor: 0.045 }),
  ({ par, value = par }) => ({
    properties: ["TX", "OH"].map((state) => {
      return { name: state, par: par / 2, property_type: "retail", state, msa: `${state} metro`, value: value / 2 };
    }),
  }),
];

export const QUIRKS: Readonly<Record<AssetClass, readonly Quirk[]>> = { corporate: CORPORATE, sme: SME, cre: CRE };

/** What only a deal that has been running has. */
export const SCARS: readonly Quirk[] = [
  (_, draw) => ({ defaulted: true, price: draw.between(0.2, 0.6) }),
  () => ({ default_date: monthsOn(-4), price: 0.35 }),
  () => ({ days_past_due: 95, price: 0.5 }),
];

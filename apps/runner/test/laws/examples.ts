// Deals for the keys that count only beside others, where no derived value would show it.
import { monthsOn } from "../../../../packages/laws/src/quirks.js";

const LOANS = "portfolio.loans.*";
const FIRST = "portfolio.loans.0";
const [SME, CRE] = [{ id: "dbrs-sme-diversity" }, { id: "mcr-creclo" }];

const unrated = { [`${FIRST}.cfr`]: undefined, [`${FIRST}.facility_rating`]: undefined };
const scheduled = { [`${LOANS}.amortisation`]: [{ date: monthsOn(6), amount: 100_000 }] };
const bought = (asset_type, facility_rating) => ({
  [`${FIRST}.asset_type`]: asset_type,
  [`${FIRST}.facility_rating`]: facility_rating,
  [`${FIRST}.purchase_price`]: 0.7,
  [`${FIRST}.price`]: 0.7,
});
const participation = {
  [`${FIRST}.counterparty`]: "Bank",
  [`${FIRST}.counterparty_rating`]: "A2",
  "covenants.counterpartyLimits": [{ rating: "A2", individual: 0.1, aggregate: 0.2 }],
};
const properties = (figures) => ({
  ...CRE,
  given: {
    [`${FIRST}.value`]: undefined,
    [`${FIRST}.ncf`]: undefined,
    [`${FIRST}.properties`]: ["TX", "OH"].map((state) => ({
      state,
      property_type: "office",
      par: 200_000,
      ...figures,
    })),
  },
});
const earning = properties({ ncf: 100_000, cap_rate: 0.06 });
const stepped = (rate) => ({ given: { "tranches.0.stepUp": [{ date: monthsOn(12), ...rate }] } });
const combination = (terms) => ({
  given: { instruments: [{ name: "Both", kind: "combination", holds: [{ tranche: "D", share: 1 }], ...terms }] },
});
const repack = {
  given: {
    instruments: [
      {
        name: "Repack",
        kind: "repack",
        holds: [{ tranche: "D", share: 1 }],
        notes: [{ name: "Top", balance: 1e6, spread: 0.02 }],
      },
    ],
  },
};
const targets = { "moodys-bet": "Aa2" };

/**
 * By key: the `value` that it takes in the first place that it can stand, on a plain deal of this `kind` with the
 * `given` keys, under the methodology `id`. `at` names another place, and `beside` what must change with it.
 */
export const EXAMPLES = {
  "dates.nonCallEnd": { value: monthsOn(48), kind: { reinvesting: true, clauses: ["instruments"] } },
  "dates.paymentDay": { value: 18 },
  [`${LOANS}.group`]: { value: "One", given: { "portfolio.loans.5.group": "One" } },
  [`${LOANS}.unitranche`]: {
    id: "dbrs-cdr",
    value: true,
    given: { "methodologies.dbrs-cdr.unitrancheAsSecondLien": true },
  },
  [`${LOANS}.region`]: { value: 3, given: { [`${LOANS}.industry`]: "29" } },
  [`${LOANS}.country_ceiling`]: { value: "Baa1", given: { [`${FIRST}.country`]: "IT", [`${FIRST}.par`]: 15e6 } },
  [`${LOANS}.rate_type`]: { value: "fixed", given: { [`${FIRST}.coupon`]: 0.07 } },
  [`${LOANS}.amortisation.*.date`]: { value: monthsOn(12), given: scheduled },
  [`${LOANS}.amortisation.*.amount`]: { value: 200_000, given: scheduled },
  [`${LOANS}.payments_per_year`]: { value: 1, given: { [`${FIRST}.amortisation`]: "linear" } },
  [`${LOANS}.quality_of_earnings_since`]: {
    value: monthsOn(-30),
    given: {
      ...unrated,
      [`${FIRST}.riskcalc_rating`]: "B1",
      [`${FIRST}.debt_to_ebitda`]: 4,
      [`${FIRST}.industry`]: "2",
      [`${FIRST}.par`]: 200_000,
    },
  },
  [`${LOANS}.grade`]: {
    value: "3",
    given: {
      ...unrated,
      "portfolio.loans.1.grade": "3",
      "methodologies.moodys-bet.gradeMapping.grades": [{ grade: "3", pd: 0.02 }],
    },
  },
  [`${LOANS}.default_date`]: { value: monthsOn(-2) },
  [`${LOANS}.current_pay`]: { value: true, given: { [`${FIRST}.facility_rating`]: "Caa3" } },
  [`${LOANS}.collateral_id`]: {
    ...SME,
    value: "Deed",
    at: `${LOANS}.collateral_id`,
    given: { [`${LOANS}.property_type`]: "commercial", [`${LOANS}.property_value`]: 4e6 },
  },
  [`${LOANS}.derivative_exposure`]: { ...SME, value: 300_000, given: { "sme.setOff": {} } },
  [`${LOANS}.stabilised_ncf`]: {
    ...CRE,
    value: 400_000,
    given: { [`${FIRST}.stabilise`]: true, [`${FIRST}.cap_rate`]: 0.06 },
  },
  [`${LOANS}.properties.*.par`]: { ...earning, value: 100_000 },
  [`${LOANS}.properties.*.ncf`]: { ...earning, value: 50_000 },
  [`${LOANS}.properties.*.cap_rate`]: { ...earning, value: 0.09 },
  [`${LOANS}.properties.*.value`]: { ...properties({ value: 2e6 }), value: 1e6 },
  "portfolio.summary.topTen": {
    ...SME,
    value: 0.2,
    kind: { summary: true },
    given: { "portfolio.summary.obligors": 100, "portfolio.summary.largestObligor": 0.03 },
  },
  "covenants.matrix.modifier.upTo": { value: 0.405, kind: { reinvesting: true, clauses: ["matrix"] } },
  "covenants.counterpartyLimits.*.rating": { value: "Aa1", given: participation },
  "covenants.counterpartyLimits.*.individual": { value: 0.05, given: participation },
  "covenants.counterpartyLimits.*.aggregate": { value: 0.15, given: participation },
  "covenants.counterpartyLimits.*.needsP1": { value: true, given: participation },
  "covenants.loanDiscount.below": { value: 0.6, given: bought("loan", "Caa1") },
  "covenants.bondDiscount.below": { value: 0.6, given: bought("bond", "Caa1") },
  "covenants.bondDiscount.belowIfB3": { value: 0.6, given: bought("bond", "B2") },
  "covenants.bondDiscount.cure": { value: 0.6, given: bought("bond", "B2") },
  "fees.incentive.share": { value: 0.5, given: { "fees.incentive": { hurdle: 0, share: 0.2, invested: 1 } } },
  "tranches.*.equity": { value: undefined, at: "tranches.4.equity", beside: { "tranches.4.coupon": 0.1 } },
  "tranches.*.targets": { value: targets },
  "tranches.*.stepUp.*.date": { ...stepped({ spread: 0.03 }), value: monthsOn(24) },
  "tranches.*.stepUp.*.spread": { ...stepped({ spread: 0.03 }), value: 0.04 },
  "tranches.*.stepUp.*.coupon": { ...stepped({ coupon: 0.06 }), value: 0.07 },
  "reserves.*.target": { value: 2e6, given: { reserves: [{ name: "Reserve", balance: 1e6 }] } },
  "instruments.*.spread": { ...combination({}), value: 0.02 },
  "instruments.*.deferrable": { ...combination({ coupon: 0.07 }), id: "dbrs-cdr", value: true },
  "instruments.*.targets": { ...combination({}), value: targets },
  "instruments.*.notes.*.promise": { ...repack, value: "non-standard" },
  "instruments.*.notes.*.targets": { ...repack, value: targets },
  "sme.setOff.amount": { ...SME, value: 1e6, given: { "sme.setOff": {} } },
  "sme.commingling.amount": { ...SME, value: 3e6, given: { "sme.commingling": { amount: 1e6 } } },
};

import { expect, test } from "vitest";
import { assumption, codes, dealOf, equalLoans, modelFor, monthsOn, quickly } from "./pools.js";

const revolving = { dates: { reinvestmentEnd: monthsOn(12) } };
const limits = { maxWal: 4, maxIndustry: 1, maxObligor: "2.5%", minWas: "1%" };
const criteria = { revolving: { maxPd: "2%", minSecured: 0 } };
const cohort = { cohort: 2018, years: 6, loans: 1000, defaults: 50, repaid: 500 };
const history = (own) => ({ sme: { defaultHistory: [{ ...cohort, ...own }] } });
const unknown = { pd: undefined };

/** 40 equal loans, of which the first `count` have `fields`. */
function warningsOf({ count = 40, fields, deal, options }) {
  const loans = equalLoans(40).map((loan, at) => (at < count ? { ...loan, ...fields } : loan));
  return codes(modelFor(dealOf(loans, deal), options).workings);
}

test.each([
  ["zero-pd", { count: 1, fields: { pd: 0 } }],
  ["zero-pd", { fields: unknown, deal: history({ defaults: 0 }) }],
  ["large-obligors", { count: 3, fields: { ...unknown, obligor: "Large" }, options: { pd: "2%" } }],
  ["large-arrears-bucket", { count: 3, fields: { days_past_due: 20 } }],
  ["expired-credit-estimates", { fields: { credit_estimate: "B2", credit_estimate_date: "2025-01-14" } }],
  ["history-without-repayments", { fields: unknown, deal: history({ repaid: undefined }) }],
  ["spent-cohorts", { fields: unknown, deal: history({ repaid: 900 }) }],
  ["history-basis-missing", { fields: unknown, deal: history(), options: { historyBasis: "amount" } }],
  ["unused-option", { fields: unknown, deal: history(), options: { amountOnlyStress: 1.2 } }],
  ["unused-option", { options: { delinquentPd: "100%" } }],
  ["unused-option", { options: { setOffShare: "50%" } }],
  ["unused-option", { options: { currencyStress: "30%" } }],
  ["unused-option", { fields: { spread: undefined, coupon: 0.05 }, options: { basisStress: "1%" } }],
  ["regional-limit", { fields: { province: "ES511" }, deal: { covenants: { maxByRegion: { ES51: "30%" } } } }],
  ["regional-limit", { deal: { covenants: { maxRegion: "30%" } } }],
  [
    "unused-covenant",
    { deal: { covenants: { ...limits, maxWarf: 3000 }, sme: { revolving: { minSecured: 0 } }, ...revolving } },
    "open-replenishment-criteria",
  ],
  [
    "open-replenishment-criteria",
    {
      deal: {
        covenants: { ...limits, maxIndustry: undefined, maxByIndustry: { Steel: "10%" } },
        sme: criteria,
        ...revolving,
      },
    },
  ],
])("warns of %s: %j", (code, terms, also = undefined) => {
  expect(warningsOf(terms).filter((each) => each !== also)).toEqual([code]);
});

test.each([
  { count: 1, fields: { ...unknown, par: 200_000 }, options: { pd: "2%" } },
  { count: 3, fields: { obligor: "Large", dbrs_rating: "BB" } },
  { count: 2, fields: { days_past_due: 20 } },
  { fields: { credit_estimate: "B2", credit_estimate_date: "2025-01-15" } },
  { count: 1, fields: { currency: "CHF", fx_rate: 1.05, hedged: true } },
  { deal: { rates: { forward: "0.1%" } }, options: { rateStresses: [{ shift: "3%" }] } },
  { deal: { covenants: { ...limits, maxWarf: 3000 }, sme: criteria, ...revolving } },
])("has no warning for %j", (terms) => {
  expect(warningsOf(terms)).toEqual([]);
});

test("it gives the share of recoveries that are due after the notes", () => {
  // Half of the back-loaded defaults fall evenly in years 2⅔ to 4, and those after year 3½ recover after year 4½.
  const { workings } = modelFor(dealOf(equalLoans(40), { dates: { maturity: monthsOn(54) } }));
  expect(workings.warnings).toEqual([{ code: "late-recoveries", message: expect.stringMatching(/^Up to 18\.75%/) }]);
});

test("a pool lent mostly outside Europe is out of scope", () => {
  const scopeOf = (abroad) =>
    quickly(dealOf(equalLoans(5).map((loan, at) => ({ ...loan, country: at < abroad ? "US" : "ES" })))).outOfScope;
  expect([scopeOf(2), scopeOf(3)]).toEqual([undefined, expect.stringMatching(/60\.0+% of this pool/)]);
});

test.each([
  ["Tenor", {}, {}, "published"],
  ["Tenor", {}, { ...revolving, covenants: { maxWal: 5 } }, "published"],
  ["Tenor", {}, { ...revolving, covenants: { maxWal: 3 } }, "interpreted"],
  ["Tenor", {}, revolving, "interpreted"],
  ["Riskiest pool allowed", {}, revolving, "interpreted"],
  ["Idealised rates between years", {}, {}, "interpreted"],
  ["Fit to the default history", unknown, history(), "interpreted"],
  ["Par rated by other agencies", { ...unknown, sp_rating: "B" }, {}, "interpreted"],
  ["Par rated by other agencies", { ...unknown, credit_estimate: "B2" }, { assetClass: "corporate" }, "interpreted"],
])("%s, with %j and %j, is %s", (name, fields, terms, basis) => {
  expect(assumption(quickly(dealOf(equalLoans(3, fields), terms)), name).basis).toBe(basis);
});

import { parseDeal, poolOfDeal } from "@clo-ratings/deal";
import { complianceUnder } from "@clo-ratings/methodology";
import { spClo } from "../src/index.js";

const LOAN = { lien: "first lien", country: "US", spread: 0.035, maturity: "2030-01-15", cov_lite: false };

export const loan = (fields = {}) => ({ ...LOAN, par: 1e6, sp_rating: "B", sp_industry: "Software", ...fields });

/** The five loans whose benchmarks were worked by hand, in millions. */
export const FIVE = [
  [30, "B+", 1, 4, "3 (65)"],
  [25, "B", 1, 5, "3(60%)"],
  [20, "B-", 2, 6, "3 (50)"],
  [15, "BB", 3, 3, "1 (90)"],
  [10, "CCC+", 3, 5, "4 (30)"],
].map(([par, sp_rating, industry, years, sp_recovery_rating], at) =>
  loan({
    ...{ obligor: `Obligor ${at}`, par: par * 1e6, sp_rating, sp_recovery_rating },
    ...{ sp_industry: String(industry), maturity: `${2026 + years}-01-15` },
  }),
);

/** Equal loans rated B at 3 (60), in 20 industries, with par of 100 million in all. */
export const even = (count, change = () => ({})) =>
  Array.from({ length: count }, (_, at) =>
    loan({
      obligor: `Obligor ${at}`,
      par: 1e8 / count,
      sp_industry: `I${at % 20}`,
      sp_recovery_rating: "3(60%)",
      ...change(at),
    }),
  );

export const dealOf = (loans, changes = {}) => ({
  formatVersion: 1,
  name: "Invented",
  assetClass: "corporate",
  currency: "USD",
  dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2036-01-15" },
  paymentsPerYear: 1,
  rates: { forward: 0.03 },
  portfolio: { loans },
  tranches: [
    { name: "A", balance: 6e7, spread: 0.013 },
    { name: "B", balance: 3e7, spread: 0.03, deferrable: true, oc: 1.06 },
    { name: "Equity", balance: 1e7, equity: true },
  ],
  ...changes,
});

/** With no interest anywhere, a note of N on par of P breaks even at (1 − N ÷ P) ÷ (1 − recovery). */
export const interestFree = (loans, senior = 7e7) =>
  dealOf(
    loans.map((one) => ({ ...one, spread: 0 })),
    {
      rates: { forward: 0 },
      tranches: [
        { name: "A", balance: senior, coupon: 0 },
        { name: "Equity", balance: 1e8 - senior, equity: true },
      ],
    },
  );

export const BENCHMARKS = { spwarf: 2720, drd: 600, odm: 200, idm: 20, rdm: 1.2, wal: 4.7 };

export const TYPICAL = {
  ...dealOf([]),
  dates: { asOf: "2026-01-20", firstPayment: "2026-04-20", reinvestmentEnd: "2031-01-20", maturity: "2039-01-20" },
  paymentsPerYear: 4,
  rates: { forward: 0.038 },
  portfolio: { summary: { par: 4e8, warf: 2750, diversity: 80, was: 0.035, warr: 0.47, wal: 4.7 } },
  covenants: { minWas: 0.035, maxWal: 8 },
  fees: { seniorExpenses: 225_000, trustee: 0.0002, seniorManagement: 0.0015, subordinatedManagement: 0.003 },
  tranches: [
    { name: "A", balance: 256e6, spread: 0.013 },
    { name: "B", balance: 48e6, spread: 0.014, oc: 1.226, ic: 1.2 },
    { name: "C", balance: 24e6, spread: 0.016, deferrable: true, oc: 1.145, ic: 1.1 },
    { name: "D", balance: 24e6, spread: 0.026, deferrable: true, oc: 1.089, ic: 1.05 },
    { name: "E", balance: 16e6, spread: 0.05, deferrable: true, oc: 1.037 },
    { name: "Sub", balance: 32e6, equity: true },
  ],
  methodologies: { "sp-clo": { ...BENCHMARKS, warr: "3 (60)" } },
};

export const parsed = (deal) => parseDeal(deal, { declaredColumns: spClo.columns });

/** What `clo portfolio --json` gives under `methodologies.sp-clo`. */
export function findings(input, options = {}) {
  const deal = parsed({ ...input, methodologies: { "sp-clo": options } });
  return complianceUnder([spClo], { deal, pool: poolOfDeal(deal) })["sp-clo"];
}

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

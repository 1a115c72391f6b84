// Invented pools, and ways to read a result.
import { parseDeal } from "@clo-ratings/deal";
import { seededUniforms } from "@clo-ratings/methodology";
import { rate } from "../src/index.js";
import { modelOf } from "../src/model.js";
import { optionsSchema } from "../src/options.js";

const AS_OF = "2026-01-15";

export function monthsOn(months) {
  return `${2026 + Math.floor(months / 12)}-${String((months % 12) + 1).padStart(2, "0")}-15`;
}

/** Equal obligors in one industry, with four-year bullets. */
export function equalLoans(count, fields = {}) {
  const terms = { par: 100_000, industry: "7", pd: 0.02, spread: 0.03, maturity: monthsOn(48), amortisation: "bullet" };
  return Array.from({ length: count }, (_, at) => ({ obligor: `SME ${at}`, ...terms, ...fields }));
}

/** Uneven in size, industry, risk and schedule. Some obligors have two loans, and some loans a mortgage. */
export function lumpyLoans(count, industries = 5) {
  const random = seededUniforms(99);
  const loans = [];
  for (let obligor = 0; loans.length < count; obligor++) {
    const shared = { obligor: `SME ${obligor}`, industry: `${1 + Math.floor(industries * random() ** 2)}` };
    const pd = 0.004 * 20 ** random();
    for (let own = random() < 0.2 ? 2 : 1; own > 0 && loans.length < count; own--) {
      const par = Math.round(30_000 / (random() + 0.002) ** 0.6);
      loans.push({
        ...shared,
        pd,
        par,
        coupon: 0.05,
        maturity: monthsOn(12 + Math.floor(random() * 96)),
        amortisation: ["bullet", "linear", "annuity", "annuity"][Math.floor(random() * 4)],
        payments_per_year: [1, 4, 12, 12][Math.floor(random() * 4)],
        ...(random() < 0.3 && { property_type: "commercial", property_value: 2.5 * par, peak_value: 3 * par }),
      });
    }
  }
  return loans;
}

export function dealOf(loans, { dates, ...rest } = {}) {
  const par = loans.reduce((sum, loan) => sum + loan.par, 0);
  return {
    formatVersion: 1,
    name: "Invented",
    assetClass: "sme",
    currency: "EUR",
    dates: { asOf: AS_OF, firstPayment: "2026-04-15", maturity: "2041-01-15", ...dates },
    paymentsPerYear: 4,
    rates: { forward: 0.02 },
    portfolio: { loans },
    tranches: [
      { name: "A", balance: 0.6 * par, spread: 0.01 },
      { name: "B", balance: 0.25 * par, spread: 0.03, deferrable: true },
      { name: "Junior", balance: 0.15 * par, equity: true },
    ],
    ...rest,
  };
}

/** Few trials and one run, for tests that are not about precision. */
export const QUICK = { maxTrials: 400, precision: 0.1, defaultTimings: [[1]], rateStresses: [0] };

export const quickly = (deal, options = {}) => rate(deal, { ...QUICK, ...options });

export const assumption = (result, name) => result.assumptions.find((each) => each.name === name);

export const stated = (result, name) => assumption(result, name)?.value;

export const codes = (result) => result.warnings.map(({ code }) => code);

export const ask = (result, rating) => result.asks.find((each) => each.rating === rating);

export const rowsOf = (result, title) => result.exhibits.find((each) => each.title === title).rows;

export const modelFor = (deal, options = {}) => modelOf(parseDeal(deal), optionsSchema.parse(options));

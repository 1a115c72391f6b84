// The limits that an indenture would set about a given pool, and the terms of each asset class.
import type { Measures } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import type { Draw } from "@clo-ratings/methodology";

const BASKETS: Deal["covenants"] = {
  maxFixedRate: 0.075,
  maxObligor: 0.06,
  maxIndustry: [0.2, 0.15],
  maxByIndustry: { Retail: 0.1 },
  maxByCountry: { IT: 0.1 },
  minByCountry: { US: 0.4 },
  maxCaa: 0.075,
  maxCcc: 0.075,
  maxSecondLien: 0.05,
  maxUnsecured: 0.05,
  maxBonds: 0.05,
  maxCovLite: 0.6,
  maxPik: 0.05,
  maxDeepDiscount: 0.1,
  maxLongDated: 0.02,
  maxUnhedged: 0.04,
  maxUnrated: 0.1,
  maxCreditEstimates: 0.1,
};

/** Most leave the pool some room, and some are already breached. `mess` is the chance of each basket. */
export function covenantsOf(deal: Deal, pool: Measures, years: number, mess: number, draw: Draw): Deal["covenants"] {
  const { warf = 2800, diversity = 20, was = 0.035, warr = 0.45, wal = 4, firstLien = 1 } = pool;
  const minWas = was * draw.between(0.88, 1.02);
  const maxWal = Math.max(wal, years + 1) + draw.between(0.3, 2.5);
  if (deal.assetClass === "cre") return { minWas, maxWal };
  const coupons = { minWas, minWac: 0.06, maxWal };
  if (deal.assetClass === "sme")
    return {
      ...coupons,
      maxObligor: 0.04,
      maxIndustry: 0.25,
      maxFixedRate: 0.2,
      ...(draw.chance(mess) && { maxRegion: 0.6, maxByRegion: { Madrid: 0.3 } }),
    };
  return {
    ...coupons,
    maxWarf: Math.round(warf * draw.between(0.97, 1.12)),
    minDiversity: Math.max(5, diversity - draw.whole(-1, 5)),
    minWarr: warr * draw.between(0.92, 1.01),
    minFirstLien: firstLien * draw.between(0.9, 1),
    ...Object.fromEntries(Object.entries(BASKETS).filter(() => draw.chance(mess))),
  };
}

export function assetClassTerms({ assetClass, dates }: Deal, par: number, mess: number, draw: Draw): Partial<Deal> {
  const some = <T extends object>(terms: T): Partial<T> =>
    Object.fromEntries(Object.entries(terms).filter(() => draw.chance(mess))) as Partial<T>;
  if (assetClass === "corporate") return {};
  if (assetClass === "cre") {
    const limits = { maxLtv: 0.8, maxStabilisedLtv: 0.72, maxLoan: 0.12, maxSponsor: 0.2, maxState: 0.35 };
    const eligibility = { ...limits, maxPropertyType: { office: 0.25, hotel: 0.2, retail: 0.2 } };
    return dates.reinvestmentEnd ? { cre: some({ minHerfindahl: 12, eligibility }) } : {};
  }
  const defaultHistory = ["small", "medium"].flatMap((subPool) =>
    [1, 2, 3, 4, 5].map((years) => {
      const defaults = Math.round(years * draw.between(12, 30));
      const amounts = {
        amount: 1e8,
        defaultedAmount: defaults * draw.whole(70_000, 130_000),
        repaidAmount: years * 5e6,
      };
      return { cohort: String(2025 - years), subPool, years, loans: 1000, defaults, repaid: 50 * years, ...amounts };
    }),
  );
  const criteria = { defaultTrigger: true, maxPd: 0.035, minSecured: 0.1, maxTopObligors: { count: 10, share: 0.35 } };
  const risks = some({
    permittedVariations: { maturity: { share: 0.1, years: 2 }, rate: { share: 0.1, cut: 0.01 } },
    setOff: { depositProtection: 100_000, mitigant: par / 1000 },
    commingling: { months: 1, mitigant: par / 1000 },
  });
  return { sme: { defaultHistory, ...risks, ...(dates.reinvestmentEnd && { revolving: some(criteria) }) } };
}

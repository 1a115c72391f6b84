// Says what was assumed wherever a loan lacks data.

import { moodysIndustryOf } from "../industries/industries.js";
import { isUnhedged } from "../loan.js";
import { NOTCH } from "../ratings.js";
import { otherAgencyNotch } from "./credit.js";
import { dayOf, monthsFrom } from "./days.js";
import { missedBy } from "./defaults.js";
import { loanName } from "./faults.js";
import { memoised, totalPar } from "./total.js";
import type { DefaultedHolding, Holding, PoolWarning, Settings } from "./types.js";

interface Check {
  readonly code: string;
  readonly applies: (holding: Holding) => boolean;
  /** Follows "3 loans (2.1% of par, such as X)". */
  readonly says: string;
}

const percent = (share: number): string => (share < 0.0005 ? "under 0.1%" : `${(share * 100).toFixed(1)}%`);

function ratingChecks({ unrated, assetClass, asOf }: Settings): Check[] {
  const mapped = memoised((industry: string | undefined) => moodysIndustryOf(industry, assetClass)?.interpreted);
  return [
    {
      code: "unrated-loans",
      applies: ({ credit }) => credit.source === "unrated",
      says:
        unrated === "other-agencies"
          ? "no rating or PD, so B- is assumed. Add a rating or pd column."
          : "no Moody's rating, so Caa3 is assumed. To map other agencies' ratings notch for notch, set the option unrated to other-agencies.",
    },
    {
      code: "unmapped-pd",
      applies: ({ credit, loan }) => credit.source === "unrated" && Boolean(loan.pd),
      says: "a pd that is not used, since a lender's own measure counts only once it is mapped (Appendix 18). To rate on it, set moodys-bet's option pdMapping: true.",
    },
    {
      code: "no-cfr",
      applies: ({ credit }) => credit.source === "senior secured",
      says: "no CFR, so the obligor is rated one notch below its secured debt (Appendix 12). If the rating is the obligor's own, read its column as cfr.",
    },
    {
      code: "undated-credit-estimate",
      applies: ({ credit, loan }) => credit.source === "credit estimate" && !loan.credit_estimate_date,
      says: "a credit estimate with no date, which is taken as current. Add credit_estimate_date.",
    },
    {
      code: "riskcalc-not-qualified",
      applies: ({ credit, loan }) => loan.riskcalc_rating !== undefined && /unrated|pd|other|grade/.test(credit.source),
      says: "a RiskCalc rating that is not used, since the country, industry, leverage or accounts fail Appendix 11's conditions.",
    },
    {
      code: "riskcalc-unchecked",
      applies: ({ credit, loan, industry }) =>
        credit.source === "riskcalc" && [loan.country, industry, loan.debt_to_ebitda].includes(undefined),
      says: "a RiskCalc rating that is taken to meet Appendix 11's conditions. Add country, industry and debt_to_ebitda to check them.",
    },
    {
      code: "riskcalc-stale",
      applies: ({ credit, loan: { riskcalc_date: date } }) =>
        credit.source === "riskcalc" && (!date || dayOf(asOf) > monthsFrom(date, 12)),
      says: "a RiskCalc rating with no date in the last year, though Appendix 11 asks for a yearly run. Update it and its riskcalc_date.",
    },
    {
      code: "no-instrument-rating",
      applies: ({ credit, loan, recovery }) =>
        recovery.source === "table" && !loan.facility_rating && /credit estimate|senior secured/.test(credit.source),
      says: "no facility rating or CFR, so Appendix 12 rates the debt Caa3, which lowers its recovery. Give the recovery that Moody's assigned.",
    },
    {
      code: "no-facility-rating",
      applies: ({ credit, loan, recovery }) =>
        recovery.source === "table" && credit.source === "trustee" && !loan.facility_rating && !loan.cfr,
      says: "no facility rating, so a first lien is taken to be rated like its obligor, and other debt a notch lower. Add facility_rating or recovery.",
    },
    {
      code: "no-lien",
      applies: ({ loan }) => !loan.lien && !loan.dip && loan.asset_type !== "structured finance",
      says: "no lien, so senior unsecured is assumed. Add a lien column.",
    },
    {
      code: "no-industry",
      applies: ({ industry, loan }) => industry === undefined && loan.asset_type !== "structured finance",
      says: "no industry on Moody's list, and for diversity such loans join the pool's largest industry. Add an industry column.",
    },
    {
      code: "mapped-industries",
      applies: ({ loan }) => mapped(loan.industry) === true,
      says: "an industry from another list. Its mapping to Moody's is interpreted (model-labelled), not Moody's own.",
    },
    {
      code: "no-obligor",
      applies: ({ loan }) => !loan.obligor && !loan.group,
      says: "no obligor, so each counts as its own, which may overstate diversity. Add an obligor column.",
    },
  ];
}

/** What Moody's has a rule for and other agencies' texts do not. */
function plainChecks({ currency }: Settings): Check[] {
  return [
    {
      code: "defaulted-elsewhere",
      applies: ({ loan }) => !loan.dip && !loan.current_pay && (otherAgencyNotch(loan) ?? 0) >= NOTCH.Ca,
      says: "a rating of CC or lower from another agency, but Moody's rating is used and no default is counted. Flag any that has defaulted.",
    },
    {
      code: "unhedged-currency",
      applies: ({ loan }) => isUnhedged(loan, currency),
      says: "another currency and no hedge. Today's exchange rate is held for life, so these ratings leave out that risk.",
    },
  ];
}

function termChecks({ asOf }: Settings): Check[] {
  return [
    {
      code: "no-spread",
      applies: ({ margin }) => margin === undefined,
      says: "no spread or fixed coupon, and nothing is credited for it. Add a spread or coupon column.",
    },
    {
      code: "undated-pik",
      applies: ({ loan }) => loan.pik === true && !loan.pik_since && !loan.pik_rate,
      says: "a pik flag with no date, so no spread is credited and the OC tests carry the par as defaulted. Add pik_since, or pik_rate if only part is paid in kind.",
    },
    {
      code: "unpriced-discount",
      applies: ({ loan }) => loan.deep_discount === true && !loan.purchase_price,
      says: "a deep discount with no purchase price, so the OC tests carry the par at its price, or in full if it has none. Add purchase_price.",
    },
    {
      code: "no-currency",
      applies: ({ loan }) => loan.currency === undefined && (loan.fx_rate ?? 1) !== 1,
      says: "an fx_rate but no currency, so no currency risk is counted. Add a currency column.",
    },
    {
      code: "no-maturity",
      applies: ({ loan, maturity }) => !loan.maturity && !(maturity && Array.isArray(loan.amortisation)),
      says: "no maturity, so the pool's latest, if any, is assumed. Add a maturity column.",
    },
    {
      code: "past-maturity",
      applies: ({ maturity }) => maturity !== undefined && maturity <= asOf,
      says: `a maturity on or before ${asOf}, so repayment at once is assumed. Check the as-of date, or flag the default.`,
    },
  ];
}

function defaultCheck(defaulted: readonly Holding[]): Check {
  const missed = missedBy(defaulted);
  return {
    code: "obligor-in-default",
    applies: (holding) => missed(holding) !== undefined,
    says: "an obligor in default on other debt, yet no default is counted. Check the flags (section 4.2.3.1).",
  };
}

function sentence(some: readonly Holding[], share: string, says: string): string {
  const { loan, index } = some[0] as Holding;
  const one = some.length === 1;
  return `${some.length} ${one ? "loan" : "loans"} (${share}${one ? "" : "such as "}${loanName(loan, index)}) ${one ? "has" : "have"} ${says}`;
}

/** Appendix 15: above this share Moody's cuts the diversity score, by an amount that it does not publish. */
const STRUCTURED_FINANCE_BASKET = 0.05;

export function warningsOf(
  performing: readonly Holding[],
  defaulted: readonly DefaultedHolding[],
  riskCalcExcess: number,
  settings: Settings,
): PoolWarning[] {
  const par = totalPar(performing);
  const corporate = settings.assetClass === "corporate";
  const checks = [
    ...(settings.assetClass === "cre" ? [] : ratingChecks(settings)),
    ...(settings.plainRatings ? plainChecks(settings) : []),
    ...termChecks(settings),
    ...(corporate ? [defaultCheck(defaulted)] : []),
  ];
  const warnings = checks.flatMap(({ code, applies, says }): PoolWarning[] => {
    const some = performing.filter(applies);
    if (some.length === 0) return [];
    const share = totalPar(some) / par;
    const message = sentence(some, `${percent(share)} of par, `, says);
    return [{ code, message, ...(code === "unrated-loans" && { share }) }];
  });
  const unflagged = defaulted.filter(({ reason }) => reason !== "flagged");
  if (unflagged[0]) {
    const says = `no default flag, but ${unflagged.length > 1 ? "count" : "counts"} as defaulted (${unflagged[0].reason}).`;
    warnings.push({ code: "unflagged-default", message: sentence(unflagged, "", says) });
  }
  const unpriced = defaulted.filter(({ loan, par: held }) => corporate && held > 0 && loan.price === undefined);
  if (unpriced.length > 0) {
    const says =
      "defaulted with no price, so the recovery rate is taken even if the market is lower. Add a price column.";
    warnings.push({ code: "unpriced-default", message: sentence(unpriced, "", says) });
  }
  if (riskCalcExcess > 0) {
    const message = `RiskCalc factors exceed Appendix 11's limits by ${percent(riskCalcExcess / par)} of par, which counts as unrated.`;
    warnings.push({ code: "riskcalc-over-limit", message });
  }
  const structured = totalPar(performing.filter(({ loan }) => loan.asset_type === "structured finance")) / par;
  if (structured > STRUCTURED_FINANCE_BASKET) {
    const message = `Structured finance is ${percent(structured)} of par. Above 5% of CLO tranches Moody's also cuts the diversity score by an amount that it does not publish; no such cut is made here.`;
    warnings.push({ code: "structured-finance-basket", message });
  }
  return warnings;
}

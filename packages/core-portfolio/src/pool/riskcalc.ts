// Rating factors from RiskCalc, with their conditions and limits: Moody's Appendix 11.
import type { Loan } from "../loan.js";
import { notchOf } from "../ratings.js";
import { aged, creditAt, creditOfFactor } from "./credit.js";
import { dayOf, monthsFrom } from "./days.js";
import { groupBy, totalPar } from "./total.js";
import type { Credit, Holding, Settings } from "./types.js";

function qualifies(loan: Loan, industry: number | undefined, { asOf, tables }: Settings): boolean {
  const { maxDebtToEbitda, excludedIndustries, qualityOfEarningsMonths } = tables.riskCalcTerms;
  const since = loan.quality_of_earnings_since;
  // Negative leverage means negative earnings.
  const leverage = loan.debt_to_ebitda ?? 0;
  return (
    (loan.country ?? "US") === "US" &&
    !excludedIndustries.includes(industry ?? 0) &&
    leverage >= 0 &&
    leverage < maxDebtToEbitda &&
    (!since || dayOf(asOf) <= monthsFrom(since, qualityOfEarningsMonths))
  );
}

/** Exhibit 11-1. Undefined when the loan has no .edf or fails a pre-qualifying condition. */
export function riskCalcCredit(loan: Loan, industry: number | undefined, settings: Settings): Credit | undefined {
  const edf = notchOf(loan.riskcalc_rating);
  if (edf === undefined || !qualifies(loan, industry, settings)) return undefined;
  const { strong, middle, weak } = settings.tables.riskCalcFactors;
  const { debt_to_ebitda: leverage = 0, total_assets: assets = 0 } = loan;
  const sound = leverage > 0 && leverage < strong.maxDebtToEbitda && assets > strong.minTotalAssets;
  const reaches = ({ edfAtLeast }: typeof middle): boolean => edf <= (notchOf(edfAtLeast) as number);
  const row = sound && reaches(strong) ? strong : reaches(middle) ? middle : weak;
  return creditOfFactor("riskcalc", row.factor, settings);
}

/**
 * Ages the factors of large obligors, and gives the par over the limits the factor that it would have without
 * RiskCalc. The text does not say which loans are the excess, so it is shared among them all.
 */
export function withinRiskCalcLimits(
  holdings: readonly Holding[],
  fallback: (loan: Loan) => Credit,
  settings: Settings,
): { readonly holdings: readonly Holding[]; readonly excess: number } {
  const modelled = holdings.filter(({ credit }) => credit.source === "riskcalc");
  if (modelled.length === 0) return { holdings, excess: 0 };
  const { auditedLimit, qualityOfEarningsLimit, largeObligor } = settings.tables.riskCalcTerms;
  const par = totalPar(holdings);
  const unaudited = totalPar(modelled.filter(({ loan }) => loan.quality_of_earnings_since));
  const audited = totalPar(modelled) - unaudited;
  const over = (held: number, limit: number): number => Math.max(0, held - limit * par);
  const excess = { audited: over(audited, auditedLimit), unaudited: over(unaudited, qualityOfEarningsLimit) };
  const obligors = [...groupBy(holdings, ({ obligor }) => obligor)];
  const large = new Set(obligors.filter(([, own]) => totalPar(own) > largeObligor * par).map(([key]) => key));
  const limited = holdings.map((holding) => {
    const { loan, credit } = holding;
    if (credit.source !== "riskcalc") return holding;
    const notch = large.has(holding.obligor) ? aged(credit.notch, loan.riskcalc_date, settings) : credit.notch;
    const { factor } = notch === credit.notch ? credit : creditAt("riskcalc", notch, settings);
    const share = loan.quality_of_earnings_since ? excess.unaudited / unaudited : excess.audited / audited;
    const blended = factor + share * Math.max(0, fallback(loan).factor - factor);
    return { ...holding, credit: { ...credit, notch, factor: blended } };
  });
  return { holdings: limited, excess: excess.audited + excess.unaudited };
}

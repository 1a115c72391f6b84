import * as moodys from "@clo-ratings/tables-moodys";
import { Decimal } from "decimal.js";
import { moodysIndustryOf } from "../industries/industries.js";
import type { Loan } from "../loan.js";
import { fallbackCredits, moodysCredit, plainCredit } from "./credit.js";
import { crossDefaulted, defaultReasonOf, inDefault } from "./defaults.js";
import { currencyOf, fxRateOf, loanFaults, PoolError } from "./faults.js";
import { lienOf, type Obligor, obligorsOf } from "./obligors.js";
import { instrumentNotchOf, recoveryOf } from "./recovery.js";
import { riskCalcCredit, withinRiskCalcLimits } from "./riskcalc.js";
import { lives } from "./schedule.js";
import { memoised, Total } from "./total.js";
import type { DefaultedHolding, Holding, Pool, PoolOptions, PoolTables, Settings } from "./types.js";
import { warningsOf } from "./warnings.js";

function tablesOf(own: Partial<PoolTables> = {}): PoolTables {
  return {
    ratingFactors: own.ratingFactors ?? moodys.ratingFactors.data,
    idealisedDefaultRates: own.idealisedDefaultRates ?? moodys.idealisedDefaultRates.data,
    firstLienRecoveries: own.firstLienRecoveries ?? moodys.firstLienRecoveries.data,
    otherSecuredRecoveries: own.otherSecuredRecoveries ?? moodys.otherSecuredRecoveries.data,
    unsecuredRecoveries: own.unsecuredRecoveries ?? moodys.unsecuredRecoveries.data,
    industryDiversity: own.industryDiversity ?? moodys.industryDiversity.data,
    creditEstimateAgeing: own.creditEstimateAgeing ?? moodys.creditEstimateAgeing.data,
    riskCalcFactors: own.riskCalcFactors ?? moodys.riskCalcFactors.data,
    riskCalcTerms: own.riskCalcTerms ?? moodys.riskCalcTerms.data,
    liquidationValues: own.liquidationValues ?? moodys.liquidationValues.data,
    counterpartyLimits: own.counterpartyLimits ?? moodys.counterpartyLimits.data,
  };
}

/** A tape writes a fixed-rate loan's spread as blank or as zero. */
function isFixed({ rate_type, spread, coupon }: Loan): boolean {
  return rate_type ? rate_type === "fixed" : !spread && coupon !== undefined && (spread === undefined || coupon > 0);
}

/** Section 4.2.7: the lowest scheduled step, less interest in kind; with no spread, the coupon over the index. */
function marginOf(loan: Loan, fixed: boolean, index: number | undefined): number | undefined {
  const { spread, coupon, step_down, pik, pik_since, pik_rate } = loan;
  const stated = fixed
    ? coupon
    : (spread ?? (coupon === undefined || index === undefined ? undefined : coupon - index));
  if (stated === undefined) return undefined;
  // A tape writes "no step-down" as zero.
  const lowest = step_down ? Math.min(stated, step_down) : stated;
  if (pik_rate) return Math.max(0, lowest - pik_rate);
  return (pik ?? pik_since) ? 0 : lowest;
}

function ownMaturity({ maturity, amortisation }: Loan): string | undefined {
  return maturity ?? (Array.isArray(amortisation) ? latest(amortisation.map(({ date }) => date)) : undefined);
}

function latest(dates: readonly (string | undefined)[]): string | undefined {
  return dates.reduce((last, date) => (date && date > (last ?? "") ? date : last), undefined);
}

function inPoolCurrency(amount: number, fxRate: number): number {
  return fxRate === 1 ? amount : new Decimal(amount).times(fxRate).toDecimalPlaces(2).toNumber();
}

/**
 * Works out each loan's obligor, rating, recovery and life, and sets the defaulted ones apart. Rows with no par
 * are left out. Throws a `PoolError` if `loanFaults` finds any.
 */
export function resolvePool(loans: readonly Loan[], options: PoolOptions): Pool {
  const faults = loanFaults(loans, options);
  if (faults.length > 0) throw new PoolError(faults);
  const { assetClass = "corporate" } = options;
  const currency = currencyOf(loans, options);
  const settings: Settings = { ...options, assetClass, currency, tables: tablesOf(options.tables) };
  const obligors = obligorsOf(loans);
  const fallback = fallbackCredits(settings);
  const lifeOf = lives(settings);
  const industryOf = memoised((name: string | undefined) => moodysIndustryOf(name, assetClass)?.code);
  const lastMaturity = latest(loans.map(ownMaturity));
  const performing: Holding[] = [];
  const defaulted: DefaultedHolding[] = [];

  loans.forEach((loan, index) => {
    const fxRate = fxRateOf(loan, settings) as number;
    const funded = inPoolCurrency(loan.par, fxRate);
    const par = loan.unfunded ? new Total().add(funded).add(inPoolCurrency(loan.unfunded, fxRate)).value : funded;
    if (par === 0) return;
    const { key: obligor, ratings } = obligors[index] as Obligor;
    const industry = industryOf(loan.industry);
    const lien = lienOf(loan) ?? "senior unsecured";
    const rated = moodysCredit(loan, ratings, settings);
    const found = rated ?? riskCalcCredit(loan, industry, settings) ?? fallback(loan);
    const credit = settings.plainRatings ? plainCredit(found, loan, ratings, settings) : found;
    const instrument = instrumentNotchOf(loan, lien, ratings);
    const fixed = isFixed(loan);
    const maturity = ownMaturity(loan) ?? lastMaturity;
    const holding: Holding = {
      loan,
      index,
      obligor,
      par,
      funded,
      lien,
      fixed,
      margin: marginOf(loan, fixed, settings.index),
      maturity,
      life: maturity === undefined ? undefined : lifeOf(loan, maturity),
      industry,
      credit,
      instrumentNotch: instrument ?? credit.notch,
      recovery: recoveryOf({ loan, lien, credit }, ratings, instrument, settings.tables),
    };
    const reason = defaultReasonOf(holding, rated !== undefined, assetClass);
    if (reason) defaulted.push(inDefault(holding, reason));
    else performing.push(holding);
  });

  const crossed = new Set(assetClass === "corporate" ? crossDefaulted(performing, defaulted) : []);
  for (const holding of crossed) defaulted.push(inDefault(holding, "equal or senior debt has defaulted"));
  const sound = crossed.size > 0 ? performing.filter((holding) => !crossed.has(holding)) : performing;

  const { holdings, excess } = withinRiskCalcLimits(sound, fallback, settings);
  return { settings, performing: holdings, defaulted, warnings: warningsOf(holdings, defaulted, excess, settings) };
}

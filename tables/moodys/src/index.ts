import manifest from "../package.json" with { type: "json" };

export {
  type Category,
  type CountryCeilingHaircuts,
  countryCeilingHaircuts,
  equityHaircuts,
  type OtherAgencyBasket,
  otherAgencyBasket,
  type RatingCap,
  type RefinancingProbabilities,
  ratingCaps,
  refinancingProbabilities,
  unhedgedHaircuts,
} from "./adjustments.js";
export {
  type CounterpartyLimit,
  type CreditEstimateAgeing,
  counterpartyLimits,
  creditEstimateAgeing,
  type LiquidationValue,
  liquidationValues,
  type RiskCalcFactors,
  type RiskCalcTerms,
  riskCalcFactors,
  riskCalcTerms,
} from "./assets.js";
export { type DiversityStep, type Industry, industries, industryDiversity } from "./diversity.js";
export { type CumulativeRates, idealisedDefaultRates, idealisedSeverity } from "./idealised.js";
export {
  cumulativeRateAt,
  defaultRateOfRating,
  defaultRateOfWarf,
  factorOfDefaultRate,
  interpolate,
  liquidationValueOf,
  recoveryGrossUp,
  recoveryOfAaaRate,
  recoveryOfNotches,
  type SpikeTiming,
  spikeTimings,
} from "./look-ups.js";
export { exchangeRateVolatilities, type RateProcess, rateCorrelations, rateProcesses } from "./markets.js";
export { defaultStresses, LEVELS, type Level, RATINGS, type Rating, ratingFactors } from "./ratings.js";
export {
  firstLienRecoveries,
  otherSecuredRecoveries,
  RECOVERY_COLUMNS,
  type RecoveryRates,
  type RecoveryRow,
  type RecoveryTiming,
  recoveryTiming,
  unsecuredRecoveries,
} from "./recoveries.js";
export { regions } from "./regions.js";
export { type DefaultTiming, defaultTiming, type RateScenario, rateScenarios } from "./scenarios.js";
export type { Basis, Table } from "./table.js";

export const version: string = manifest.version;

import manifest from "../package.json" with { type: "json" };

export const version: string = manifest.version;

export { defaultTiming, rateStress, threeYearWal } from "./cash-flows.js";
export { groupACountries, regions } from "./countries.js";
export {
  type ByCategory,
  CATEGORIES,
  type Category,
  LEVELS,
  type Level,
  RATINGS,
  type Rating,
  ratingFactors,
} from "./ratings.js";
export {
  ASSET_TYPES,
  type AssetType,
  type CountryGroup,
  type RecoveryRow,
  recoveriesByAssetType,
  recoveriesByRating,
  recoveryLag,
  secondLienLimit,
} from "./recoveries.js";
export { GAP_RANGE, type SdrFormula, type SdrGap, sdrFormula, sdrFormula2014, sdrFormulaAa, sdrGaps } from "./sdr.js";
export {
  alternativeIndustryCounts,
  industryRecovery,
  largestObligorCounts,
  type ObligorCounts,
  obligorRecovery,
} from "./supplemental.js";
export type { Table } from "./table.js";

export { countryName } from "./countries.js";
export {
  DECLARED_KINDS,
  type DeclaredColumn,
  type DeclaredColumns,
  declarationFaults,
  declaredReader,
  loweredRatings,
  watchIn,
} from "./declared.js";
export { type Field, type FieldKind, LOAN_FIELDS, type WordKind } from "./fields.js";
export { dbrsIndustryOf, type Industry, type IndustryNumbers, moodysIndustryOf } from "./industries/industries.js";
export type { Amortisation, AssetClass, AssetType, Lien, Loan, Property, PropertyType, Repayment } from "./loan.js";
export { isUnhedged } from "./loan.js";
export { type LoanInput, loanSchema, soundLoans } from "./loan-schema.js";
export { type Diversity, diversityObligors, diversityOf, type IndustryGroup } from "./pool/diversity.js";
export { type LoanFault, loanFaults, loanName, PoolError } from "./pool/faults.js";
export {
  type DiscountThresholds,
  type Haircuts,
  type HaircutTerms,
  isCaa,
  isDeepDiscount,
  ocHaircuts,
} from "./pool/haircuts.js";
export { liquidationValueOver } from "./pool/liquidation.js";
export { type Measures, measuresOf } from "./pool/measures.js";
export { poolRecoveryAt, recoveryAt } from "./pool/recovery.js";
export { resolvePool } from "./pool/resolve.js";
export { type LongDated, longDated, principalSchedule } from "./pool/schedule.js";
export { NOT_GIVEN, type Stratification, type Stratum, strataBy, stratify } from "./pool/strata.js";
export { groupBy, parWeighted, totalPar } from "./pool/total.js";
export type {
  Credit,
  DefaultedHolding,
  Holding,
  Pool,
  PoolOptions,
  PoolTables,
  PoolWarning,
  RatingSource,
  Recovery,
  RecoveryTable,
  Settings,
  UnratedRule,
} from "./pool/types.js";
export {
  type Agency,
  notchOf,
  type ParsedRating,
  parseRating,
  ratingAt,
  SCALES,
  type Watch,
  WORST_WARF,
} from "./ratings.js";
export { amount, isIsoDate, isoDate, nearest, type RateBounds, rate, refuse } from "./values.js";
export { readWord, type Word, wordAdvice } from "./words.js";

export { type Compliance, complianceOf } from "./compliance.js";
export type { Collateral } from "./coverage.js";
export { indentureLimits, onMatrixCase } from "./matrix-case.js";
export { haircutsOf, poolOfDeal, type RatingRules } from "./pool.js";
export {
  figuresOf,
  type LoanLine,
  loanLinesOf,
  type PoolFigure,
  type ProfileStratum,
  stratificationsOf,
} from "./profile.js";
export type { DealMeasures } from "./quality.js";
export type { ComplianceTest } from "./test.js";

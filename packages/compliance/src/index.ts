export { type Compliance, complianceOf } from "./compliance.js";
export type { Collateral } from "./coverage.js";
export {
  type Buckets,
  bucketsOf,
  type Concentration,
  concentrationOf,
  effectiveCount,
  exposuresOf,
} from "./cre/concentration.js";
export { asIsLeverage, futureFunding, type Leverage, stabilisedLeverage, withLotsJoined } from "./cre/leverage.js";
export { creSummaryOf } from "./cre/summary.js";
export {
  figuresOf,
  type LoanLine,
  loanLinesOf,
  type PoolFigure,
  type ProfileStratum,
  stratificationsOf,
} from "./profile.js";
export type { DealMeasures } from "./quality.js";
export { type ComplianceTest, tested } from "./test.js";

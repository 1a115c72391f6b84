export type { DeclaredColumn, DeclaredColumns } from "@clo-ratings/core-portfolio";
export { normalCdf, normalDensity, normalQuantile } from "@clo-ratings/formulas";
export { type Cashflows, cashflows, gridCashflows } from "./cashflows/cashflows.js";
export { fullChoice, scenarioGrid, valuesInBrief } from "./cashflows/grid.js";
export type { CashflowRequest } from "./cashflows/request.js";
export { columnsOf } from "./columns.js";
export type { Applicability, Methodology, RateContext, ScaleLevel, ScenarioGrid } from "./contract.js";
export { countedResults, heldToTargets } from "./counted.js";
export { filledInOf, filledInText, type Gaps, gapsOf, type Reading } from "./filled-in.js";
export {
  formatCushion,
  marksKey,
  marksOf,
  outOfScopeLine,
  ratingText,
  shownSubordination,
  sizeText,
} from "./format.js";
export type { Draw, LawException, LawMode, LawTerms, Worsening } from "./law-terms.js";
export * from "./moved.js";
export { complianceUnder } from "./own-compliance.js";
export type { Findings, OwnCompliance, OwnMeasure, OwnTest, PoolSubject } from "./own-tests.js";
export { cushionOf, notesOf, optionFaults, optionsOf, rateDeal, reportOf, scaleOf } from "./rate-deal.js";
export { notchOrLast } from "./rating-order.js";
export type {
  AgencyDocument,
  Ask,
  Distribution,
  FilledIn,
  Ladder,
  Level,
  Measure,
  Rating,
  Report,
  Result,
  TrancheResult,
} from "./result.js";
export { shortfallWarnings } from "./shortfalls.js";
export { standingOf } from "./standing.js";
export { seededNormals, seededUniforms } from "./statistics/random.js";
export { workingsOf } from "./workings.js";

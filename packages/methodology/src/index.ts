export { collateralPar } from "./capital-stack.js";
export * from "./cashflows/index.js";
export * from "./compliance/index.js";
export type { Applicability, Methodology, RateContext, ScaleLevel, ScenarioGrid, Shock } from "./contract.js";
export { countedResults, heldToTargets } from "./counted.js";
export * from "./cre/index.js";
export { isReinvesting } from "./deal/dates.js";
export { type Deal, type DealFile, type DealInput, parseDeal, parseDealFile } from "./deal/deal.js";
export { type Cohort, cohortFaults } from "./deal/sme.js";
export type { Stress } from "./deal/stresses.js";
export { parseStress } from "./deal/stresses.js";
export { targetOf } from "./deal/targets.js";
export { atExpenseCap } from "./expense-cap.js";
export { describeFault, type Fault, faultAt, InputError, isInputError, type Path } from "./faults.js";
export { filledInOf, filledInText, type Gaps, gapsOf, type Reading } from "./filled-in.js";
export {
  formatCushion,
  formatValue,
  marksKey,
  marksOf,
  outOfScopeLine,
  ratingText,
  shownSubordination,
  sizeText,
} from "./format.js";
export {
  type Holding,
  type Instrument,
  type InstrumentNote,
  type InstrumentOutcome,
  type InstrumentPayer,
  type InstrumentStress,
  instrumentPayer,
  instrumentsOf,
} from "./instruments/index.js";
export type { Draw, LawException, LawMode, LawTerms, Worsening } from "./laws/terms.js";
export { type ModelledPool, modelledPool, type PoolSettings } from "./pool/modelled-pool.js";
export { collateralIn, modelledPar, withinTarget } from "./pool/par.js";
export { scaledLoan } from "./pool/scaled-loan.js";
export { cushionOf, notesOf, optionFaults, optionsOf, rateDeal, reportOf, scaleOf } from "./rate-deal.js";
export type {
  AgencyDocument,
  Ask,
  Assumption,
  Basis,
  Distribution,
  Exhibit,
  FilledIn,
  Json,
  Ladder,
  Level,
  Measure,
  Rating,
  Refusal,
  Report,
  Result,
  TrancheResult,
  Unit,
  Warning,
} from "./result.js";
export { shortfallWarnings } from "./shortfalls.js";
export { standingOf } from "./standing.js";
export { normalCdf, normalDensity, normalQuantile, seededNormals, seededUniforms } from "./statistics/index.js";

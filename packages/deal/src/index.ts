export { collateralPar, orderWarnings, sizeWarnings, subordinations } from "./capital-stack.js";
export { atExpenseCap } from "./expense-cap.js";
export { check, describeFault, type Fault, faultAt, InputError, isInputError, type Path } from "./faults.js";
export { formatValue } from "./format-value.js";
export {
  type InstrumentOutcome,
  type InstrumentPayer,
  type InstrumentStress,
  instrumentPayer,
} from "./instruments/payments.js";
export { type Holding, type Instrument, type InstrumentNote, instrumentsOf } from "./instruments/resolve.js";
export { creLoansOf, haircutsOf, haircutTermsOf, indexOf, poolOfDeal, type RatingRules } from "./pool/loans.js";
export { indentureLimits, matrixWorkings, onMatrixCase, testedCase } from "./pool/matrix-case.js";
export { type ModelledPool, modelledPool, type PoolSettings } from "./pool/modelled-pool.js";
export { collateralIn, modelledPar, parInHand, rampedPar, undrawnOf, withinTarget } from "./pool/par.js";
export { scaledLoan } from "./pool/scaled-loan.js";
export { type Shock, shockedWarf } from "./pool/shock.js";
export { summaryState } from "./pool/summary.js";
export { byPropertyType } from "./schema/cre.js";
export { firstPeriodWarnings, isReinvesting } from "./schema/dates.js";
export {
  type Deal,
  type DealFile,
  type DealInput,
  dealSchema,
  type ParseSettings,
  parseDeal,
  parseDealFile,
} from "./schema/deal.js";
export { declarationsOf, headersOf, withDeclarations } from "./schema/declared.js";
export { margin, share } from "./schema/fields.js";
export { warf as warfSchema } from "./schema/portfolio.js";
export { type Cohort, cohortFaults } from "./schema/sme.js";
export { parseStress, type Stress } from "./schema/stresses.js";
export { afterNonCall, price } from "./schema/structure/events.js";
export { byYear } from "./schema/structure/index.js";
export { buysLoans } from "./schema/structure/shared.js";
export { optionWarnings } from "./schema/structure/warnings.js";
export { targetedIds, targetOf, withOwnTargets } from "./schema/targets.js";
export type { Assumption, Basis, Exhibit, Json, Refusal, Unit, Warning } from "./workings.js";

import manifest from "../package.json" with { type: "json" };

export const version: string = manifest.version;

export { type BatchOptions, isVectorised, runBatch } from "./batch.js";
export { breakEvens, breakEvensOfEach, noteLives } from "./break-even.js";
export { actualDays, addMonths, forwardRate, paymentDayOf, years30E360 } from "./dates.js";
export { createEngine } from "./engine.js";
export { extended } from "./extended.js";
export { equityIrr } from "./irr.js";
export { ledgerOf } from "./ledger/ledger.js";
export type { ClassSummary, Ledger, LedgerPayment, LedgerPeriod } from "./ledger/types.js";
export type { Batch, ClassFlows, Engine, Flows, NoteOutcome, Outcome, Receipts } from "./outcome.js";
export { type Periods, periodsOf, riskFreeDiscounts } from "./periods.js";
export { defaultShares, repaymentShares } from "./pool/vectors.js";
export { claimOf, debtOf, isRepaid, ranksOf } from "./ranks.js";
export { resizeTranches } from "./resize.js";
export type { Credit, Defaults, Loans, Pool, RecoveryStage, Scenario, TimingSpan } from "./scenario.js";
export { feeGroups, waterfallOf } from "./standard.js";
export type { Condition, Step, StepKind, Waterfall } from "./steps.js";
export type { ByYear, Structure, Tranche } from "./structure.js";

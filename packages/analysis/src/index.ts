export { type CompareOptions, compare } from "./compare/compare.js";
export type { ComparedMethodology, ComparedTranche, Comparison, LevelTest, Opinion } from "./compare/comparison.js";
export { type Bridge, type BridgeSpan, bridgesOf } from "./diff/bridge.js";
export {
  type DealDiff,
  type DiffLoan,
  type DiffResult,
  type DiffSettings,
  type DiffStep,
  type DiffTranche,
  diffDeals,
} from "./diff/diff.js";
export { changesSince, type Migration, type ResultSince, type VersionChange } from "./since/since.js";
export type { Economics } from "./size/economics.js";
export {
  planSizing,
  runSizeJob,
  type SizeJob,
  type SizeJobResult,
  type SizePlan,
  type SizeSettings,
  sizeDeal,
} from "./size/size.js";
export type { AgencyCost, SizedTranche, Sizing } from "./size/sizing.js";
export { changeOf, type MovedFigure, type RatingChange, type ResultChange } from "./solve/changes.js";
export {
  type Distance,
  planStress,
  runStressJob,
  type StressJob,
  type StressJobResult,
  type StressOutcome,
  type StressPlan,
  type StressReport,
  type StressSettings,
  stressDeal,
} from "./stress/stress.js";
export type { Booking, Trade } from "./trade/apply.js";
export type { TradeTest } from "./trade/tests.js";
export { type TradeReport, type TradeSettings, tradeDeal } from "./trade/trade.js";
export { applyWhatIf, rateWhatIf, type WhatIf } from "./what-if/what-if.js";

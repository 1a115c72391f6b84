export { type CompareOptions, compare } from "./compare/compare.js";
export type { ComparedMethodology, ComparedTranche, Comparison, LevelTest, Opinion } from "./compare/comparison.js";
export * from "./structuring.js";

export { checkLaws, type LawSettings } from "./check-laws.js";
export type { LawFinding, LawReport } from "./findings.js";

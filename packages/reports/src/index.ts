export { jsonText, plain } from "./escape.js";
export { csvOf } from "./files/csv.js";
export { xlsxOf } from "./files/xlsx.js";
export { type OpenedPool, type PortfolioReport, portfolioReport } from "./portfolio.js";
export { reportedResults } from "./reported.js";
export { comparisonSheet, comparisonWorkbook } from "./sheets/comparison.js";
export { longSheet, workbookSheets } from "./sheets/ledger.js";
export type { Sheet } from "./sheets/sheet.js";
export { stressSheets } from "./sheets/stress.js";

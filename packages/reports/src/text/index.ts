// What `clo` prints. Each function gives blocks of text, whose wording and layout may change in any release.
export { comparisonText } from "./comparison.js";
export { diffText } from "./diff.js";
export { explainText } from "./explain.js";
export { ledgerText } from "./ledger.js";
export { portfolioText } from "./portfolio.js";
export { rateText } from "./rate.js";
export { asideText, dealHeading } from "./results.js";
export { sizeText } from "./size.js";
export { stressText } from "./stress.js";
export { styled, uncoloured } from "./style.js";
export { type Cell, type Column, paragraph, table } from "./table.js";
export { tradeText } from "./trade.js";

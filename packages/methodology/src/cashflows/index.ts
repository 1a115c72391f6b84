export { type Cashflows, cashflows, gridCashflows } from "./cashflows.js";
export { scenarioGrid, valuesInBrief } from "./grid.js";
export type { CashflowRequest } from "./request.js";

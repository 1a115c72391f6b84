import manifest from "../package.json" with { type: "json" };

export { riskFreeDiscounts } from "@clo-ratings/waterfall";
export { batchMeasure, type LossMeasure } from "./batches.js";
export { binomialOutcomes, defaultQuantile, type Outcome } from "./binomial.js";
export { type Expectation, expectedLosses, likelyOutcomes, staysBelow } from "./expectation.js";
export { type GridCase, type GridRow, type LossGrid, lossGrid, scenarioOf } from "./grid.js";
export { lossAtCoupon, lossAtRiskFree } from "./measures.js";
export { type GridTerms, type GridWorkings, gridWorkings } from "./workings.js";

export const version: string = manifest.version;

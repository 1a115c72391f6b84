export { byPropertyType } from "../deal/cre.js";
export {
  type Buckets,
  bucketsOf,
  type Concentration,
  concentrationOf,
  effectiveCount,
  exposuresOf,
} from "./concentration.js";
export { asIsLeverage, futureFunding, type Leverage, stabilisedLeverage, withLotsJoined } from "./leverage.js";

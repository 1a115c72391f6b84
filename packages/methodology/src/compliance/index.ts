export { haircutsOf, poolOfDeal, type RatingRules } from "./pool.js";

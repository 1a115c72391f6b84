export { type DealSource, type OpenedDeal, readDeal } from "./read-deal.js";

export { type DealEdit, editDeal, resizeEdits } from "./edit.js";
export { namedPaths, writtenIn } from "./named-paths.js";
export { type DealSource, type OpenedDeal, readDeal } from "./read-deal.js";
export { readTrades, type TradeLine } from "./trades.js";

import manifest from "../package.json" with { type: "json" };

export const version: string = manifest.version;

export { idealisedDefaultRates, LEVELS, type Level } from "./idealised.js";
export { industries } from "./industries.js";
export {
  CATEGORIES,
  type Category,
  commercialDeclines,
  correlations,
  delinquency,
  recoveryExamples,
  spanishRecoveries,
} from "./stresses.js";
export type { Table } from "./table.js";

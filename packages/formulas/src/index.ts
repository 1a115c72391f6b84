export { agrees, type Calculator, calculator, isCellName, TOLERANCE } from "./calculator.js";
export type { Value } from "./functions.js";
export { cited, interpolated, textColumn, type YearTable, yearTable } from "./look-ups.js";
export { normalCdf, normalDensity, normalQuantile } from "./normal.js";
export { type Area, areaFinder, type Place } from "./references.js";
export {
  type Cell,
  type CellUnit,
  type Column,
  cellAt,
  type Figure,
  type Formula,
  isFormula,
  type LadderWorkings,
  type Role,
  rowCount,
  serialOf,
  type Table,
  unitAt,
  type Workings,
} from "./workings.js";

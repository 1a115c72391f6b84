import { type DealInput, parseDeal } from "@clo-ratings/deal";
import { type Result, rateDeal } from "@clo-ratings/methodology";
import { moodysBet } from "./methodology.js";
import type { OptionsInput } from "./options.js";

export {
  type CellSettings,
  type Matrix,
  type MatrixAxes,
  type MatrixBasis,
  type MatrixCell,
  type MatrixPoint,
  type MatrixSettings,
  matrix,
  matrixAxes,
  matrixBasis,
  matrixCell,
  matrixVerdict,
} from "./matrix.js";
export type { OptionsInput as MoodysBetOptions };
export { moodysBet };

export default moodysBet;

/** Rates a deal given as a plain object. `options` go on top of the deal's own. Bad input throws an `InputError`. */
export function rate(deal: DealInput, options: OptionsInput = {}): Result {
  return rateDeal(moodysBet, parseDeal(deal), options);
}

import { type DealInput, parseDeal } from "@clo-ratings/deal";
import { type Methodology, type Result, rateDeal } from "@clo-ratings/methodology";
import { version as tablesVersion } from "@clo-ratings/tables-sp";
import { version as engineVersion } from "@clo-ratings/waterfall";
import manifest from "../package.json" with { type: "json" };
import columns from "./columns.js";
import { findingsOf } from "./compliance.js";
import { ratingOf } from "./ladders.js";
import { laws } from "./laws.js";
import { modelOf } from "./model.js";
import { type Options, type OptionsInput, optionsSchema } from "./options.js";
import { SCALE } from "./scale.js";
import { gridOf } from "./scenarios.js";
import { applies } from "./scope.js";
import { workingsOf } from "./workbook/index.js";

export type { OptionsInput as SpCloOptions };

/** S&P's CDO Monitor test, and a ladder of break-even against scenario default rates. */
export const spClo: Methodology<Options> = {
  id: "sp-clo",
  name: "S&P",
  version: manifest.version,
  components: { "@clo-ratings/waterfall": engineVersion, "@clo-ratings/tables-sp": tablesVersion },
  document: {
    title: "Global Methodology And Assumptions For CLOs And Corporate CDOs",
    edition: "June 2019, republished April 2026",
    standing:
      "In use. The criteria themselves were not available: figures are second-hand, from filed indentures and a public transcription.",
  },
  scale: SCALE,
  measure: { value: "break-even default rate", hurdle: "scenario default rate", unit: "rate", passes: "at-least" },
  options: optionsSchema,
  shocks: ["warf", "diversity", "recovery"],
  columns,
  compliance: findingsOf,
  laws,
  applies,
  rate(deal, options, context) {
    const model = modelOf(deal, options, context.shock);
    return "status" in model ? model : ratingOf(model, context);
  },
  scenarios(deal, options) {
    const model = modelOf(deal, options);
    return "status" in model ? model : gridOf(model);
  },
  workings(deal, options, { cache }) {
    const model = modelOf(deal, options);
    return "status" in model ? undefined : workingsOf(model, cache);
  },
};

export default spClo;

/** Rates a deal given as a plain object. `options` go on top of those in the deal. Bad input throws an `InputError`. */
export function rate(deal: DealInput, options: OptionsInput = {}): Result {
  return rateDeal(spClo, parseDeal(deal, { declaredColumns: columns }), options);
}

import { type DealInput, parseDeal } from "@clo-ratings/deal";
import { type Methodology, type Result, rateDeal } from "@clo-ratings/methodology";
import { version as tablesVersion } from "@clo-ratings/tables-morningstar";
import { version as engineVersion } from "@clo-ratings/waterfall";
import manifest from "../package.json" with { type: "json" };
import { ratingOf } from "./ladders.js";
import { laws } from "./laws.js";
import { modelOf } from "./model.js";
import { type Options, type OptionsInput, optionsSchema } from "./options.js";
import { SCALE } from "./scale.js";
import { gridOf } from "./scenarios.js";
import { workingsOf } from "./workbook.js";

export type { OptionsInput as DbrsCdrOptions };

/** Morningstar's break-even CDR methodology for U.S. CLOs. */
export const dbrsCdr: Methodology<Options> = {
  id: "dbrs-cdr",
  name: "Morningstar",
  version: manifest.version,
  components: { "@clo-ratings/waterfall": engineVersion, "@clo-ratings/tables-morningstar": tablesVersion },
  document: {
    title: "U.S. CLO Ratings Methodology",
    edition: "version 2.0, October 2018",
    standing: "DBRS Morningstar has not used it for new deals since July 2020.",
  },
  scale: SCALE,
  measure: { value: "break-even CDR", hurdle: "adjusted target CDR", unit: "rate", passes: "at-least" },
  options: optionsSchema,
  shocks: ["warf", "diversity", "recovery"],
  laws,
  applies({ assetClass }) {
    if (assetClass === "cre")
      return { status: "not-applicable", reason: "It rates corporate loans, not property loans." };
    const outOfScope = "It is written for broadly syndicated and middle-market loans, not SME loans.";
    return { status: "applies", ...(assetClass === "sme" && { outOfScope }) };
  },
  rate(deal, options, context) {
    const model = modelOf(deal, options, context.shock);
    return "status" in model ? model : ratingOf(model, context);
  },
  scenarios(deal, options) {
    const model = modelOf(deal, options);
    return "status" in model ? model : gridOf(model);
  },
  workings(deal, options) {
    const model = modelOf(deal, options);
    return "status" in model ? undefined : workingsOf(model);
  },
};

export default dbrsCdr;

/** Rates a deal given as a plain object. `options` go on top of those in the deal. Bad input throws an `InputError`. */
export function rate(deal: DealInput, options: OptionsInput = {}): Result {
  return rateDeal(dbrsCdr, parseDeal(deal), options);
}

import { type DealInput, parseDeal } from "@clo-ratings/deal";
import { version as expectedLossVersion } from "@clo-ratings/expected-loss";
import { type Methodology, type Result, rateDeal } from "@clo-ratings/methodology";
import { version as tablesVersion } from "@clo-ratings/tables-moodys";
import { version as engineVersion } from "@clo-ratings/waterfall";
import manifest from "../package.json" with { type: "json" };
import { ratingOf } from "./ladders.js";
import { laws } from "./laws.js";
import { modelOf } from "./model.js";
import { type Options, type OptionsInput, optionsSchema } from "./options.js";
import { SCALE } from "./scale.js";
import { gridOf } from "./scenarios.js";
import { workingsOf } from "./workbook.js";

export type { OptionsInput as EjrOptions };

/** Egan-Jones's estimated-loss methodology. It is indicative until the user supplies the agency's tables. */
export const ejr: Methodology<Options> = {
  id: "ejr",
  name: "Egan-Jones",
  version: manifest.version,
  components: {
    "@clo-ratings/waterfall": engineVersion,
    "@clo-ratings/expected-loss": expectedLossVersion,
    "@clo-ratings/tables-moodys": tablesVersion,
  },
  document: {
    title: "Collateralized Loan Obligation Rating Methodology",
    edition: "version 1, February 2020",
    standing: "It is for non-NRSRO ratings, and there may be a later edition.",
  },
  scale: SCALE,
  measure: {
    value: "estimated loss",
    hurdle: "loss table's rate at the tranche's life",
    unit: "loss",
    passes: "below",
  },
  options: optionsSchema,
  shocks: ["warf", "diversity", "recovery"],
  laws,
  applies: ({ assetClass }) =>
    assetClass === "cre"
      ? { status: "not-applicable", reason: "It rates corporate loans, not property loans." }
      : {
          status: "applies",
          ...(assetClass === "sme" && { outOfScope: "It is written for rated corporate loans, not SME loans." }),
        },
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
    return "status" in model ? undefined : workingsOf(model, options, cache);
  },
};

export default ejr;

/** Rates a deal given as a plain object. `options` go on top of those in the deal. Bad input throws an `InputError`. */
export function rate(deal: DealInput, options: OptionsInput = {}): Result {
  return rateDeal(ejr, parseDeal(deal), options);
}

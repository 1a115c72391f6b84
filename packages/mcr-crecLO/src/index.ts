import { type Deal, type DealInput, parseDeal } from "@clo-ratings/deal";
import { type Applicability, type Methodology, type Result, rateDeal } from "@clo-ratings/methodology";
import { version as waterfallVersion } from "@clo-ratings/waterfall";
import manifest from "../package.json" with { type: "json" };
import { rateModel } from "./ladders.js";
import { laws } from "./laws.js";
import { modelOf } from "./model.js";
import { type Options, type OptionsInput, optionsSchema } from "./options.js";
import { SCALE } from "./scale.js";
import { scenarioGrid } from "./scenarios.js";
import { workingsOf } from "./workbook/index.js";

export type { OptionsInput as McrCreCloOptions };

function applies({ assetClass, portfolio, currency }: Deal): Applicability {
  if (assetClass !== "cre") {
    return { status: "not-applicable", reason: "It rates commercial real estate loans (assetClass: cre)." };
  }
  if (!portfolio.loans && !portfolio.summary) {
    return {
      status: "missing-data",
      reason: "It needs portfolio.loans, portfolio.summary, or a tape that has been read.",
    };
  }
  if (currency === "USD") return { status: "applies" };
  return { status: "applies", outOfScope: `The text covers U.S. deals, and this one is in ${currency}.` };
}

export const mcrCreClo: Methodology<Options> = {
  id: "mcr-creclo",
  name: "Morningstar CRE",
  document: {
    title:
      "Morningstar U.S. CMBS Conduit/Fusion Ratings Methodology, Proposed Appendix 3: Transitional Assets (CRE CLOs)",
    edition: "January 2019, version 1.0",
    standing:
      "A proposal, to a parent methodology and credit model that are not built here. A later edition may exist.",
  },
  version: manifest.version,
  components: { "@clo-ratings/waterfall": waterfallVersion },
  scale: SCALE,
  measure: { value: "credit enhancement", hurdle: "required enhancement", unit: "rate", passes: "at-least" },
  options: optionsSchema,
  shocks: ["warf", "diversity", "recovery"],
  laws,
  applies,
  rate(deal, options, context) {
    const model = modelOf(deal, options, context.shock);
    return "status" in model ? model : rateModel(deal, model, context);
  },
  scenarios(deal, options) {
    const model = modelOf(deal, options);
    return "status" in model ? model : scenarioGrid(deal.tranches, model);
  },
  workings(deal, options) {
    const model = modelOf(deal, options);
    return "status" in model ? undefined : workingsOf(deal, model);
  },
};

export default mcrCreClo;

/** Rates a deal given as a plain object. `options` go on top of the deal's own. Bad input throws an `InputError`. */
export function rate(deal: DealInput, options: OptionsInput = {}): Result {
  return rateDeal(mcrCreClo, parseDeal(deal), options);
}

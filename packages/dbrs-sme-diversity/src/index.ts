import { type DealInput, parseDeal } from "@clo-ratings/deal";
import { type Methodology, type Result, rateDeal, scaleOf } from "@clo-ratings/methodology";
import { version as dbrsTables, LEVELS } from "@clo-ratings/tables-dbrs";
import { version as moodysTables } from "@clo-ratings/tables-moodys";
import { version as waterfall } from "@clo-ratings/waterfall";
import manifest from "../package.json" with { type: "json" };
import { rateSme } from "./ladders.js";
import { laws } from "./laws.js";
import { ID, type Options, type OptionsInput, optionsSchema } from "./options.js";
import { scenariosOf } from "./scenarios.js";
import { applicabilityOf } from "./scope.js";
import { workingsOf } from "./workbook/index.js";

export type { OptionsInput as Options };

export const dbrsSmeDiversity: Methodology<Options> = {
  id: ID,
  name: "DBRS SME",
  document: {
    title: "DBRS Morningstar, Rating CLOs Backed by Loans to European SMEs",
    edition: "September 2020",
    standing: "A published methodology. A later edition may have replaced it.",
  },
  version: manifest.version,
  components: {
    "@clo-ratings/waterfall": waterfall,
    "@clo-ratings/tables-dbrs": dbrsTables,
    "@clo-ratings/tables-moodys": moodysTables,
  },
  scale: scaleOf(LEVELS),
  measure: { value: "Break-even default rate", hurdle: "Stressed default rate", unit: "rate", passes: "at-least" },
  options: optionsSchema,
  shocks: ["warf", "recovery"],
  laws,
  applies: applicabilityOf,
  rate: rateSme,
  scenarios: scenariosOf,
  workings: workingsOf,
};

export default dbrsSmeDiversity;

/** Rates a deal given as a plain object. Throws an `InputError` that lists every fault in it or in the options. */
export function rate(deal: DealInput, options?: OptionsInput): Result {
  return rateDeal(dbrsSmeDiversity, parseDeal(deal), options);
}

import type { Deal } from "@clo-ratings/deal";
import { version as expectedLossVersion } from "@clo-ratings/expected-loss";
import type { Applicability, Methodology } from "@clo-ratings/methodology";
import { version as tablesVersion } from "@clo-ratings/tables-moodys";
import { version as engineVersion } from "@clo-ratings/waterfall";
import manifest from "../package.json" with { type: "json" };
import { rateWith } from "./ladders.js";
import { laws } from "./laws.js";
import { type Options, optionsSchema } from "./options.js";
import { SCALE } from "./scale.js";
import { scenariosWith } from "./scenarios.js";
import { workingsWith } from "./workbook/index.js";
import { ID, orRefusal } from "./workings.js";

function applies({ assetClass }: Deal): Applicability {
  if (assetClass === "cre")
    return { status: "not-applicable", reason: "It covers corporate loans, not commercial real estate." };
  if (assetClass === "corporate") return { status: "applies" };
  return {
    status: "applies",
    outOfScope:
      "It covers syndicated and middle-market loans. Moody's rates granular SME pools under another methodology.",
  };
}

export const moodysBet: Methodology<Options> = {
  id: ID,
  name: "Moody's",
  document: {
    title: "Moody's Global Approach to Rating Collateralized Loan Obligations",
    edition: "2021",
    standing:
      "Moody's is reported to have issued later editions, in May 2024 and April 2026, whose changes are not built here.",
  },
  version: manifest.version,
  components: {
    "@clo-ratings/waterfall": engineVersion,
    "@clo-ratings/expected-loss": expectedLossVersion,
    "@clo-ratings/tables-moodys": tablesVersion,
  },
  scale: SCALE,
  measure: { value: "Expected loss", hurdle: "Idealised loss", unit: "loss", passes: "below" },
  options: optionsSchema,
  shocks: ["warf", "diversity", "recovery"],
  laws,
  applies,
  rate: (deal, options, context) => orRefusal(() => rateWith(deal, options, context)),
  scenarios: (deal, options) => orRefusal(() => scenariosWith(deal, options)),
  workings: workingsWith,
};

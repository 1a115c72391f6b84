// The runs behind the hurdles, for `clo cashflows`.
import { formatValue, type Refusal } from "@clo-ratings/deal";
import type { ScenarioGrid } from "@clo-ratings/methodology";
import { ranksOf, type Scenario, type Structure } from "@clo-ratings/waterfall";
import { defaultRate } from "./default-rate.js";
import { someHurdles } from "./hurdles.js";
import type { Model } from "./model.js";
import { SCALE } from "./scale.js";
import { type Trial, withSubordination } from "./solver.js";

const AS_WRITTEN = "none";
const REPAYMENTS = ["scheduled", "early"];

export function scenarioGrid(tranches: Structure["tranches"], model: Model): ScenarioGrid | Refusal {
  const { terms, at } = model;
  if (!terms) return { status: "not-applicable", reason: "It runs no cash flows while structuralBenefit is false." };
  const paths = terms.rateStresses.map(String);
  const notes = ranksOf(tranches).flatMap((rank) => rank.map(({ name }) => name));
  return {
    axes: [
      { name: "level", meaning: "the rating level", values: SCALE.map(({ rating }) => rating), default: "AAA" },
      {
        name: "rates",
        meaning: "standard deviations from the forward curve",
        values: paths,
        default: paths[0] as string,
      },
      {
        name: "solved",
        meaning: "the class to resize to its required enhancement",
        values: [AS_WRITTEN, ...notes],
        default: AS_WRITTEN,
      },
      { name: "repaid", meaning: "when the loans repay", values: REPAYMENTS, default: "scheduled" },
    ],
    pick({ level = "AAA", rates = paths[0] as string, solved = AS_WRITTEN, repaid = "scheduled" }) {
      const notch = SCALE.find(({ rating }) => rating === level)?.notch;
      if (
        notch === undefined ||
        !paths.includes(rates) ||
        ![AS_WRITTEN, ...notes].includes(solved) ||
        !REPAYMENTS.includes(repaid)
      ) {
        throw new RangeError(`level=${level},rates=${rates},solved=${solved},repaid=${repaid} is not on the grid`);
      }
      const { stress, ...rest } = at(notch);
      const trial = rest.trial as Trial;
      const early = repaid === "early" ? trial.early : undefined;
      const [{ pool, scenarios }, { runOffs }] = [early ?? trial, (early && terms.early) ?? terms];
      const monthly = formatValue(defaultRate(stress.defaultProbability, runOffs, 1 / 12), "rate");
      const description = `${level}: ${monthly} defaults a month at a severity of ${formatValue(stress.severity, "rate")}, with rates ${rates} standard deviations from the forward curve${early ? " and the loans repaid early" : ""}`;
      const run = { description, pool, scenario: scenarios[paths.indexOf(rates)] as Scenario };
      if (solved === AS_WRITTEN) return run;
      const share = someHurdles(model)(notch, solved);
      return {
        ...run,
        description: `${description}, and ${solved} resized to a subordination of ${formatValue(share, "rate")}`,
        structure: withSubordination(trial, solved, share),
      };
    },
  };
}

// The runs behind a rating, by name, for `clo cashflows`.
import { formatValue } from "@clo-ratings/deal";
import type { ScenarioGrid } from "@clo-ratings/methodology";
import { choiceOf } from "./exhibits.js";
import type { Model, Run, Rung } from "./model.js";
import { scenarioOfLoss, scenariosOf, searchOf } from "./search.js";
import { type Losses, TESTS } from "./supplemental.js";

const MEANINGS: Readonly<Record<string, string>> = {
  level: "the rating level, which sets the SDR, the recovery and the supplemental losses",
  defaults: "the level's SDR, the break-even of `class`, or a supplemental test's loss",
  class: "whose break-even is run",
  timing: "the pattern in which defaults fall",
  rates: "the path of the index",
  fixed: "fixed-rate loans, up to the covenant",
  basket: "long-dated loans, up to the covenant",
  haircut: "what the OC tests take off par",
};

export function gridOf(model: Model): ScenarioGrid {
  const { deal, rungs, tiers, lag } = model;
  const search = searchOf(model);
  const top = rungs[0] as Rung;
  const choices = tiers.flatMap(({ runs }) => runs.map(choiceOf));
  const ofRuns = Object.keys(choices[0] ?? {}).map((name) => [
    name,
    [...new Set(choices.map((choice) => choice[name]))],
  ]);
  const axes: Record<string, string[]> = {
    level: rungs.map(({ rating }) => rating),
    defaults: ["sdr", "break-even", ...Object.keys(top.tier.losses ?? {})],
    class: search.names,
    ...Object.fromEntries(ofRuns),
  };
  return {
    axes: Object.entries(axes).map(([name, values]) => {
      return { name, meaning: MEANINGS[name] ?? name, values, default: values[0] ?? "" };
    }),
    pick(choice) {
      const { rating, sdr, tier } = rungs.find((rung) => rung.rating === choice.level) ?? top;
      // A category may lack a rate path that another has, so the nearest run is taken, and the description names it.
      const misses = tier.runs.map(
        (run) => Object.entries(choiceOf(run)).filter(([axis, value]) => (choice[axis] ?? value) !== value).length,
      );
      const at = misses.indexOf(Math.min(...misses));
      const run = tier.runs[at] as Run;
      const shared = { structure: deal, pool: run.holding.pools[tier.category] };
      const test = choice.defaults as keyof Losses;
      if (test in TESTS) {
        const loss = tier.losses?.[test];
        const description = loss
          ? `The ${TESTS[test]} at ${rating}: ${formatValue(loss.loss, "amount")} lost at once (${loss.what}), on the forward curve.`
          : `The ${TESTS[test]} does not apply at ${rating}, so nothing defaults.`;
        return { ...shared, description, scenario: loss ? scenarioOfLoss(loss) : {} };
      }
      const note = Math.max(0, search.names.indexOf(choice.class ?? ""));
      const [what, defaultRate] =
        choice.defaults === "break-even"
          ? [`The break-even of ${search.names[note]}`, search.breakEvens(tier, [note])[0]?.[at] ?? 0]
          : ["The SDR", sdr];
      return {
        ...shared,
        description: `${what} at ${rating}: ${formatValue(defaultRate, "rate")} defaults in pattern ${run.timing.name}, with rates ${run.rates.name} and ${formatValue(tier.recovery, "rate")} recovered after ${lag} ${lag === 1 ? "year" : "years"}.`,
        scenario: scenariosOf(model, tier, run)(defaultRate),
      };
    },
  };
}

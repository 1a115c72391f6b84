// The runs behind the break-evens, by name, for `clo cashflows`.
import type { Deal, Refusal } from "@clo-ratings/deal";
import type { ScenarioGrid } from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { breakEvensOf, type Run, runsAt, structureOf } from "./cash-flows/break-evens.js";
import { modelOf } from "./model.js";
import type { Options } from "./options.js";
import { stressedRates } from "./stressed-rates.js";
import { percent } from "./workings.js";

export function scenariosOf(deal: Deal, options: Options): ScenarioGrid | Refusal {
  const model = modelOf(deal, options);
  if ("status" in model) return model;
  const structure = structureOf(deal, model);
  const notes = deal.tranches.filter(({ equity }) => !equity).map(({ name }) => name);
  const axis = (name: string, meaning: string, values: readonly string[]): ScenarioGrid["axes"][number] => {
    return { name, meaning, values: [...new Set(values)], default: values[0] as string };
  };
  const any = runsAt(model, "AAA");
  const paths = model.levels.flatMap((level) => level.paths);
  const axes = [
    axis("level", "The rating level, which sets recoveries and the stressed default rate", LEVELS),
    axis("defaults", "The level's stressed default rate, or a tranche's break-even", ["stressed", ...notes]),
    axis(
      "timing",
      "Defaults in equal parts of the horizon, in %",
      any.map(({ timing }) => timing),
    ),
    axis(
      "rates",
      "The interest rate stress, of any level",
      paths.map(({ name }) => name),
    ),
    axis(
      "fixed",
      "The share of fixed-rate loans",
      any.map(({ fixedRate }) => percent(fixedRate)),
    ),
  ];
  const cache = new Map<string, unknown>();
  return {
    axes,
    pick(choice) {
      const [name, defaults = "", timing, rates, fixed] = axes.map((each) => choice[each.name] ?? each.default);
      const level = name as Level;
      const path = paths.find((each) => each.name === rates);
      const run = runsAt(model, level, path).find(
        (each) => each.timing === timing && percent(each.fixedRate) === fixed,
      ) as Run;
      const note = notes.indexOf(defaults);
      const rate =
        (note < 0
          ? stressedRates(model, "", options, [level], { cache }).get(level)?.rate
          : breakEvensOf(structure, [run], [note])[0]?.[note]) ?? 0;
      const what = note < 0 ? "the stressed default rate" : `the break-even of ${defaults}`;
      return {
        description: `${level} recoveries, ${percent(rate)} of par defaulting (${what}), timing ${timing}, rates ${rates}`,
        pool: run.pool,
        scenario: run.scenarioAt(rate),
        structure,
      };
    },
  };
}

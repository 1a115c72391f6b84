import type { Deal, RateContext, Rating } from "@clo-ratings/methodology";
import { analyse } from "../analysis.js";
import type { Options } from "../options.js";
import { cite } from "../tables.js";
import type { Analysis } from "../workings.js";
import { asksOf, levelsExhibit } from "./exhibits.js";
import { ladderOf, levelsWanted } from "./ladders.js";
import { assessNotes } from "./rungs.js";

function stateHurdles({ options, tables, workings }: Analysis): void {
  workings.state(cite(tables.idealisedSeverity, tables.idealisedSeverity.data, "rate"));
  if (options.currentRatings) {
    const value = "at a note's current rating and below, the geometric mean of the level's benchmark and the next";
    workings.state({
      name: "Hurdle for outstanding ratings",
      value,
      basis: "published",
      source: "Section 9, Formula 5",
    });
  }
  workings.state({
    name: "Default rates asked and survived",
    value: "for comparison only",
    basis: "interpreted",
    source:
      "Asked: the quantile at the level's idealised default rate. Survived: the break-even with the spike in year 1, on the forward curve",
  });
}

export function rateWith(deal: Deal, options: Options, context: RateContext): Rating {
  const runs = analyse(deal, options, context);
  const { model } = runs;
  const { workings } = model.analysis;
  const names = deal.tranches.map(({ name }) => name);
  const tranches = assessNotes(runs, levelsWanted(context, names), context.onProgress)
    .map((note, at) => ladderOf(runs, note, context, (level) => runs.survives(level)[at]))
    .filter(({ levels }) => levels.length > 0);
  stateHurdles(model.analysis);
  return {
    tranches,
    assumptions: workings.assumptions,
    warnings: workings.warnings,
    ...(!context.focus && { asks: asksOf(model), exhibits: [levelsExhibit(model), ...workings.exhibits] }),
  };
}

import { nearest } from "@clo-ratings/core-portfolio";
import { type Deal, instrumentsOf, type RateContext } from "@clo-ratings/methodology";
import { LEVELS } from "@clo-ratings/tables-moodys";
import { modelOf } from "./model/model.js";
import { Runs } from "./model/runs.js";
import { currentRatingOf, type Options } from "./options.js";
import { assessNotes } from "./rating/rungs.js";
import { tablesInForce } from "./tables.js";
import { type Analysis, optionError, Workings } from "./workings.js";

function checkMonitoring(deal: Deal, options: Options): void {
  const stray = (["currentRatings", "expectDowngrade"] as const).find((key) => options[key] !== undefined);
  if (stray && options.mode !== "monitoring")
    throw optionError([stray], "applies only in monitoring", "Add mode: monitoring, or remove it.");
  const names = [
    ...deal.tranches.filter(({ equity }) => !equity),
    ...instrumentsOf(deal).flatMap(({ notes }) => notes),
  ].map(({ name }) => name);
  const unknown = Object.keys(options.currentRatings ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw optionError(
      ["currentRatings", unknown],
      "is not a rated note",
      `The nearest is "${nearest(unknown, names)}".`,
    );
}

/** A note fails at its current rating, on the assumptions for a deal that is holding up. */
function expectsDowngrade(runs: Runs): boolean {
  const { options } = runs.model.analysis;
  const current = LEVELS.filter((level) => Object.values(options.currentRatings ?? {}).includes(level));
  if (current.length === 0) return false;
  return assessNotes(runs, current).some(({ name, levels }) =>
    levels.some(({ rating, passes }) => !passes && rating === currentRatingOf(options, name)),
  );
}

/** Builds the deal's model, with its runs still to be made. It throws `Refused` for want of data. */
export function analyse(
  deal: Deal,
  options: Options,
  { shock = {}, cache = new Map() }: RateContext,
  cell?: Analysis["cell"],
): Runs {
  checkMonitoring(deal, options);
  const tables = tablesInForce(options.tables);
  const runsFor = (downgrade: boolean): Runs =>
    new Runs(modelOf({ deal, options, tables, shock, downgrade, cell, cache, workings: new Workings() }));
  const first = runsFor(options.expectDowngrade ?? false);
  return options.expectDowngrade === undefined && !cell && expectsDowngrade(first) ? runsFor(true) : first;
}

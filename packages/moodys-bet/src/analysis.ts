import { nearest } from "@clo-ratings/core-portfolio";
import { type Deal, instrumentsOf } from "@clo-ratings/deal";
import type { RateContext } from "@clo-ratings/methodology";
import { LEVELS, RATINGS } from "@clo-ratings/tables-moodys";
import { FACILITY } from "./instruments/facility.js";
import { Runs } from "./model/runs.js";
import { modelOf } from "./model.js";
import { currentRatingOf, type Options } from "./options.js";
import { capsOf } from "./rating/caps.js";
import { assessNotes } from "./rating/rungs.js";
import { tablesInForce } from "./tables.js";
import { type Analysis, optionError, Workings } from "./workings.js";

function checkFacility({ liquidityFacility }: Deal, names: readonly string[]): void {
  if (!liquidityFacility)
    throw optionError(["rateFacility"], "has no facility to rate", "Give the deal a liquidityFacility, or remove it.");
  if (names.includes(FACILITY))
    throw optionError(["rateFacility"], `needs the name "${FACILITY}", which a note has`, "Rename that note.");
}

function checkOptions(deal: Deal, options: Options): void {
  const stray = (["currentRatings", "expectDowngrade"] as const).find((key) => options[key] !== undefined);
  if (stray && options.mode !== "monitoring")
    throw optionError([stray], "applies only in monitoring", "Add mode: monitoring, or remove it.");
  const names = [
    ...deal.tranches.filter(({ equity }) => !equity),
    ...instrumentsOf(deal).flatMap(({ notes }) => notes),
  ].map(({ name }) => name);
  if (options.rateFacility) {
    checkFacility(deal, names);
    names.push(FACILITY);
  }
  const unknown = Object.keys(options.currentRatings ?? {}).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw optionError(
      ["currentRatings", unknown],
      "is not a rated note",
      `The nearest is "${nearest(unknown, names)}".`,
    );
}

/** A tranche fails at its current rating or is capped below it, on the assumptions for a deal that is holding up. */
function expectsDowngrade(runs: Runs): boolean {
  const { options } = runs.model.analysis;
  const current = LEVELS.filter((level) => Object.values(options.currentRatings ?? {}).includes(level));
  if (current.length === 0) return false;
  const caps = capsOf(runs);
  return assessNotes(runs, current).some(({ name, levels }) => {
    const held = levels.find(({ rating }) => rating === currentRatingOf(options, name));
    const ceiling = RATINGS.indexOf(caps.get(name)?.rating ?? "Aaa");
    return held !== undefined && (!held.passes || ceiling > RATINGS.indexOf(held.rating));
  });
}

/** Builds the deal's model, with its runs still to be made. It throws `Refused` for want of data. */
export function analyse(
  deal: Deal,
  options: Options,
  { shock = {}, downgrade: lowered, cache = new Map(), onProgress: onSimulating }: RateContext,
  cell?: Analysis["cell"],
): Runs {
  checkOptions(deal, options);
  const tables = tablesInForce(options.tables);
  const runsFor = (downgrade: boolean): Runs =>
    new Runs(
      modelOf({
        deal,
        options,
        tables,
        shock,
        lowered,
        downgrade,
        cell,
        cache,
        onSimulating,
        workings: new Workings(),
      }),
    );
  const first = runsFor(options.expectDowngrade ?? false);
  return options.expectDowngrade === undefined && !cell && expectsDowngrade(first) ? runsFor(true) : first;
}

import { notchOf } from "@clo-ratings/core-portfolio";
import type { Exhibit } from "@clo-ratings/deal";
import type { Ladder, RateContext, Level as Rung } from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-moodys";
import { casesExhibit, distributionOf } from "../exhibits.js";
import type { Model } from "../model.js";
import { currentRatingOf } from "../options.js";
import { levelAt } from "../scale.js";
import type { Cap } from "./caps.js";
import { rangeOf, standardErrorOf } from "./dispersion.js";
import type { NoteAssessment } from "./rungs.js";

/** The levels that the caller will read, for any of these notes. */
export function levelsWanted({ focus }: RateContext, names: readonly string[]): readonly Level[] {
  if (!focus) return LEVELS;
  return LEVELS.filter((level) =>
    focus.some(({ tranche, notch }) => names.includes(tranche) && levelAt(notch) === level),
  );
}

function errorsExhibit(rungs: readonly Rung[]): Exhibit[] {
  if (rungs.every(({ standardError }) => standardError === undefined)) return [];
  const losses = ["Expected loss", "Standard error", "Hurdle"].map((name) => ({ name, unit: "loss" as const }));
  const rows = rungs.map(({ rating, value, standardError = null, hurdle }) => [rating, value, standardError, hurdle]);
  return [{ title: "Standard errors of the simulation", columns: [{ name: "Level", unit: "text" }, ...losses], rows }];
}

/** Warns if another seed could well move the rating. `deciding` are its own rung and the one above. */
function warnOfNoise({ analysis }: Model, name: string, deciding: readonly Rung[]): void {
  const trials = analysis.options.loanByLoan?.trials ?? Number.POSITIVE_INFINITY;
  // With a hurdle under one trial's worth, a loss that would breach it may never have been drawn.
  const unsure = deciding.find(
    ({ value, hurdle, passes, standardError = 0 }) =>
      Math.abs(value - hurdle) < 2 * standardError || (passes && hurdle * trials < 1),
  );
  if (!unsure) return;
  const message = `The simulation is too coarse to settle ${name} at ${unsure.rating}, so another seed may change its rating. Raise paths.count or loanByLoan.trials.`;
  analysis.workings.warn({ code: "simulation-noise", message });
}

export interface LadderExtras {
  readonly cap?: Cap;
  /** The note's break-even default rate at a level. */
  readonly survives?: (level: Level) => number | undefined;
}

/** Undefined if the caller will read none of its levels. */
export function ladderOf(
  model: Model,
  note: NoteAssessment,
  context: RateContext,
  { cap, survives }: LadderExtras,
): Ladder | undefined {
  const { name, target } = note;
  const wanted = levelsWanted(context, [name]);
  const levels = note.levels.filter(({ rating }) => wanted.includes(rating));
  const ceiling = LEVELS.indexOf(cap?.rating ?? "Aaa");
  const rated = levels.find(({ rating, passes }) => passes && LEVELS.indexOf(rating) >= ceiling) ?? levels.at(-1);
  if (!rated) return undefined;
  const rungs = levels.map(({ worst, rating, hurdle, passes }): Rung => {
    const standardError = standardErrorOf(model, worst);
    return {
      ...{ rating, value: worst.value, hurdle, passes, range: rangeOf(model, worst) },
      ...(standardError !== undefined && { standardError }),
      ...(survives && !context.focus && { survives: survives(rating) }),
    };
  });
  const current = currentRatingOf(model.analysis.options, name);
  // The ladder ends at Caa3, so it cannot tell whether a note that passes no level is still Ca or C.
  const currentRating = rated.passes || (current !== "Ca" && current !== "C") ? current : undefined;
  const ladder = {
    ...{ name, wal: rated.life, levels: rungs },
    ...(cap && { cap }),
    ...(currentRating && { currentRating }),
    ...(context.detail && { distribution: distributionOf(model, rated) }),
  };
  if (context.focus) return ladder;

  const place = levels.indexOf(rated);
  warnOfNoise(model, name, rungs.slice(Math.max(0, place - 1), place + 1));
  const targeted = target && levelAt(notchOf(target) ?? 0);
  const explained = levels.filter((level) => level === rated || level.rating === targeted);
  return {
    ...ladder,
    exhibits: [
      ...(note.exhibits ?? []),
      ...explained.map((level) => casesExhibit(model, level)),
      ...errorsExhibit(rungs),
    ],
  };
}

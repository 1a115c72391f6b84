import { notchOf } from "@clo-ratings/core-portfolio";
import type { Ladder, RateContext } from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-moodys";
import type { Runs } from "../model/runs.js";
import { currentRatingOf } from "../options.js";
import { levelAt } from "../scale.js";
import { casesExhibit, distributionOf } from "./exhibits.js";
import { type Assessment, type NoteAssessment, rangeOf } from "./rungs.js";

/** The levels that the caller will read, for one note or for any. */
export function levelsWanted({ focus }: RateContext, names: readonly string[]): readonly Level[] {
  if (!focus) return LEVELS;
  return LEVELS.filter((level) =>
    focus.some(({ tranche, notch }) => names.includes(tranche) && levelAt(notch) === level),
  );
}

/** The rung of the rating, or the lowest if none passes. */
export function ratedRung<T extends Assessment>(levels: readonly T[]): T | undefined {
  return levels.find(({ passes }) => passes) ?? levels.at(-1);
}

/** A note's ladder. `survives` gives its break-even default rate at a level. */
export function ladderOf(
  runs: Runs,
  note: NoteAssessment,
  context: RateContext,
  survives?: (level: Level) => number | undefined,
): Ladder {
  const { model } = runs;
  const { name, life, target } = note;
  const wanted = levelsWanted(context, [name]);
  const levels = note.levels.filter(({ rating }) => wanted.includes(rating));
  const currentRating = currentRatingOf(model.analysis.options, name);
  const rated = ratedRung(levels);
  const targeted = target === undefined ? undefined : levelAt(notchOf(target) ?? 0);
  const explained = context.focus ? [] : levels.filter((level) => level === rated || level.rating === targeted);
  return {
    name,
    wal: life,
    levels: levels.map(({ worst, rating, value, hurdle, passes }) => ({
      rating,
      value,
      hurdle,
      passes,
      range: rangeOf(worst.byCase),
      ...(survives && !context.focus && { survives: survives(rating) }),
    })),
    ...(currentRating && { currentRating }),
    ...(explained.length > 0 && { exhibits: explained.map((level) => casesExhibit(model, level)) }),
    ...(context.detail && rated && { distribution: distributionOf(model, rated) }),
  };
}

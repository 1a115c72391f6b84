// Where a rated note stands against its hurdle and its target, for every table that shows one line a note.
import { notchOf } from "@clo-ratings/core-portfolio";
import { cushionOf } from "./rate-deal.js";
import type { Measure, TrancheResult } from "./result.js";

export interface Standing {
  /** The level to show: that of a target which is missed, or else that of the rating. */
  readonly level?: TrancheResult["levels"][number];
  /** At that level. Null where a cap, and not the test, is what misses the target. */
  readonly cushion: number | null;
  /** How far below its target it is rated, as in "2 notches". */
  readonly gap?: string;
}

/** A note that misses its target clears a lower hurdle with room to spare, which is no comfort to anyone. */
export function standingOf(note: TrancheResult, measure: Measure): Standing {
  const { levels, rating, notch, target, meetsTarget, cushion } = note;
  if (meetsTarget !== false)
    return { level: levels.find((level) => level.rating === rating) ?? levels.at(-1), cushion };
  const wanted = notchOf(target) ?? 0;
  const level = levels.findLast((rung) => rung.notch <= wanted) ?? levels[0];
  const notches = Math.max(1, (notch ?? (levels.at(-1)?.notch ?? 0) + 1) - wanted);
  const gap = notch === null ? `${notches}+ notches` : `${notches} ${notches === 1 ? "notch" : "notches"}`;
  return { level, cushion: level && !level.passes ? cushionOf(level, measure) : null, gap };
}

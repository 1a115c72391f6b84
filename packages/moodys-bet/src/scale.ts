import type { ScaleLevel } from "@clo-ratings/methodology";
import { type Category, LEVELS, type Level } from "@clo-ratings/tables-moodys";

export const SCALE: readonly ScaleLevel[] = LEVELS.map((rating, index) => ({ rating, notch: index + 1 }));

/** The level at a notch of the shared scale. A notch below Caa3 asks for no more than Caa3 does. */
export function levelAt(notch: number): Level {
  return LEVELS[notch - 1] ?? "Caa3";
}

export function categoryOf(level: Level): Category {
  return level.replace(/\d$/, "") as Category;
}

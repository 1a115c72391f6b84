import { SCALES } from "@clo-ratings/core-portfolio";
import { type ScaleLevel, scaleOf } from "@clo-ratings/methodology";
import { LEVELS as MOODYS_LEVELS } from "@clo-ratings/tables-moodys";

/** AAA to CCC-: one for each level of the tables that stand in. */
export const LEVELS: readonly string[] = SCALES.sp.slice(0, MOODYS_LEVELS.length);

export const SCALE: readonly ScaleLevel[] = scaleOf(LEVELS);

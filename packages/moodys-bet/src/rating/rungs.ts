// Expected loss against its hurdle, level by level (sections 2.3.4 and 9).
import type { Exhibit } from "@clo-ratings/deal";
import type { Level } from "@clo-ratings/tables-moodys";
import { type Benchmarks, hurdleOf, idealisedLosses } from "../hurdles.js";
import type { Runs, Worst } from "../model/runs.js";
import { currentRatingOf, type Options } from "../options.js";

/** One note at one level. */
export interface Assessment {
  readonly rating: Level;
  readonly hurdle: number;
  readonly passes: boolean;
  readonly life: number;
  readonly worst: Worst;
}

export interface NoteAssessment {
  readonly name: string;
  readonly target?: string;
  /** Best first. */
  readonly levels: readonly Assessment[];
  readonly exhibits?: readonly Exhibit[];
}

export function assess(
  name: string,
  rung: Pick<Assessment, "rating" | "life" | "worst">,
  benchmarks: Benchmarks,
  options: Options,
): Assessment {
  const hurdle = hurdleOf(benchmarks, rung.rating, currentRatingOf(options, name));
  return { ...rung, hurdle, passes: rung.worst.value < hurdle };
}

/** Every tranche but the equity, at these levels. */
export function assessNotes(runs: Runs, levels: readonly Level[], onLevel?: () => void): NoteAssessment[] {
  const { deal, options, tables } = runs.model.analysis;
  const lives = runs.lives();
  const losses = levels.map((level) => {
    const byNote = runs.noteLosses(level);
    onLevel?.();
    return byNote;
  });
  return deal.tranches
    .filter((tranche) => !tranche.equity)
    .map(({ name, target }, note) => {
      const life = lives[note] ?? 0;
      const benchmarks = idealisedLosses(tables, life);
      return {
        name,
        target,
        levels: levels.map((rating, at) =>
          assess(name, { rating, life, worst: losses[at]?.[note] as Worst }, benchmarks, options),
        ),
      };
    });
}

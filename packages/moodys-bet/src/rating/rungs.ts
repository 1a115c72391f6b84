// Expected loss against its hurdle, level by level (sections 2.3.4 and 9).
import type { Level as Rung } from "@clo-ratings/methodology";
import type { Level } from "@clo-ratings/tables-moodys";
import { hurdleOf, idealisedLosses } from "../hurdles.js";
import type { Runs, Worst } from "../model/runs.js";
import { currentRatingOf } from "../options.js";

/** One note at one level. */
export interface Assessment extends Rung {
  readonly rating: Level;
  readonly worst: Worst;
}

export interface NoteAssessment {
  readonly name: string;
  readonly life: number;
  readonly target?: string;
  /** Best first. */
  readonly levels: readonly Assessment[];
}

export function rangeOf(values: readonly number[]): { min: number; max: number } {
  return { min: values.reduce((a, b) => Math.min(a, b)), max: values.reduce((a, b) => Math.max(a, b)) };
}

/** Every note but the equity, at these levels. */
export function assessNotes(runs: Runs, levels: readonly Level[], onLevel?: (done: number) => void): NoteAssessment[] {
  const { deal, options, tables } = runs.model.analysis;
  const lives = runs.lives();
  const losses = levels.map((level, at) => {
    const byNote = runs.noteLosses(level, runs.model.outcomesAt(level));
    onLevel?.((at + 1) / levels.length);
    return byNote;
  });
  return deal.tranches
    .filter((tranche) => !tranche.equity)
    .map(({ name, target }, note) => {
      const life = lives[note] ?? 0;
      const benchmarks = idealisedLosses(tables, life);
      const assess = (rating: Level, at: number): Assessment => {
        const worst = losses[at]?.[note] as Worst;
        const hurdle = hurdleOf(benchmarks, rating, currentRatingOf(options, name));
        return { rating, value: worst.value, hurdle, passes: worst.value < hurdle, worst };
      };
      return { name, life, target, levels: levels.map(assess) };
    });
}

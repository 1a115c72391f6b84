import type { Deal, Shock } from "@clo-ratings/deal";
import type { Methodology, Result } from "@clo-ratings/methodology";
import { lastPassing } from "../solve/boundary.js";
import { trialOf, trimmed } from "../solve/rung.js";
import { onTopOf, rateWhatIf, type WhatIf } from "../what-if/what-if.js";

export type Direction = "warf" | "spread" | "par";

interface Search {
  /** The answer is a whole number of steps, each one part in this many. */
  readonly parts: number;
  readonly most: number;
  readonly stride: number;
  whatIf(move: number): WhatIf;
}

const SEARCHES: Readonly<Record<Direction, Search>> = {
  warf: { parts: 1000, most: 3000, stride: 100, whatIf: (move) => ({ warf: 1 + move }) },
  spread: { parts: 10_000, most: 500, stride: 25, whatIf: (move) => ({ spread: -move }) },
  par: { parts: 10_000, most: 7500, stride: 150, whatIf: (move) => ({ par: 1 - move }) },
};

/** The least move that costs a tranche its rating, or null if no move within the search's range does. */
export function distanceToDowngrade(
  methodology: Methodology,
  deal: Deal,
  base: Result,
  tranche: string,
  direction: Direction,
  cache: Map<string, unknown>,
  shock: Shock,
): number | null {
  const notch = base.tranches.find(({ name }) => name === tranche)?.notch;
  if (!notch) return null;
  const { parts, most, stride, whatIf } = SEARCHES[direction];
  const focus = [{ tranche, notch }];
  const resultAt = (steps: number): Result =>
    steps === 0
      ? base
      : rateWhatIf(methodology, deal, onTopOf(shock, whatIf(steps / parts)), {
          focus,
          cache: trimmed(cache, methodology),
        });
  const held = lastPassing((steps) => trialOf(resultAt(steps), tranche, notch), { least: 0, most, start: 0, stride });
  return held === undefined || held === most ? null : (held + 1) / parts;
}

import type { Outcome } from "./binomial.js";
import type { GridRow, LossGrid } from "./grid.js";

/**
 * An outcome less likely than this is not run. No loss exceeds 1, so 500 of them move an expected loss by under
 * 5e-13, while the smallest hurdles are about 1e-7.
 */
const NEGLIGIBLE = 1e-15;

/** How many outcomes `staysBelow` runs before it looks again. */
const BATCH = 6;

/** The outcomes that can move an expected loss. */
export function likelyOutcomes(outcomes: readonly Outcome[]): Outcome[] {
  return outcomes.filter(({ probability }) => probability >= NEGLIGIBLE);
}

/** One column of a grid, averaged over the outcomes. */
export interface Expectation {
  /** Averaged over the cases too, by their weights. */
  readonly value: number;
  /** In the order of the grid's cases. */
  readonly byCase: readonly number[];
}

/** A function of its own, since so small a one is compiled to fast code within the first ladder. */
function addWeighted(totals: Float64Array, figures: Float64Array, weight: number): void {
  for (let cell = 0; cell < totals.length; cell++)
    totals[cell] = (totals[cell] as number) + weight * (figures[cell] as number);
}

/** The expected value of each of the grid's columns. */
export function expectedLosses(grid: LossGrid, outcomes: readonly Outcome[]): Expectation[] {
  const { columns, weights } = grid;
  const likely = likelyOutcomes(outcomes);
  const totals = new Float64Array(weights.length * columns);
  const rows = grid.rows(likely);
  for (let at = 0; at < rows.length; at++)
    addWeighted(totals, (rows[at] as GridRow).byCase, (likely[at] as Outcome).probability);
  return Array.from({ length: columns }, (_, column) => {
    const byCase = weights.map((_, row) => totals[row * columns + column] ?? 0);
    return { value: byCase.reduce((sum, loss, row) => sum + loss * (weights[row] ?? 0), 0), byCase };
  });
}

/**
 * Whether a column's expected loss is below a hurdle. The answer is that of `expectedLosses`, but it comes from the
 * likeliest outcomes alone, as soon as the rest could not change it even with a total loss.
 */
export function staysBelow(grid: LossGrid, outcomes: readonly Outcome[], column: number, hurdle: number): boolean {
  const unseen = likelyOutcomes(outcomes).sort((a, b) => b.probability - a.probability);
  const worstCase = (): number => unseen.reduce((sum, { probability }) => sum + probability, 0);
  let loss = 0;
  while (loss < hurdle && loss + worstCase() >= hurdle) {
    const batch = unseen.splice(0, BATCH);
    for (const [at, { mean }] of grid.rows(batch).entries())
      loss += (batch[at]?.probability ?? 0) * (mean[column] ?? 0);
  }
  return loss < hurdle;
}

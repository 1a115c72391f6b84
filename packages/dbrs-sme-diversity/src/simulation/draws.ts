// Tables over a standard normal draw, which are quicker to read than the functions are to work out.
import { normalCdf } from "@clo-ratings/methodology";

/** The normal distribution at steps of 1 ÷ `STEPS` from -`EDGE` to `EDGE`, and the same as cumulative hazards. */
export interface DrawTables {
  readonly probabilities: Float64Array;
  readonly hazards: Float64Array;
}

export const EDGE = 8;
const STEPS = 256;

export function drawTables(): DrawTables {
  const probabilities = Float64Array.from({ length: 2 * EDGE * STEPS + 1 }, (_, at) => normalCdf(at / STEPS - EDGE));
  const hazards = probabilities.map((p, at) =>
    p < 0.5 ? -Math.log1p(-p) : -Math.log(probabilities.at(-1 - at) as number),
  );
  return { probabilities, hazards };
}

/** Where a draw falls in the tables. */
export function placeOf(draw: number): number {
  return (Math.min(Math.max(draw, -EDGE), EDGE) + EDGE) * STEPS;
}

/** Linear between a table's entries, and flat beyond the last. */
export function between(table: Float64Array, place: number): number {
  const below = Math.min(Math.floor(place), table.length - 2);
  const low = table[below] as number;
  return low + ((table[below + 1] as number) - low) * Math.min(1, place - below);
}

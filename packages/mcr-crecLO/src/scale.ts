// The rating scale, and tables that give a figure for some of its levels.
import { rate, refuse } from "@clo-ratings/core-portfolio";
import { type ScaleLevel, scaleOf } from "@clo-ratings/methodology";
import * as z from "zod";

// biome-ignore format: one line of ratings reads better than sixteen
const RATINGS = ["AAA", "AA+", "AA", "AA-", "A+", "A", "A-", "BBB+", "BBB", "BBB-", "BB+", "BB", "BB-", "B+", "B", "B-"];

export const SCALE: readonly ScaleLevel[] = scaleOf(RATINGS);

/** Figures by rating, from AAA to B or B-. */
export type ByLevel = Readonly<Record<string, number>>;

interface Point extends ScaleLevel {
  readonly figure: number;
}

function pointsOf(table: ByLevel): Point[] {
  return SCALE.flatMap((level) => {
    const figure = table[level.rating];
    return figure === undefined ? [] : [{ ...level, figure }];
  });
}

/** Linear by notch between the table's rows, and extended in a line from B to B-. */
export function atNotch(table: ByLevel, notch: number): number {
  const points = pointsOf(table);
  const reached = points.findIndex((point) => point.notch >= notch);
  const at = reached < 0 ? points.length - 1 : Math.max(1, reached);
  const [above, below] = [points[at - 1], points[at]] as [Point, Point];
  const weight = (notch - above.notch) / (below.notch - above.notch);
  return Math.max(0, above.figure * (1 - weight) + below.figure * weight);
}

/** An option that holds a table. It must span the scale, since a line drawn far beyond its rows is nobody's figure. */
export function byLevel(max: number): z.ZodType<ByLevel, Partial<Record<string, number | string>>> {
  const rows = Object.fromEntries(RATINGS.map((rating) => [rating, rate({ max }).optional()]));
  return z.strictObject(rows).transform((written, context) => {
    const table = written as ByLevel;
    if (table.AAA === undefined || (table.B ?? table["B-"]) === undefined) {
      return refuse(context, "does not span the scale", "Give AAA, B or B-, and any levels between them.");
    }
    const points = pointsOf(table);
    const rising = points.find(({ figure }, at) => figure > (points[at - 1]?.figure ?? figure));
    if (!rising) return table;
    return refuse(context, `is higher at ${rising.rating} than at the level above`, "Stress a higher rating no less.");
  });
}

// Ratings before and after a change, as `clo stress` and `clo trade` print them.

import type { RatingChange, ResultChange } from "@clo-ratings/analysis";
import { marksOf } from "@clo-ratings/methodology";
import type { Cell } from "./table.js";

export function changeCell({ after, notches }: RatingChange, result: ResultChange): Cell {
  const text = `${after ?? "none"}${marksOf(result)}${notches ? ` (${notches > 0 ? "+" : ""}${notches})` : ""}`;
  return { text, style: notches < 0 ? "red" : notches > 0 ? "green" : undefined };
}

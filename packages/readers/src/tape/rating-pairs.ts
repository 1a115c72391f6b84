// Two or three agencies' ratings in one cell, such as "B+/B1". The scale tells whose each is.
import { parseRating } from "@clo-ratings/core-portfolio";
import { isBlank, memoised, textOf } from "../table/sheet.js";
import type { Table } from "../table/table.js";
import { type Implied, imply } from "./implied.js";

export interface RatingPair {
  /** Empty if Moody's has none. */
  readonly moodys: string;
  /** In the order written, each empty where there is none. */
  readonly others: readonly string[];
}

export function ratingPair(text: string): RatingPair | undefined {
  const parts = text.replace(/\bN\/[AR]\b/gi, "NR").split(/ ?[/|] ?/);
  if (parts.length < 2 || parts.length > 3) return undefined;
  const rated = parts.map((part) => (isBlank(part) ? "" : part));
  // C and D are on both scales, so a part that only Moody's could have written comes first.
  const own = rated.filter((part) => parseRating(part, "moodys") && (!parseRating(part, "sp") || part.includes("Aaa")));
  const moodys = own[0] ?? (rated.includes("C") ? "C" : "");
  const others = rated.filter((_, at) => at !== rated.indexOf(moodys));
  const isSound = own.length < 2 && others.every((part) => part === "" || parseRating(part, "sp"));
  return isSound ? { moodys, others } : undefined;
}

/** The ratings beside Moody's are S&P's and then Fitch's, unless the header names them otherwise. */
export function implyOtherRatings(table: Table, implied: Implied): void {
  const pairOf = memoised((text: string) => ratingPair(text) ?? null);
  for (const column of table.columns.values()) {
    const { field, header } = column;
    if (!/^(cfr|facility_rating)$/.test(field) || !table.mayHold(column, /[/|]/)) continue;
    const fitchFirst = /fitch/i.test(header) && !/s ?& ?p.*fitch/i.test(header);
    for (const [at, cell] of table.cells(field).entries()) {
      const text = textOf(cell);
      const others = text.length > 2 ? pairOf(text)?.others : undefined;
      if (!others) continue;
      const [first, second] = others.map((part) => parseRating(part, "sp")?.rating);
      const [sp_rating, fitch_rating] = fitchFirst ? [second, first] : [first, second];
      imply(implied, table.rows[at]?.line ?? 0, { sp_rating, fitch_rating });
    }
  }
}

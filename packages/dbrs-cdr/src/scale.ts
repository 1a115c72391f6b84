import { CATEGORIES, type Category, LEVELS, type Level } from "@clo-ratings/tables-morningstar";

export const SCALE: readonly { readonly rating: Level; readonly notch: number }[] = LEVELS.map((rating, at) => ({
  rating,
  notch: at + 1,
}));

export const categoryOf = (level: Level): Category => level.replace(/[+-]$/, "") as Category;

/** Linear by notch between the figures of the categories. B- lies beyond the last, where `flat` stops the line. */
export function byNotch(level: Level, figureOf: (category: Category) => number, beyond: "flat" | "line"): number {
  const at = LEVELS.indexOf(level);
  const next = CATEGORIES.find((category) => category !== "AAA" && LEVELS.indexOf(category) >= at);
  if (!next && beyond === "flat") return figureOf("B");
  const lower = next ?? "B";
  const upper = CATEGORIES[CATEGORIES.indexOf(lower) - 1] ?? "AAA";
  const weight = (at - LEVELS.indexOf(upper)) / (LEVELS.indexOf(lower) - LEVELS.indexOf(upper));
  return figureOf(upper) * (1 - weight) + figureOf(lower) * weight;
}

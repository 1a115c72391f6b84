import { CATEGORIES, type Category, LEVELS, type Level } from "@clo-ratings/tables-sp";

export const SCALE: readonly { readonly rating: Level; readonly notch: number }[] = LEVELS.map((rating, at) => ({
  rating,
  notch: at + 1,
}));

/** The categories of the ladder's levels. */
export const TESTED: readonly Category[] = CATEGORIES.filter((category) => category !== "CCC");

export const categoryOf = (level: string): Category => level.replace(/[+-]$/, "") as Category;

export function byCategory<Value>(valueAt: (category: Category) => Value): Record<Category, Value> {
  return Object.fromEntries(CATEGORIES.map((category) => [category, valueAt(category)])) as Record<Category, Value>;
}

// Other values that a key could have, worked out from its schema and its present value.
import { isIsoDate } from "@clo-ratings/core-portfolio";
import { addMonths } from "@clo-ratings/waterfall";
import { monthsOn } from "./quirks.js";
import { accepts, formsOf, isObject, type Key, mapEntries } from "./schema-walk.js";

/** Shares and rates, counts and years, amounts, dates, ratings, a country and the names of notes. The schema picks among them. */
const GUESSES = [
  0.3,
  0.02,
  0.9,
  3,
  1.5,
  25,
  5000,
  1e6,
  0,
  true,
  false,
  monthsOn(18),
  monthsOn(-18),
  "Caa1",
  "CCC",
  "GB",
  "B",
  "D",
];

function scaled(value: unknown, factor: number): unknown {
  if (isIsoDate(value) && factor !== 1) return addMonths(value, factor > 1 ? 12 : -12);
  if (typeof value === "number")
    return Number.isInteger(value) && value > 1 ? Math.round(value * factor) : value * factor;
  return isObject(value) ? mapEntries(value, (item) => scaled(item, factor)) : value;
}

/** The value with each of its parts moved in turn. */
function eachPartMoved(value: unknown): unknown[] {
  if (!isObject(value)) return [];
  return Object.keys(value).flatMap((moved) =>
    [0.5, 2].map((factor) => mapEntries(value, (item, key) => (key === moved ? scaled(item, factor) : item))),
  );
}

/** The likeliest to matter come first. Undefined stands for leaving the key out. `example` is its value in another deal. */
export function* variantsOf({ schema }: Key, value: unknown, example: unknown): Generator<unknown> {
  const model = value ?? example;
  const named = formsOf(schema).flatMap((form): unknown[] => {
    if (form.type === "enum") return Object.values(form.entries);
    return form.type === "literal" ? form.values : [];
  });
  const moved = [0.5, 2, 0.9, 1.1, 1].map((factor) => scaled(model, factor));
  const reversed = Array.isArray(model) ? [model.toReversed()] : [];
  const listed = GUESSES.map((guess) => [guess]);
  const all = [...moved, undefined, ...reversed, ...eachPartMoved(model), ...named, ...GUESSES, ...listed];
  const byText = new Map(all.map((variant) => [JSON.stringify(variant), variant]));
  byText.delete(JSON.stringify(value));
  for (const variant of byText.values()) if (accepts(schema, variant)) yield variant;
}

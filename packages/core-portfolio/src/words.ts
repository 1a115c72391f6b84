import { nearestCountry, nearestCurrency, parseCountry, parseCurrency } from "./countries.js";
import type { Field } from "./fields.js";
import { type IndustryNumbers, nearestIndustry, parseIndustry } from "./industries/industries.js";
import { isUnrated, nearestRating, parseRating, SCALES, type Watch } from "./ratings.js";
import {
  AMORTISATIONS,
  ASSET_TYPES,
  FLAGS,
  foldWords,
  LIENS,
  PROPERTY_TYPES,
  RATE_TYPES,
  slipOf,
  type Vocabulary,
  WATCHES,
} from "./vocabulary.js";

/** A `value` of undefined is a known way of saying that there is none, such as NR. `nearest` is empty if no word is near in meaning. */
export type Word =
  | { readonly known: true; readonly value: string | boolean | undefined; readonly watch?: Watch }
  | { readonly known: false; readonly nearest: string };

const VOCABULARIES: Readonly<Record<string, Vocabulary<string>>> = {
  flag: FLAGS,
  watch: WATCHES,
  lien: LIENS,
  rate_type: RATE_TYPES,
  asset_type: ASSET_TYPES,
  property_type: PROPERTY_TYPES,
  amortisation: AMORTISATIONS,
};

function found(value: string | undefined, closest: () => string | undefined): Word {
  return value === undefined ? { known: false, nearest: closest() ?? "" } : { known: true, value };
}

function readRating({ agency = "moodys" }: Field, text: string): Word {
  if (isUnrated(text)) return { known: true, value: undefined };
  const parsed = parseRating(text, agency);
  if (!parsed) return { known: false, nearest: nearestRating(text, agency) ?? "" };
  const elsewhere = parsed.watch && parsed.watch !== "up" ? "uncertain" : undefined;
  const watch = agency === "moodys" ? parsed.watch : elsewhere;
  return { known: true, value: parsed.rating, ...(watch && { watch }) };
}

/**
 * Reads the text of a field whose kind is a `WordKind`, or names the nearest known value.
 * `numbers` is the list that a bare industry number is on; without it the number is kept.
 */
export function readWord(field: Field, text: string, numbers?: IndustryNumbers): Word {
  if (field.kind === "industry") return found(parseIndustry(text, numbers), () => nearestIndustry(text));
  if (field.kind === "country") return found(parseCountry(text), () => nearestCountry(text));
  if (field.kind === "currency") return found(parseCurrency(text), () => nearestCurrency(text));
  if (field.kind === "rating") return readRating(field, text);
  if (field.kind === "watch" && /^(\*?\+|\*-)$/.test(text.trim())) {
    return { known: true, value: text.includes("+") ? "up" : "down" };
  }
  const words = VOCABULARIES[field.kind];
  if (!words) return { known: true, value: text.trim() };
  const value = words.spellings.get(foldWords(text));
  if (value === undefined) return { known: false, nearest: slipOf(text, words.spellings) ?? "" };
  if (field.kind === "flag") return { known: true, value: value === "yes" };
  return { known: true, value: value === "none" ? undefined : value };
}

const FORMS: Readonly<Record<string, string>> = {
  industry: "Give a name on Moody's, S&P's or DBRS's list.",
  country: "Give its English name or two-letter code.",
  currency: "Give its three-letter code.",
};

/** The sentence that helps with an unknown word: the nearest known one, or else what the field takes. */
export function wordAdvice({ kind, agency = "moodys" }: Field, nearest: string): string {
  if (nearest) return `The nearest is "${nearest}".`;
  if (kind === "rating") return `Give a rating from ${SCALES[agency][0]} to ${SCALES[agency].at(-1)}.`;
  const values = VOCABULARIES[kind]?.values;
  return values ? `Use one of: ${values.join(", ")}.` : (FORMS[kind] ?? "");
}

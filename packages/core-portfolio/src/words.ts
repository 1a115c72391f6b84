import { currencies, nearestCountry, parseCountry, parseCurrency } from "./countries.js";
import type { Field } from "./fields.js";
import { type IndustryNumbers, nearestIndustry, parseIndustry } from "./industries/industries.js";
import { isUnrated, nearestRating, parseRating, type Watch } from "./ratings.js";
import { nearest } from "./values.js";
import {
  AMORTISATIONS,
  ASSET_TYPES,
  FLAGS,
  foldWords,
  LIENS,
  PROPERTY_TYPES,
  RATE_TYPES,
  type Vocabulary,
  WATCHES,
} from "./vocabulary.js";

/** A `value` of undefined is a known way of saying that there is none, such as NR. */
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

function found(value: string | undefined, closest: () => string): Word {
  return value === undefined ? { known: false, nearest: closest() } : { known: true, value };
}

const isLong = (spelling: string): boolean => spelling.length > 4;

function readRating({ agency = "moodys" }: Field, text: string): Word {
  if (isUnrated(text)) return { known: true, value: undefined };
  const parsed = parseRating(text, agency);
  if (!parsed) return { known: false, nearest: nearestRating(text, agency) };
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
  if (field.kind === "currency") return found(parseCurrency(text), () => nearest(text, currencies()) as string);
  if (field.kind === "rating") return readRating(field, text);
  if (field.kind === "watch" && /^(\*?\+|\*-)$/.test(text.trim())) {
    return { known: true, value: text.includes("+") ? "up" : "down" };
  }
  const words = VOCABULARIES[field.kind];
  if (!words) return { known: true, value: text.trim() };
  const value = words.spellings.get(foldWords(text));
  if (value === undefined) {
    // A slip is usually in one of the other spellings, but among so many a far match means nothing.
    const slip = nearest(foldWords(text), [...words.spellings.keys()].filter(isLong), 2);
    return { known: false, nearest: words.spellings.get(slip ?? "") ?? (nearest(text, words.values) as string) };
  }
  if (field.kind === "flag") return { known: true, value: value === "yes" };
  return { known: true, value: value === "none" ? undefined : value };
}

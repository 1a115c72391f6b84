// Columns that a methodology declares. Their values sit on each loan, under their names, beside the built-in fields.
import { LOAN_FIELDS } from "./fields.js";
import type { Loan } from "./loan.js";
import { type Agency, notchOf, parseRating, ratingAt, SCALES, type Watch } from "./ratings.js";
import { foldWords, slipOf } from "./vocabulary.js";
import { readWord, wordAdvice } from "./words.js";

export const DECLARED_KINDS = ["rating", "watch", "rate", "number", "flag", "date", "word", "text"] as const;

export interface DeclaredColumn {
  /** On a loan, a rate is a fraction, a watch is `up`, `down` or `uncertain`, and a date is YYYY-MM-DD. */
  readonly kind: (typeof DECLARED_KINDS)[number];
  readonly description?: string;
  /** Other headers that mean it, best first. Case, punctuation and units in a header do not matter. */
  readonly headers?: readonly string[];
  /** A rating is on an agency's scale, or on one of its own, best first. A downgrade lowers it. */
  readonly agency?: Agency;
  readonly scale?: readonly string[];
  /** The values of a `word`. */
  readonly words?: readonly string[];
  /** Other ways to write a value of `words` or `scale`, each to the value that it means. */
  readonly spellings?: Readonly<Record<string, string>>;
  /** For a watch: the rating column, such as `sp_rating`, whose suffix (`B *-`) fills it where it is blank. */
  readonly of?: string;
  /** The range of a rate (default 0 to 1) or a number (default 0 to a billion). */
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** Where the middle of a real column of these rates lies, as fractions. It tells 3.5 from 0.035 and 350. */
  readonly typical?: readonly [low: number, high: number];
  /** For text: its standard spelling, or undefined to refuse it. It must accept its own output. */
  readonly parse?: (text: string) => string | undefined;
  /** The sentence that a user sees after `parse` refuses a value. */
  readonly expects?: string;
  /** Set by a caller that will not rate with it. A tape's column that has faults is then left unread, with a warning. */
  readonly spare?: boolean;
}

/** By name, in snake_case. */
export type DeclaredColumns = Readonly<Record<string, DeclaredColumn>>;

/** A `value` of undefined is a known way of saying that there is none. */
export type DeclaredReading =
  { readonly value: string | boolean | undefined } | { readonly nearest: string; readonly advice: string };

/** B+ is not B-, so signs stay. A program that holds codes as floats writes 2 as 2.0. */
const signed = (text: string): string =>
  text
    .toLowerCase()
    .replace(/\s/g, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/^(\d+)[.,]0+$/, "$1");

const MOST_LISTED = 25;

function listReader({ scale, words = [], spellings = {} }: DeclaredColumn): (text: string) => DeclaredReading {
  const values = scale ?? words;
  const pairs = [...Object.entries(spellings), ...values.map((value) => [value, value] as const)];
  const exact = new Map(pairs.map(([from, to]) => [signed(from), to]));
  // Punctuation is ignored only between words, where it cannot be a sign or a decimal point.
  const isWords = (text: string): boolean => /^\p{L}.{2,}\p{L}[.)]?$/u.test(text.trim());
  const loose = new Map(pairs.filter(([from]) => isWords(from)).map(([from, to]) => [foldWords(from), to]));
  const choices = values.slice(0, MOST_LISTED).join(", ") + (values.length > MOST_LISTED ? ", …" : "");
  return (text) => {
    const value = exact.get(signed(text)) ?? (isWords(text) ? loose.get(foldWords(text)) : undefined);
    if (value !== undefined) return { value };
    const nearest = slipOf(text, loose) ?? "";
    return { nearest, advice: nearest ? `The nearest is "${nearest}".` : `Use one of: ${choices}.` };
  };
}

/** Reads the text of a declared rating, watch, flag, word or text. */
export function declaredReader(column: DeclaredColumn): (text: string) => DeclaredReading {
  const { kind, agency, scale, parse = (text: string) => text, expects = "" } = column;
  if (kind === "word" || scale) return listReader(column);
  if (kind === "rating" || kind === "watch" || kind === "flag") {
    return (text) => {
      const word = readWord({ kind, agency }, text);
      if (word.known) return { value: word.value };
      return { nearest: word.nearest, advice: wordAdvice({ kind, agency }, word.nearest) };
    };
  }
  return (text) => {
    const value = parse(text.trim());
    return value === undefined ? { nearest: "", advice: expects } : { value };
  };
}

/** The direction in a rating's suffix, whoever's rating it is. */
export function watchIn(rating: unknown): Watch | undefined {
  return typeof rating === "string" ? parseRating(rating)?.watch : undefined;
}

const isBuiltIn = (name: string): boolean => Object.hasOwn(LOAN_FIELDS, name);

function faultsOf(name: string, column: DeclaredColumn, all: DeclaredColumns): (string | false | undefined)[] {
  const { kind, agency, scale, words, spellings = {}, of, min = 0, max = kind === "rate" ? 1 : 1e9 } = column;
  const values = scale ?? words;
  const rated = of === undefined ? undefined : isBuiltIn(of) ? LOAN_FIELDS[of as keyof Loan] : all[of];
  const only = (key: keyof DeclaredColumn, ...kinds: string[]): string | false =>
    column[key] !== undefined && !kinds.includes(kind) && `has ${key}, which is for the kind ${kinds.join(" or ")}`;
  return [
    !/^[a-z][a-z0-9]*(_[a-z0-9]+)+$/.test(name) && "needs a name in snake_case with a prefix, such as house_grade",
    isBuiltIn(name) && "is built in",
    !DECLARED_KINDS.includes(kind) && `needs a kind: ${DECLARED_KINDS.join(", ")}`,
    kind === "rating" && !agency === !scale && "needs an agency or a scale, and not both",
    agency && !Object.hasOwn(SCALES, agency) && `needs an agency among ${Object.keys(SCALES).join(", ")}`,
    kind === "word" && !words && "needs its words",
    values &&
      (values.length === 0 || values.some((value) => typeof value !== "string" || !value.trim())
        ? "needs its values as text"
        : new Set(values.map(signed)).size < values.length && "lists a value twice"),
    Object.values(spellings).some((value) => !values?.includes(value)) && "has a spelling of a value that it lacks",
    of !== undefined && rated?.kind !== "rating" && `is the watch of "${of}", which is no rating column`,
    !(min < max) && "needs a min below its max",
    ...[only("agency", "rating"), only("scale", "rating"), only("words", "word"), only("of", "watch")],
    ...[only("min", "rate", "number"), only("max", "rate", "number"), only("integer", "number")],
    ...[only("typical", "rate"), only("parse", "text")],
  ];
}

/** What is wrong with the declarations themselves. */
export function declarationFaults(columns: DeclaredColumns): { name: string; message: string }[] {
  return Object.entries(columns).flatMap(([name, column]) => {
    const faults = column && typeof column === "object" ? faultsOf(name, column, columns) : ["needs a kind"];
    return faults.flatMap((message) => (message ? [{ name, message }] : []));
  });
}

/** Caa3. A downgrade stops here, since the next notch is a default. */
const LOWEST = 19;

/** Ratings of others than the borrower and its debt. */
const NOT_OWN: readonly string[] = ["country_ceiling", "counterparty_rating"];

/** Every rating that the loan has of its borrower or its debt, so many notches lower. An own scale stops at its last. */
export function loweredRatings(loan: Loan, notches: number, declared: DeclaredColumns = {}): Record<string, string> {
  const lowered: Record<string, string> = {};
  for (const [name, value] of Object.entries(loan)) {
    const field: Omit<DeclaredColumn, "kind"> & { kind?: string } = declared[name] ?? LOAN_FIELDS[name as keyof Loan];
    if (field?.kind !== "rating" || typeof value !== "string" || NOT_OWN.includes(name)) continue;
    const { scale, agency } = field;
    const notch = scale ? scale.indexOf(value) + 1 : (notchOf(value) ?? LOWEST);
    if (scale) lowered[name] = scale[Math.min(scale.length, notch + notches) - 1] ?? value;
    else lowered[name] = notch >= LOWEST ? value : ratingAt(Math.min(LOWEST, notch + notches), agency);
  }
  return lowered;
}

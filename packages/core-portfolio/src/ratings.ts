// The agencies' long-term scales on one notch scale: Aaa and AAA are 1, Caa3 and CCC- are 19.
import { RATINGS } from "@clo-ratings/tables-moodys";

export type Agency = "moodys" | "sp" | "fitch" | "dbrs";

/** A review for a change of rating. Another agency's review for downgrade is `uncertain`: Moody's may not follow it. */
export type Watch = "up" | "down" | "uncertain";

export interface ParsedRating {
  /** As the agency spells it. */
  readonly rating: string;
  readonly notch: number;
  /** From a suffix such as `*-`. */
  readonly watch?: Watch;
}

function letterScale(high: string, low: string): string[] {
  const notched = ["AA", "A", "BBB", "BB", "B", "CCC"].flatMap((letters) => [letters + high, letters, letters + low]);
  return ["AAA", ...notched, "CC", "C", "D"];
}

/** Each agency's ratings, best first. A rating's notch is its position, counted from 1. */
export const SCALES: Readonly<Record<Agency, readonly string[]>> = {
  moodys: RATINGS,
  sp: letterScale("+", "-"),
  fitch: letterScale("+", "-"),
  dbrs: letterScale(" (high)", " (low)"),
};

export const NOTCH = { Baa3: 10, B3: 16, Caa1: 17, Caa2: 18, Caa3: 19, Ca: 20, C: 21, D: 22 } as const;

const fold = (text: string): string => text.toUpperCase().replace(/[\s()]/g, "");

function spellingsOf(agency: Agency): ReadonlyMap<string, number> {
  const notches = new Map(SCALES[agency].map((rating, index) => [fold(rating), index + 1]));
  // Moody's writes D only as a probability-of-default rating, which is read as C.
  for (const word of ["D", "SD", "RD"]) notches.set(word, agency === "moodys" ? NOTCH.C : NOTCH.D);
  if (agency !== "dbrs") return notches;
  for (const [word, notch] of [...notches]) {
    notches.set(word.replace("HIGH", "H").replace("LOW", "L"), notch);
    notches.set(word.replace("HIGH", "+").replace("LOW", "-"), notch);
  }
  for (const word of ["CCHIGH", "CCLOW"]) notches.set(word, NOTCH.Ca);
  return notches;
}

const SPELLINGS: Readonly<Record<Agency, ReadonlyMap<string, number>>> = {
  moodys: spellingsOf("moodys"),
  sp: spellingsOf("sp"),
  fitch: spellingsOf("fitch"),
  dbrs: spellingsOf("dbrs"),
};

const NO_RATING = /^(|NR|WR|WD|N\/?A|N\.A\.|NAP|ND\d?|NONE|UNRATED|NOT RATED|WITHDRAWN|\*+|-+)$/i;

/** Whether `text` is one of the ways of writing that there is no rating, such as NR or WR. */
export function isUnrated(text: string): boolean {
  return NO_RATING.test(text.trim());
}

const REVIEW = /\s*\/?\s*(?:\*([+-]?)|\(?(?:credit ?)?watch ?(pos|neg|dev)[a-z]*\)?|\(?(?:CW|RW)([PND])\)?)$/i;
const DIRECTIONS: Readonly<Record<string, Watch>> = { "+": "up", P: "up", "-": "down", N: "down" };
/** Provisional, structured finance, unsolicited, expected, estimate and probability-of-default marks. */
const MARKS = /^\(P\)|\((?:sf|u|exp|p|e|hyb)\)|\.edf$|-PD(?:\/LD)?$|(?<=[\d+\-)A-D\s])(?:sf|u|e|pi)$/g;

/** Reads a rating such as `B2`, `(P)Ba3 (sf)`, `bb-` or `B3 *-`: on one agency's scale, or on any. */
export function parseRating(text: string, agency?: Agency): ParsedRating | undefined {
  if (text.length > 60) return undefined;
  const written = text.trim().replace(/[\u2010-\u2015\u2212]/g, "-");
  const review = REVIEW.exec(written);
  const body = review ? written.slice(0, review.index) : written;
  const word = fold(body.replace(MARKS, "").replace(/\(SF\)|SF$/i, ""));
  const sign = (review?.[1] ?? review?.[2] ?? review?.[3] ?? "").toUpperCase()[0];
  const watch = review ? (DIRECTIONS[sign ?? ""] ?? "uncertain") : undefined;
  const anyScale: Agency[] = /^(AAA|[SR]?D)$/.test(word) && !body.includes("Aaa") ? ["sp"] : ["moodys", "sp", "dbrs"];
  for (const candidate of agency ? [agency] : anyScale) {
    const notch = SPELLINGS[candidate].get(word);
    if (notch !== undefined) return { rating: ratingAt(notch, candidate), notch, ...(watch && { watch }) };
  }
  return undefined;
}

/** The agency's rating at a notch, held within its scale. */
export function ratingAt(notch: number, agency: Agency = "moodys"): string {
  const scale = SCALES[agency];
  return scale[Math.min(Math.max(Math.round(notch), 1), scale.length) - 1] as string;
}

/** The rating on the agency's scale that stands level with the one in `text`, if it holds one. */
export function nearestRating(text: string, agency: Agency): string | undefined {
  // What follows a rating, as in "B2 (Stable)", says little about which is meant.
  const elsewhere = parseRating(text) ?? parseRating(text.trim().split(/[\s/(]/)[0] ?? "");
  return elsewhere && ratingAt(elsewhere.notch, agency);
}

const NOTCHES: ReadonlyMap<string, number> = new Map(
  Object.values(SCALES).flatMap((scale) => scale.map((rating, index) => [rating, index + 1] as const)),
);

/** The notch of a loan's rating field. */
export function notchOf(rating: string | undefined): number | undefined {
  return rating === undefined ? undefined : (NOTCHES.get(rating) ?? parseRating(rating)?.notch);
}

/** The rating factor of a certain default, and so the most that a WARF can be. */
export const WORST_WARF = 10_000;

// A cell that gives several terms at once, such as "10.58% (SOFR + 5.25%, 1.00% Floor, incl. 2.00% PIK)".
import { LOAN_FIELDS } from "@clo-ratings/core-portfolio";
import { parseNumber } from "../table/number-text.js";
import { isBlank, memoised, quoted, textOf, tidy } from "../table/sheet.js";
import type { Table } from "../table/table.js";
import { type Implied, imply } from "./implied.js";

const NAMES =
  "(?:t(?:erm)? ?)?sofr|tsfr|libor|euribor|eurib|sonia|prime|base rate|abr|cdor|corra|bbs[wy]|bkbm|saron|(?:st|[cnwt])ibor|estr|€str|eonia|fed funds|us000|eur00";
const INDEX_NAME = new RegExp(`(?<![a-z])(?:\\d+ ?m)?(?:${NAMES})(?![a-z]{2})`, "i");
const INDEX_LETTER = /(?<![a-z])(?:\d+ ?m ?)?(?:s|sf|sn|l|e|p|c)(?: ?\(\w+\))? ?\+? ?$/i;

/** `letters` also takes the S or L that stands for an index where one is expected. */
export function namesIndex(text: string, letters = false): boolean {
  return text.length < 60 && (INDEX_NAME.test(text) || (letters && INDEX_LETTER.test(text)));
}

const RATE = String.raw`(?<![\d.,])\d*[.,]?\d+ ?(?:%|bps?)?`;
const pattern = (source: string): RegExp => new RegExp(source.replaceAll("RATE", `(${RATE})`), "i");
const FLOOR = [pattern("floor(?: of|:)? ?RATE(?![\\d.,%]* ?pik)"), pattern("RATE ?(?:[a-z]+ )?floor")];
const PIK = [pattern("RATE ?\\(?pik"), pattern("pik:? ?RATE")];
const SPREAD = pattern("([^+%]*)\\+ ?RATE");
const FILLER =
  /\b(?:cash|pik|fixed|fxd|rate|coupon|current|all-in|incl|includes?|including|of which|with|and|subject to|an?|max|up to)\b|[\s()[\],;:/+.]/gi;

/** Each as it is written. */
interface RateTerms {
  readonly spread?: string;
  readonly coupon?: string;
  readonly floor?: string;
  readonly pik_rate?: string;
}

/** With no unit, 525 is in basis points and 5.25 in percent. */
function fractionOf(rate: string): number {
  const size = Number.parseFloat(rate.replace(",", "."));
  return tidy(size / (/bp/i.test(rate) || (!rate.includes("%") && size >= 25) ? 10_000 : 100));
}

function sum(one: string, other: string): string {
  const total = `${tidy((fractionOf(one) + fractionOf(other)) * 100)}%`;
  return (one + other).includes(",") ? total.replace(".", ",") : total;
}

/** Undefined for a plain number, and for a cell with any part that is not understood. */
export function rateTerms(cell: string): RateTerms | undefined {
  if (cell.length > 150 || !/\+|cash|pik|fixed|fxd|floor| plus /i.test(cell)) return undefined;
  // The E of 4.1E+00 is not Euribor.
  if (parseNumber(cell)) return undefined;
  let rest = cell.replace(/\bplus\b/gi, "+");
  const take = (patterns: readonly RegExp[]): string | undefined => {
    const found = patterns.map((each) => each.exec(rest)).find(Boolean);
    if (found) rest = rest.replace(found[0], " ");
    return found?.[1]?.trim();
  };
  const floor = take(FLOOR);
  const [indexed = "", index = "", margin] = SPREAD.exec(rest) ?? [];
  const spread = namesIndex(index, true) ? margin?.trim() : undefined;
  // What follows the spread says whether it is all in kind, or the part in cash.
  const afterSpread = spread ? rest.slice(rest.indexOf(indexed) + indexed.length).trim() : "";
  if (spread) rest = rest.replace(indexed, " ");
  const isAdded = /\+ ?[\d.,]+ ?(?:%|bps?)? ?pik/i.test(rest);
  const allInKind = /^pik\b(?!:? ?\d)/i.test(afterSpread);
  const pik = allInKind ? spread : take(PIK);
  const cash = take([pattern("RATE ?cash"), pattern("cash:? ?RATE")]);
  const stated = take([pattern("RATE")]);
  if (rest.replace(FILLER, "") !== "" || !(spread ?? stated ?? cash ?? pik)) return undefined;
  // Where the cell does not say that interest in kind comes on top, it is taken out of the rate, which is the worse.
  const onTop = (rate: string | undefined, is: boolean): string | undefined =>
    rate && pik && is ? sum(rate, pik) : rate;
  return {
    spread: onTop(spread, !allInKind && (isAdded || /^cash/i.test(afterSpread))),
    coupon: onTop(stated, isAdded && !spread) ?? onTop(cash, true) ?? (spread ? undefined : pik),
    floor,
    pik_rate: pik,
  };
}

/** The part of a cell that belongs under the spread or the coupon. */
export function ownRate(field: "spread" | "coupon"): (cell: string) => string {
  return (cell) => {
    const terms = rateTerms(cell);
    if (terms) return terms[field] ?? "";
    // An index that we do not know, or a fixed-rate loan that says so in place of a spread.
    return field === "spread" ? cell.replace(/^(?:\d+ ?m ?)?[a-z€][\w ()€]{0,30}\+ ?|^(?:fixed|fxd)$/i, "") : cell;
  };
}

/** Gives each loan the terms that stand in the cell of another. */
export function implyRateTerms(table: Table, implied: Implied): void {
  const termsOf = memoised((cell: string) => rateTerms(cell) ?? null);
  for (const field of ["spread", "coupon"] as const) {
    const column = table.column(field);
    if (!column || !table.mayHold(column, /[a-z]/i)) continue;
    const cells = table.cells(field);
    const terms = cells.map((cell) => (typeof cell === "string" ? termsOf(cell) : null));
    // Under "Reference Rate and Spread", a rate with no index beside it is a fixed coupon.
    const bareIsFixed =
      field === "spread" && /\b(ref|index|base|bench)/i.test(column.header) && terms.some((each) => each?.spread);
    for (const [at, { line }] of table.rows.entries()) {
      const [cell, found] = [cells[at], terms[at]];
      if (cell === "Fixed" || (bareIsFixed && !found && !isBlank(cell) && /^[\d.,]+ ?%?$/.test(textOf(cell))))
        imply(implied, line, { rate_type: "fixed" });
      if (!found) continue;
      for (const name of ["spread", "coupon", "floor", "pik_rate"] as const) {
        const rate = name === field ? undefined : found[name];
        if (!rate) continue;
        const [value, { max = 1 }] = [fractionOf(rate), LOAN_FIELDS[name]];
        if (value <= max) imply(implied, line, { [name]: value });
        else table.faultAt(column, at, `${quoted(cell)} gives a ${name} over ${tidy(max * 100)}%`, "Correct it.");
      }
    }
  }
}

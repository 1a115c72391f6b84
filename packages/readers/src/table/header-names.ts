// How headers are compared, and what they say about units.
import { CURRENCY_CODES, CURRENCY_SIGNS } from "./number-text.js";

/** Lower case, with no accents, spaces or punctuation. */
export function fold(text: string): string {
  return text
    .normalize("NFD")
    .toLowerCase()
    .replace(/&/g, "and")
    .replace(/[^\p{L}\p{Nd}]/gu, "");
}

const UNIT_MARKS: readonly (readonly [unit: string, mark: RegExp])[] = [
  ["bp", /\b(?:in )?(?:bps?|basis points)\b/i],
  ["percent", /%|\b(?:in )?(?:pct|percent|percentage)\b/i],
  [
    "thousands",
    /(?<![\d,.])\b(?:in )?(?:000'?s?|thousands?)\b|(?<=[$€£(] ?)k\b|\b[kT](?=EUR|USD|GBP)|(?<=EUR|USD|GBP) ?k\b/i,
  ],
  [
    "millions",
    /\b(?:in )?(?:millions?|mio)\b|(?<=[$€£(] ?|EUR ?|USD ?|GBP ?| )m[mn]?\b(?![-/.]?[dy]{2})|\bm(?=EUR|USD|GBP)/i,
  ],
];
const CURRENCY = new RegExp(`US\\$|[$€£¥]|\\b(?:in )?(?:${CURRENCY_CODES})\\b`, "i");
const FOOTNOTE_OR_FORMAT =
  /[([] ?(?:\d\d?(?:, ?\d\d?)*|[a-z]|y ?\/ ?n|yes ?\/ ?no|[dmy]{2,4}(?:[-/.][dmy]{2,4}){1,2}) ?[)\]]/gi;

const spaced = (header: string): string => header.replace(/_/g, " ").replace(/’/g, "'");

/** The unit that a header states: "Spread (bps)", "Balance ($000)", "Maturity (dd/mm/yyyy)". */
export function unitIn(header: string): string | undefined {
  if (/\bdd[-/.]mm[-/.]yy/i.test(header)) return "day-first";
  if (/\bmm[-/.]dd[-/.]yy/i.test(header)) return "month-first";
  return UNIT_MARKS.find(([, mark]) => mark.test(spaced(header)))?.[0];
}

/** The currency that a header states, as an ISO code or "$". */
export function currencyIn(header: string): string | undefined {
  const mark = CURRENCY.exec(UNIT_MARKS.reduce((text, [, unit]) => text.replace(unit, " "), spaced(header)))?.[0];
  const code = mark?.toUpperCase().replace("IN ", "");
  return code && (CURRENCY_SIGNS[code] ?? code);
}

/** A header without its case, punctuation, footnote marks and units, and with one spelling of each agency. */
export function headerKey(header: string): string {
  const unitless = UNIT_MARKS.reduce((text, [, mark]) => text.replace(mark, " "), spaced(header).slice(0, 200));
  const bare = unitless
    .replace(FOOTNOTE_OR_FORMAT, "")
    .replace(CURRENCY, "")
    .replace(/\bin\W*$|\bas (?:of|at) .*\d.*/i, "");
  return fold(bare)
    .replace(/moodys?/, "moodys")
    .replace(/^s(?:and|n)p|^standardandpoors/, "sp");
}

/** The ECB or ESMA field code in a header such as "AS55" or "CRPL39 Current Principal Balance". */
export function codeIn(header: string): string | undefined {
  const [, template, number] = /(?<![a-z])(AS|CRP[LC])_?0*(\d{1,3})(?!\d)/i.exec(header) ?? [];
  return template && `${template.toLowerCase()}${number}`;
}

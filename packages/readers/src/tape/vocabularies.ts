// The words of a tape's coded columns: those that a deal file takes, and those that only tapes use.
import { type AssetClass, readWord, type Watch } from "@clo-ratings/core-portfolio";
import { codeIn, fold, headerKey } from "../table/header-names.js";
import { noteUnit } from "../table/numbers.js";
import type { Column, Table } from "../table/table.js";
import { type Meaning, words } from "../table/words.js";
import { fieldOf, INDUSTRY_LISTS } from "./fields.js";

export interface Reviewed {
  readonly rating: string;
  readonly watch: Watch;
}

type Value = string | number | boolean | Reviewed;

/** The numbered lists of the ECB's SME template, from 1. Null stands for "other", which says nothing. */
const ECB_LISTS: Readonly<Record<string, readonly (string | null)[]>> = {
  as26: ["senior secured", "senior unsecured", "junior", "junior unsecured", null],
  as58: ["monthly", "quarterly", "semi-annual", "annual", null, null],
  as62: ["linear", "french", "fixed amortisation", "bullet", "partial bullet", "revolving", null],
  as83: ["floating", "floating", "fixed", "fixed", "fixed", "floating", "floating", null, null, null],
};

const PART_BULLET = /balloon|partialbullet|^revolving$/;

/** Tried on the folded text of a word that a deal file would not take.  The four-letter codes are ESMA's. */
const TAPE_WORDS: Readonly<Record<string, readonly (readonly [RegExp, Value | null])[]>> = {
  defaulted: [
    [/^(d|def|(in)?default(ed)?(obligation)?|nonperforming|dflt|ndft|dtcr|dadb)$/, true],
    [
      /^(performing|deferring|current(pay)?|no[nt]?default(ed)?|(in)?arrears|perf|rnar|rarr|arre|rdmd|re(br|df|re|ss|ot))$/,
      false,
    ],
  ],
  payments_per_year: [
    [/^(monthly|mnth|m)$/, 12],
    [/^(quarterly|qutr|q)$/, 4],
    [/^(semi(annual(ly)?)?|halfyearly|s)$/, 2],
    [/^(annual(ly)?|yearly|year|a)$/, 1],
    [/^(bullet|atmaturity)$/, null],
  ],
  amortisation: [[PART_BULLET, "bullet"]],
  rate_type: [
    [/^(flif|disc)$/, "floating"],
    [/^(swic|obls|mode)$/, null],
  ],
  asset_type: [
    [/termloan|revolv|delayeddraw|letterofcredit|^tl[a-d]?\d?$/, "loan"],
    [/^(s(enio)?r|sub|(un)?secured|fixed|floating).*(bond|note)s?$/, "bond"],
  ],
  watch: [
    [/^(on)?(credit)?(watch|review|underreview)(for)?(possible)?down(grade)?$/, "down"],
    [/^(on)?(credit)?(watch|review|underreview)(for)?(possible)?up(grade)?$/, "up"],
    [/^(0|false)$/, null],
  ],
  lien: [
    [/lastout/, "first lien last out"],
    [/^(s(enio)?r)?(secured)?(1st|first)lien(s(enio)?r)?(secured)?(term)?(loan)?$/, "first lien"],
    [/(2nd|second)lien/, "second lien"],
  ],
  lien_priority: [[/^0$/, null]],
  property_type: [
    [/^various$/, null],
    [/^otre$/, "other"],
    // A bank's collateral that is not real estate.
    [/^(carx|indv|cmtr|ralv|nacm|nalv|aero|mcht|inde|ofeq|iteq|mdeq|eneq|oth[ve]|otgi|secu|guar|otfa|mixd)$/, null],
    [/^(machinery|equipment|vehicles?|inventory|receivables|securities|cash|(personal)?guarantee|unsecured)$/, null],
  ],
};

function industryList(
  table: Table,
  { header }: Column,
  assetClass: AssetClass | undefined,
): (typeof INDUSTRY_LISTS)[number] {
  const named = /as42|crpl14/.test(codeIn(header) ?? "")
    ? "nace"
    : INDUSTRY_LISTS.find((list) => fold(header).includes(list.replace("moodys", "moody")));
  return table.unit("industry", INDUSTRY_LISTS) ?? named ?? (assetClass === "sme" ? "dbrs" : "moodys");
}

function frequency(text: string, isCount: boolean): Meaning<Value> {
  const count = Number(text);
  return isCount && Number.isInteger(count) && count >= 1 && count <= 12 ? { value: count } : { nearest: "quarterly" };
}

/** Reads a column of ratings, liens, industries, flags and the like. */
export function tapeWords(table: Table, column: Column, assetClass: AssetClass | undefined): (Value | undefined)[] {
  const { field: name, header } = column;
  const field = fieldOf(name);
  const ecbList = ECB_LISTS[codeIn(header) ?? ""];
  const list = name === "industry" ? industryList(table, column, assetClass) : undefined;
  const approximated = new Set<string>();
  const own = (text: string): Meaning<Value> => {
    // Under "Payment Frequency", 1 may be a code, a number of months or a number a year.
    if (name === "payments_per_year") return frequency(text, /year/i.test(header) || column.chosenBy === "user");
    // A bank's "Seniority" of 2 may be the ECB's senior unsecured, or a second lien.
    if (name === "lien" && assetClass === "sme" && /^[2-5]$/.test(text) && !/lien/i.test(header))
      return { nearest: "senior unsecured" };
    if (list && /^\d+$/.test(text)) noteUnit(column, list);
    const word = readWord(field, text, list);
    if (!word.known) return { nearest: word.nearest };
    return { value: word.watch ? { rating: String(word.value), watch: word.watch } : word.value };
  };
  const parse = (written: string): Meaning<Value> => {
    const listed = ecbList?.[Number(written) - 1];
    if (listed === null || (written === "OTHR" && field.kind !== "flag")) return { value: undefined };
    // A program that holds codes as floats writes 2 as 2.0. In NACE the zero counts.
    const text = listed ?? (list === "nace" ? written : written.replace(/^(\d+)[.,]0+$/, "$1"));
    const meaning = own(text);
    const other = "nearest" in meaning && TAPE_WORDS[name]?.find(([pattern]) => pattern.test(fold(text)));
    if (other && other[0] === PART_BULLET) approximated.add(`"${text}"`);
    return other ? { value: other[1] ?? undefined } : meaning;
  };
  const what = field.kind === "number" || field.kind === "flag" ? `value of ${name}` : field.kind.replace("_", " ");
  const read = words(table, name, what, parse);
  // "-" is no value, except beside "+".
  const signs = name === "watch" ? table.cells(name) : [];
  if (signs.includes("+")) return read.map((value, at) => (signs[at] === "-" ? "down" : value));
  if (list && column.unit && headerKey(header).startsWith("sp") && !table.unit(name, INDUSTRY_LISTS)) {
    const message = `The numbers under "${header}" were read as ${list === "dbrs" ? "DBRS's" : "Moody's"} codes.`;
    table.warn("industry-codes", `${message} If they are S&P's own, give the industries' names.`);
  }
  if (approximated.size > 0) {
    table.warn(
      "amortisation",
      `${[...approximated].join(", ")} under "${header}" gives no schedule, and was read as bullet.`,
    );
  }
  return read;
}

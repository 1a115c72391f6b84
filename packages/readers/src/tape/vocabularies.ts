// The words of a tape's coded columns: those that a deal file takes, and those that only tapes use.
import { type AssetClass, readWord, type Watch, wordAdvice } from "@clo-ratings/core-portfolio";
import { fold } from "../table/header-names.js";
import { quoted } from "../table/sheet.js";
import type { Column, Table } from "../table/table.js";
import { type Meaning, words } from "../table/words.js";
import { assetClassOf } from "./asset-class.js";
import { fieldOf } from "./fields.js";
import { instrumentIn } from "./instruments.js";
import { namesIndex } from "./rate-terms.js";
import { ratingPair } from "./rating-pairs.js";
import { ecbListOf } from "./templates.js";

export interface Reviewed {
  readonly rating: string;
  readonly watch: Watch;
}

type Value = string | number | boolean | Reviewed;

const PART_BULLET = /balloon|partialbullet|^revolving$/;

/** Tried on the folded text of a word that a deal file would not take.  The four-letter codes are ESMA's. */
const TAPE_WORDS: Readonly<Record<string, readonly (readonly [RegExp, Value | null])[]>> = {
  defaulted: [
    [/^(d|def|(in|payment)?default(ed)?(obligation|loan|asset|security)?|defaulted.+|dflt|ndft|dtcr|dadb)$/, true],
    [
      /^((on)?nonaccru(al|ing)(status)?|nonperforming(maturedballoon)?|npl|(in)?(bankrupt(cy)?|foreclosure)|foreclosed|reo|chapter(7|11)|insolven(t|cy)|(charged?|written|write)off)$/,
      true,
    ],
    [
      /^(performing|deferring|current(pay)?|no[nt]?default(ed)?|(in)?arrears|(on)?watch(list)?|accru(al|ing)|p|perf|rnar|rarr|arre|rdmd|re(br|df|re|ss|ot))$/,
      false,
    ],
    // These say nothing of payment.
    [/^(active|open|(un)?settled|(un)?funded|pending|ok|normal|amended|modified|restructured)$/, null],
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
    [/^(swic|obls|mode|other)$/, null],
  ],
  asset_type: [
    [/termloan|revolv|delayeddraw|letterofcredit|^tl[a-d]?\d?$/, "loan"],
    [/^(s(enio)?r|sub|(un)?secured|fixed|floating).*(bond|note)s?$/, "bond"],
    [/^other$/, null],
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

const tapeWord = (name: string, text: string): readonly [RegExp, Value | null] | undefined =>
  TAPE_WORDS[name]?.find(([pattern]) => pattern.test(fold(text)));

/** Whether a status means a default: null if it says nothing, and undefined if it is not known. */
export function statusOf(text: string): boolean | null | undefined {
  return tapeWord("defaulted", text)?.[1] as boolean | null | undefined;
}

/** What a longer text says of the field: a description of its lien, an index of its rate type, a region of its country. */
function within(name: string, text: string): Meaning<Value> | undefined {
  const { kind } = fieldOf(name);
  if (kind === "rate_type") return namesIndex(text, true) ? { value: "floating" } : undefined;
  if (kind !== "lien" && kind !== "asset_type") return undefined;
  const instrument = instrumentIn(text);
  if (instrument?.kind !== "debt") return undefined;
  if (kind === "asset_type") return { value: instrument.asset_type };
  // "Term Loan" is understood, and gives no lien.
  return instrument.lien || instrument.asset_type ? { value: instrument.lien } : undefined;
}

function frequency(text: string, isCount: boolean): Meaning<Value> {
  const count = Number(text);
  const advice = "Use one of: monthly, quarterly, semi-annual, annual.";
  return isCount && Number.isInteger(count) && count >= 1 && count <= 12 ? { value: count } : { advice };
}

/** Reads a column of ratings, liens, flags and the like. */
export function tapeWords(table: Table, column: Column, assetClass: AssetClass | undefined): (Value | undefined)[] {
  const { field: name, header } = column;
  const field = fieldOf(name);
  const ecb = ecbListOf(table, column, assetClass ?? assetClassOf(table));
  const [approximated, numbered] = [new Set<string>(), new Set<string>()];
  const own = (text: string): Meaning<Value> => {
    // Under "Payment Frequency", 1 may be a code, a number of months or a number a year.
    if (name === "payments_per_year") return frequency(text, /year/i.test(header) || column.chosenBy === "user");
    if (name === "lien" && assetClass === "sme" && /^[2-5]$/.test(text) && !/lien/i.test(header))
      return { advice: "In the ECB's list 2 is senior unsecured, and elsewhere a second lien." };
    const word = readWord(field, text);
    if (word.known) return { value: word.watch ? { rating: String(word.value), watch: word.watch } : word.value };
    const pair = field.kind === "rating" ? ratingPair(text) : undefined;
    if (pair) return own((field.agency === "moodys" ? pair.moodys : pair.others[0]) ?? "");
    // ESMA gives a NUTS region, which starts with its country.
    if (field.kind === "country" && /^[A-Z]{2}(\d[\dA-Z]{0,2}|[A-Z]\d[\dA-Z]|ZZZ)$/.test(text))
      return own(text.slice(0, 2));
    return { nearest: word.nearest, advice: wordAdvice(field, word.nearest) };
  };
  const parse = (written: string): Meaning<Value> => {
    // A program that holds codes as floats writes 2 as 2.0.
    const plain = written.replace(/^(\d+)[.,]0+$/, "$1");
    const listed = ecb?.list[Number(/^(\d+)(?: ?[-=:] ?\D.*)?$/.exec(plain)?.[1]) - 1];
    if (listed !== undefined && !ecb?.isStated) numbered.add(`${plain} as ${listed ?? "other"}`);
    if (listed === null || written === "OTHR") return { value: undefined };
    const text = listed ?? plain;
    const meaning = own(text);
    if ("value" in meaning) return meaning;
    const other = tapeWord(name, text);
    if (other?.[0] === PART_BULLET) approximated.add(`"${text}"`);
    return other ? { value: other[1] ?? undefined } : (within(name, text) ?? meaning);
  };
  const what = field.kind === "number" || field.kind === "flag" ? `value of ${name}` : field.kind.replace("_", " ");
  const read = words(table, name, what, parse);
  // "-" is no value, except beside "+".
  const signs = name === "watch" ? table.cells(name) : [];
  if (signs.includes("+")) return read.map((value, at) => (signs[at] === "-" ? "down" : value));
  if (numbered.size > 0) {
    const message = `The numbers under ${quoted(header)} were read by the ECB's list: ${[...numbered].sort().join(", ")}.`;
    table.warn("template-codes", `${message} If they are the lender's own, map them under portfolio.values.${name}.`);
  }
  if (approximated.size > 0) {
    table.warn(
      "amortisation",
      `${[...approximated].join(", ")} under "${header}" gives no schedule, and was read as bullet.`,
    );
  }
  return read;
}

/// <reference path="./libraries.d.ts" />
// What a cell's number format tells its reader: a date, a rate, a scale or a currency.
import { getFormatInfo, tokenize } from "numfmt";
import { decode } from "saxen";
import { CURRENCY_CODES, CURRENCY_SIGNS } from "./number-text.js";
import type { Shown } from "./sheet.js";
import type { Archive } from "./xlsx-parts.js";

export interface Format {
  readonly kind: "date" | "rate" | "number";
  /** The power of ten that a printed unit puts on the stored number: -2 for `0.00"%"`, 6 for `0.0"m"`. */
  readonly power: number;
  readonly shown?: Shown;
}

const SUFFIXES: readonly (readonly [unit: RegExp, power: number])[] = [
  [/^(k|t|tsd|thousands?)$/i, 3],
  [/^(m|mm|mn|mln|mio|millions?)$/i, 6],
  [/^(b|bn|mrd|billions?)$/i, 9],
];

const SIGNS: Readonly<Record<string, string>> = {
  ...CURRENCY_SIGNS,
  ...{ C$: "CAD", CA$: "CAD", A$: "AUD", AU$: "AUD", NZ$: "NZD", S$: "SGD", HK$: "HKD", R$: "BRL" },
  ...{ "₹": "INR", "₩": "KRW", "₪": "ILS", zł: "PLN", Kč: "CZK", Ft: "HUF", Fr: "CHF", SFr: "CHF" },
};

/** Signs that several currencies share, with the locale that settles them: its Windows number, or its region. */
const BY_LOCALE: readonly (readonly [tag: RegExp, currency: string])[] = [
  [/^\$-(0*409|.*-US)$/i, "USD"],
  [/^\$-(1009|0*C0C|.*-CA)$/i, "CAD"],
  [/^\$-(0*C09|.*-AU)$/i, "AUD"],
  [/^\$-(1409|.*-NZ)$/i, "NZD"],
  [/^\$-(1004|4809|.*-SG)$/i, "SGD"],
  [/^\$-(0*80A|.*-MX)$/i, "MXN"],
  [/^[¥￥]-(0*804|.*-CN)$/i, "CNY"],
  [/^kr\.?-(0*41D|.*-SE)$/i, "SEK"],
  [/^kr\.?-(0*406|.*-DK)$/i, "DKK"],
  [/^kr\.?-(0*[48]14|.*-NO)$/i, "NOK"],
];

const MARK = new RegExp(`(?:US|CA?|AU?|NZ|S|HK|R)?\\$|[€£¥₹₩₪]|zł|Kč|\\b(?:Ft|S?Fr)\\b|(?:${CURRENCY_CODES})(?![A-Z])`);

/** `tag` is what stands in `[$£-809]`, and `words` the text that is printed around the digits. */
function currencyOf(tag: string, words: string): string | undefined {
  const [sign = ""] = tag.split("-");
  const mark = /^[A-Z]{3}$/.test(sign) ? sign : MARK.exec(`${sign} ${words}`)?.[0];
  return BY_LOCALE.find(([pattern]) => pattern.test(tag))?.[1] ?? (mark && (SIGNS[mark] ?? mark));
}

function tokensOf(code: string): { type: string; value: unknown }[] {
  try {
    const tokens = tokenize(code);
    // The first section is for positive numbers.
    const end = tokens.findIndex(({ type }) => type === "BREAK");
    return end < 0 ? tokens : tokens.slice(0, end);
  } catch {
    return [];
  }
}

/** More than any header's scale, for a cell that prints its own. */
const OWN_UNIT = 9;

function numberFormat(code: string): Format {
  const tokens = tokensOf(code);
  const textOf = (types: RegExp): string =>
    tokens.flatMap(({ type, value }) => (types.test(type) ? value : [])).join("");
  const words = textOf(/^(STRING|ESCAPED|CHAR|CURRENCY|SPACE)$/);
  if (words.trim() === "%") return { kind: "rate", power: -2 };
  if (/^ *bps? *$/i.test(words)) return { kind: "rate", power: -4 };
  const currency = currencyOf(textOf(/^LOCALE$/), words);
  const dropped = tokens.some(({ type }) => type === "SCALE") ? Math.round(-Math.log10(getFormatInfo(code).scale)) : 0;
  const unit = words.replace(MARK, "").replace(/[\s.]/g, "");
  // To some desks a capital M is a thousand, and a bare "3M" is more often a term than an amount.
  const isOther = (unit === "M" && dropped === 3) || (/^m$/i.test(unit) && !currency && !/[.,]/.test(code));
  const suffix = isOther ? undefined : SUFFIXES.find(([word]) => word.test(unit))?.[1];
  const power = suffix === undefined ? undefined : suffix - dropped;
  const scale = power === undefined ? dropped : OWN_UNIT;
  return { kind: "number", power: power ?? 0, ...((currency || scale > 0) && { shown: { currency, scale } }) };
}

/** The built-in formats are those of ECMA-376 part 1, 18.8.30. Their currency is the viewer's own, and says nothing. */
function formatOf(id: number, code: string | undefined): Format {
  if (code === undefined) {
    const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return { kind: id === 9 || id === 10 ? "rate" : isDate ? "date" : "number", power: 0 };
  }
  // Dates are told by their letters, since a workbook may spell them in ways that numfmt refuses.
  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, "");
  if (bare.includes("%")) return { kind: "rate", power: 0 };
  if (/[dy]|mmm/i.test(bare) && !/[0#]/.test(bare.replace(/s\.0+/i, ""))) return { kind: "date", power: 0 };
  return numberFormat(code);
}

/** A spreadsheet allows no longer code. */
const MAX_CODE = 255;

/** The format of each cell style, by its number. */
export function readFormats(archive: Archive, part: string | undefined): Format[] {
  const custom = new Map<number, Format>();
  const formats: Format[] = [];
  let section = "";
  archive.read(part, {
    open(name, attributes) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
      const { numFmtId = "0", formatCode = "" } = attributes();
      const id = Number(numFmtId);
      if (name === "numFmt" && section === "numFmts")
        custom.set(id, formatOf(id, decode(formatCode).slice(0, MAX_CODE)));
      if (name === "xf" && section === "cellXfs") formats.push(custom.get(id) ?? formatOf(id, undefined));
    },
  });
  return formats;
}

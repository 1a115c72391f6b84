import { industries as dbrs } from "@clo-ratings/tables-dbrs";
import { industries as moodys } from "@clo-ratings/tables-moodys";
import type { AssetClass } from "../loan.js";
import { foldWords, slipOf } from "../vocabulary.js";
import { type Codes, DBRS_OF_MOODYS, MOODYS_OF_DBRS, MOODYS_SPELLINGS, NACE, SP_INDUSTRIES } from "./mappings.js";
import { NACE_SECTIONS, SECTORS } from "./sectors.js";

/** The list that a bare industry number is on. */
export type IndustryNumbers = "moodys" | "dbrs" | "nace" | "naics" | "sic";

export interface Industry {
  readonly code: number;
  readonly name: string;
  /** It comes from another list, by a mapping that is interpreted and model-labelled. */
  readonly interpreted: boolean;
  /** Its name is on no list, and was placed by a word in it. */
  readonly byWord?: true;
}

interface Entry {
  /** The standard spelling. */
  readonly name: string;
  readonly codes: Codes;
  readonly byWord?: true;
}

const MOODYS: readonly Entry[] = moodys.data.map(({ code, name }) => ({
  name,
  codes: [code, DBRS_OF_MOODYS[code - 1] as number],
}));
const DBRS: readonly Entry[] = dbrs.data.map(({ code, name }) => ({
  name,
  codes: [MOODYS_OF_DBRS[code - 1] as number, code],
}));
const NAMED: readonly Entry[] = [
  ...MOODYS,
  ...DBRS,
  ...Object.entries(SP_INDUSTRIES).map(([name, codes]) => ({ name, codes })),
  ...SECTORS.flatMap(({ moodys, dbrs, names }) =>
    names.split("|").map((name): Entry => ({ name, codes: [moodys, dbrs] })),
  ),
];

// Where two lists share a name, the later pair wins.
const BY_NAME: ReadonlyMap<string, Entry> = new Map([
  ...NAMED.toReversed().map((entry) => [foldWords(entry.name), entry] as const),
  ...Object.entries(MOODYS_SPELLINGS).map(([name, code]) => [foldWords(name), MOODYS[code - 1] as Entry] as const),
]);

/** "Metal Mining" is "Metals & Mining". */
const singular = (text: string): string => foldWords(text.replace(/(?<=\p{L}{3})s\b/giu, ""));
const BY_SINGULAR: ReadonlyMap<string, Entry> = new Map(
  NAMED.toReversed().map((entry) => [singular(entry.name), entry]),
);

/** `47.11`, `G47.11`, `G4711`, `NACE 47` or `47.11 - Retail sale`. A spreadsheet drops the zero of `01.11`. */
const NACE_CODE = /^(NACE:? ?)?([A-U][ .-]?)?(\d{2}|\d(?=[.,]|$))(?:([.,])?(\d)\.?(\d)?)?(?:\s+[-:\p{L}].*)?$/iu;

function naceEntry(text: string, numbers: IndustryNumbers): Entry | undefined {
  const [, prefix, section, division, point, group = "", last = ""] = NACE_CODE.exec(text) ?? [];
  if (!division || !(prefix || section || point || numbers === "nace")) return undefined;
  const two = division.padStart(2, "0");
  const codes = NACE.get(two + group + last) ?? NACE.get(two + group) ?? NACE.get(two);
  return codes && { name: `NACE ${two}${group && `.${group}${last}`}`, codes };
}

/** `C` or `C - Manufacturing`. */
function sectionEntry(text: string, numbers: IndustryNumbers): Entry | undefined {
  const [, prefix, letter = ""] = /^(NACE:? ?)?(?:section )?([A-U])(?:$| ?[-–:.] .*)/i.exec(text) ?? [];
  const codes = prefix || numbers === "nace" ? NACE_SECTIONS[letter.toUpperCase()] : undefined;
  return codes && { name: `NACE ${letter.toUpperCase()}`, codes };
}

const BY_CODE: ReadonlyMap<string, Codes> = new Map(
  SECTORS.flatMap((sector) =>
    (["naics", "sic"] as const).flatMap((list) =>
      sector[list].split(" ").map((code) => [list + code, [sector.moodys, sector.dbrs]] as const),
    ),
  ),
);

/** `NAICS 513210`, `SIC 7372`, or either number with its title after it. */
function americanEntry(text: string, numbers: IndustryNumbers): Entry | undefined {
  const [, prefix, digits] = /^(?:(NAICS|SIC):? ?)?(\d{2,6})(?!\d)/i.exec(text) ?? [];
  const list = prefix?.toLowerCase() ?? numbers;
  if (!digits || (list !== "naics" && list !== "sic")) return undefined;
  // The United Kingdom's SIC is NACE with a fifth digit.
  if (list === "sic" && digits.length === 5) return naceEntry(digits.slice(0, 4), "nace");
  const codes = [5, 4, 3, 2].map((length) => BY_CODE.get(list + digits.slice(0, length))).find(Boolean);
  return codes && { name: `${list.toUpperCase()} ${digits}`, codes };
}

const WORDS = SECTORS.filter(({ words }) => words).map(({ moodys, dbrs, words }) => ({
  pattern: new RegExp(`\\b(?:${words})`),
  codes: [moodys, dbrs] as const,
}));

/** NAICS and SIC have thousands of titles, and lenders coin their own. What a title excepts says nothing of it. */
function entryByWord(name: string): Entry | undefined {
  if (name.length > 150) return undefined;
  const plain = name
    .toLowerCase()
    .replace(/\((?:except|no) .*?\)|\bexcept .*/g, "")
    .replace(/&/g, " and ")
    .replace(/[^a-z]+/g, " ");
  const codes = WORDS.find(({ pattern }) => pattern.test(plain))?.codes;
  return codes && !nearestIndustry(name) ? { name, codes, byWord: true } : undefined;
}

function entryOf(written: string, numbers: IndustryNumbers): Entry | undefined {
  const text = written.trim();
  const agencys = numbers === "dbrs" ? DBRS : numbers === "moodys" ? MOODYS : undefined;
  if (agencys && /^\d{1,2}$/.test(text)) return agencys[Number(text) - 1];
  return (
    BY_NAME.get(foldWords(text)) ??
    americanEntry(text, numbers) ??
    naceEntry(text, numbers) ??
    sectionEntry(text, numbers) ??
    // A name after its number, as in "15 - Healthcare & Pharmaceuticals" or "CORP - Retail".
    BY_NAME.get(foldWords(text.replace(/^(\d+|CORP|[A-U](?= ?[-–:.] ))\W+/i, ""))) ??
    BY_SINGULAR.get(singular(text)) ??
    entryByWord(text)
  );
}

/** The standard spelling of an industry. Without `numbers`, a number that either agency uses is kept as it is. */
export function parseIndustry(text: string, numbers?: IndustryNumbers): string | undefined {
  const entry = entryOf(text, numbers ?? "dbrs");
  return entry && !numbers && /^\d+$/.test(text.trim()) ? String(Number(text)) : entry?.name;
}

/** The industry that `text` misspells, if any. */
export function nearestIndustry(text: string): string | undefined {
  return slipOf(text, BY_NAME)?.name;
}

function onList(list: 0 | 1, industry: string | undefined, assetClass: AssetClass): Industry | undefined {
  const entry = industry === undefined ? undefined : entryOf(industry, assetClass === "sme" ? "dbrs" : "moodys");
  if (!entry) return undefined;
  const code = entry.codes[list];
  const { name } = (list === 0 ? MOODYS : DBRS)[code - 1] as Entry;
  const interpreted = name !== entry.name && BY_NAME.get(foldWords(name)) !== entry;
  return { code, name, interpreted, ...(entry.byWord && { byWord: true }) };
}

/** A loan's `industry` on Moody's list. A bare number is a DBRS code in an SME pool, and a Moody's code otherwise. */
export function moodysIndustryOf(industry: string | undefined, assetClass: AssetClass): Industry | undefined {
  return onList(0, industry, assetClass);
}

/** A loan's `industry` on DBRS's list. */
export function dbrsIndustryOf(industry: string | undefined, assetClass: AssetClass): Industry | undefined {
  return onList(1, industry, assetClass);
}

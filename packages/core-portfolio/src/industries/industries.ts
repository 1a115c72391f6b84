import { industries as dbrs } from "@clo-ratings/tables-dbrs";
import { industries as moodys } from "@clo-ratings/tables-moodys";
import type { AssetClass } from "../loan.js";
import { nearest } from "../values.js";
import { foldWords } from "../vocabulary.js";
import { type Codes, DBRS_OF_MOODYS, MOODYS_OF_DBRS, MOODYS_SPELLINGS, NACE, SP_INDUSTRIES } from "./mappings.js";

/** The list that a bare industry number is on. */
export type IndustryNumbers = "moodys" | "dbrs" | "nace";

export interface Industry {
  readonly code: number;
  readonly name: string;
  /** It comes from another list, by a mapping that is interpreted and model-labelled. */
  readonly interpreted: boolean;
}

interface Entry {
  /** The standard spelling. */
  readonly name: string;
  readonly codes: Codes;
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
];

// Where two lists share a name, the later pair wins.
const BY_NAME: ReadonlyMap<string, Entry> = new Map([
  ...NAMED.toReversed().map((entry) => [foldWords(entry.name), entry] as const),
  ...Object.entries(MOODYS_SPELLINGS).map(([name, code]) => [foldWords(name), MOODYS[code - 1] as Entry] as const),
]);

/** `47.11`, `G47.11`, `G4711`, `NACE 47` or `47.11 - Retail sale`. A spreadsheet drops the zero of `01.11`. */
const NACE_CODE = /^(NACE:? ?)?([A-U][ .-]?)?(\d{2}|\d(?=[.,]|$))(?:([.,])?(\d)\.?(\d)?)?(?:\s+[-:\p{L}].*)?$/iu;

function naceEntry(text: string, numbers: IndustryNumbers): Entry | undefined {
  const [, prefix, section, division, point, group = "", last = ""] = NACE_CODE.exec(text) ?? [];
  if (!division || !(prefix || section || point || numbers === "nace")) return undefined;
  const two = division.padStart(2, "0");
  const codes = NACE.get(two + group + last) ?? NACE.get(two + group) ?? NACE.get(two);
  return codes && { name: `NACE ${two}${group && `.${group}${last}`}`, codes };
}

function entryOf(written: string, numbers: IndustryNumbers): Entry | undefined {
  const text = written.trim();
  if (numbers !== "nace" && /^\d{1,2}$/.test(text)) return (numbers === "dbrs" ? DBRS : MOODYS)[Number(text) - 1];
  const named = BY_NAME.get(foldWords(text)) ?? naceEntry(text, numbers);
  // A name after its number, as in "15 - Healthcare & Pharmaceuticals" or "CORP - Retail".
  return named ?? BY_NAME.get(foldWords(text.replace(/^(\d+|CORP)\W+/i, "")));
}

/** The standard spelling of an industry. Without `numbers`, a number that either agency uses is kept as it is. */
export function parseIndustry(text: string, numbers?: IndustryNumbers): string | undefined {
  const entry = entryOf(text, numbers ?? "dbrs");
  return entry && !numbers && /^\d+$/.test(text.trim()) ? String(Number(text)) : entry?.name;
}

export function nearestIndustry(text: string): string {
  return nearest(
    text,
    NAMED.map(({ name }) => name),
  ) as string;
}

function onList(list: 0 | 1, industry: string | undefined, assetClass: AssetClass): Industry | undefined {
  const entry = industry === undefined ? undefined : entryOf(industry, assetClass === "sme" ? "dbrs" : "moodys");
  if (!entry) return undefined;
  const code = entry.codes[list];
  const { name } = (list === 0 ? MOODYS : DBRS)[code - 1] as Entry;
  return { code, name, interpreted: name !== entry.name && BY_NAME.get(foldWords(name)) !== entry };
}

/** A loan's `industry` on Moody's list. A bare number is a DBRS code in an SME pool, and a Moody's code otherwise. */
export function moodysIndustryOf(industry: string | undefined, assetClass: AssetClass): Industry | undefined {
  return onList(0, industry, assetClass);
}

/** A loan's `industry` on DBRS's list. */
export function dbrsIndustryOf(industry: string | undefined, assetClass: AssetClass): Industry | undefined {
  return onList(1, industry, assetClass);
}

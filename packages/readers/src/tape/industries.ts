// A column of industries. One that is not known stops nothing: its loans join those that have none.
import {
  type AssetClass,
  type IndustryNumbers,
  LOAN_FIELDS,
  moodysIndustryOf,
  readWord,
} from "@clo-ratings/core-portfolio";
import { codeIn, fold, headerKey } from "../table/header-names.js";
import { noteUnit } from "../table/numbers.js";
import { grouped, isBlank, memoised, quoted, textOf } from "../table/sheet.js";
import { type Column, linesIn, type Table } from "../table/table.js";
import { texts } from "../table/words.js";
import { INDUSTRY_LISTS } from "./fields.js";

function listOf(table: Table, { header }: Column, assetClass: AssetClass | undefined): IndustryNumbers {
  const byCode = { as40: "moodys", as42: "nace", crpl14: "nace" }[codeIn(header) ?? ""] as IndustryNumbers | undefined;
  const names = (list: string): boolean =>
    list === "sic"
      ? /(?<![a-z])sic(?![a-z])|^sic/i.test(header)
      : fold(header).includes(list.replace("moodys", "moody"));
  return (
    table.unit("industry", INDUSTRY_LISTS) ??
    byCode ??
    INDUSTRY_LISTS.find(names) ??
    (assetClass === "sme" ? "dbrs" : "moodys")
  );
}

/** The classes and the groups of NACE's divisions 01 to 09, without their zero. */
const LOW_CLASS =
  /^(11[1-69]|12[1-9]|1[357]0|14[1-79]|16[1-4]|2[1-4]0|3[12][12]|[56][12]0|710|72[19]|81[12]|89[1-39]|9[19]0)$/;
const LOW_GROUP = /^(1[1-7]|2[1-4]|3[12]|[5-9][12]|[89]9)$/;

/** A spreadsheet turns 0111, growing cereals, into 111, which would be beverages. The other codes' length shows it. */
function lostZero(codes: readonly string[], list: IndustryNumbers): RegExp | undefined {
  if (codes.some((code) => /^0\d/.test(code))) return undefined;
  const count = (pattern: RegExp): number => codes.filter((code) => pattern.test(code)).length;
  if (list === "sic") return count(/^\d{4}$/) > 0 ? /^[1-9]\d\d$/ : undefined;
  if (list !== "nace") return undefined;
  // No group is numbered 111 or 121.
  if (count(/^(\d{4}|1[12][1-9])$/) > 0) return LOW_CLASS;
  return count(/^\d{3}$/) > count(/^\d\d$/) ? LOW_GROUP : undefined;
}

const MOST_LISTED = 8;

function listed<T>(some: readonly T[], say: (each: T) => string): string {
  const more = some.length > MOST_LISTED ? `; and ${grouped(some.length - MOST_LISTED)} more` : "";
  return some.slice(0, MOST_LISTED).map(say).join("; ") + more;
}

/** Names the industries that are unknown, and those that only a word placed. `lines` are those of each name. */
export function warnOfIndustries(
  table: Table,
  where: string,
  lines: ReadonlyMap<string, readonly number[]>,
  isRead: (name: string) => boolean = () => true,
): void {
  const found = [...lines].map(([name, at]) => ({
    name,
    at,
    industry: isRead(name) ? moodysIndustryOf(name, "corporate") : undefined,
  }));
  const setting = table.columns.has("industry") && table.setting("values.industry", '--value industry:"NAME=INDUSTRY"');
  const fix = setting ? `map it under ${setting}` : "add an industry column";
  const unknown = found.filter(({ industry }) => !industry);
  if (unknown.length > 0) {
    const names = listed(unknown, ({ name, at }) => {
      const word = readWord(LOAN_FIELDS.industry, name, "moodys");
      return `${quoted(name)} on ${linesIn(at)}${!word.known && word.nearest ? ` (the nearest is "${word.nearest}")` : ""}`;
    });
    const effect = "These loans count as having no industry.";
    table.warn("unknown-industry", `Not a known industry, in ${where}: ${names}. ${effect} To place one, ${fix}.`);
  }
  const placed = found.filter(({ industry }) => industry?.byWord);
  if (placed.length === 0) return;
  const names = listed(placed, ({ name, industry }) => `${quoted(name)} as ${industry?.name}`);
  table.warn(
    "industry-by-word",
    `Placed by a word in the name (interpreted, model-labelled): ${names}. If one is wrong, ${fix}.`,
  );
}

/** Past this many names the column is the wrong one, and placing each would be slow. */
const MOST_NAMES = 5000;

export function industries(table: Table, column: Column, assetClass: AssetClass | undefined): (string | undefined)[] {
  const { field, header } = column;
  const list = listOf(table, column, assetClass);
  // A program that holds codes as floats writes 2 as 2.0. In NACE the zero of 47.10 counts.
  const whole = memoised((text: string) => text.replace(list === "nace" ? /^(\d{3,4})[.,]0+$/ : /^(\d+)[.,]0+$/, "$1"));
  const written = texts(table, field).map((text) =>
    text === "OTHR" || isBlank(text) ? undefined : whole(textOf(text)),
  );
  const names = [...new Set(written)].filter((text) => text !== undefined);
  if (names.length > MOST_NAMES) {
    const fix = table.advice("columns", field, ["HEADER", "none"]);
    table.fault(header, undefined, `holds over ${grouped(MOST_NAMES)} different industries`, fix);
    return [];
  }
  const short = lostZero(names, list);
  const read = new Map<string | undefined, string | undefined>();
  const doubtful = new Map<string, number[]>();
  for (const text of names) {
    const word = readWord(LOAN_FIELDS.industry, short?.test(text) ? `0${text}` : text, list);
    if (word.known) read.set(text, String(word.value));
    if (!word.known || moodysIndustryOf(String(word.value), "corporate")?.byWord) doubtful.set(text, []);
  }
  if (doubtful.size > 0) for (const [at, { line }] of table.rows.entries()) doubtful.get(written[at] ?? "")?.push(line);
  warnOfIndustries(table, quoted(header), doubtful, (name) => read.has(name));
  for (const [word, lines] of doubtful)
    if (!read.has(word)) table.unknownWords.push({ field, word, rows: lines.length });
  if (names.some((text) => /^\d+$/.test(text))) noteUnit(column, list);
  if (column.unit && headerKey(header).startsWith("sp") && !table.unit(field, INDUSTRY_LISTS)) {
    const message = `The numbers under "${header}" were read as ${list === "dbrs" ? "DBRS's" : "Moody's"} codes.`;
    table.warn("industry-codes", `${message} If they are S&P's own, give the industries' names.`);
  }
  return written.map((text) => read.get(text));
}

// Finds the header among titles and notes, when it may run over as many as five rows.
import { parseDate } from "./date-text.js";
import { codeIn, fold, headerKey } from "./header-names.js";
import { parseNumber } from "./number-text.js";
import { type Cell, type Row, textOf } from "./sheet.js";

/** Our column's name, to the other headers that mean it, best first. */
export type Fields = Readonly<Record<string, readonly string[]>>;

export interface Match {
  readonly field: string;
  /** Lower is better. */
  readonly rank: number;
  /** False when only a part of a header over several rows matched. */
  readonly whole: boolean;
  /** The text that matched. */
  readonly name: string;
}

export interface Heading {
  readonly text: string;
  /** The text of each of its rows. */
  readonly parts: readonly string[];
  readonly matches: readonly Match[];
  /** Its last row names a field, and the row above shows that it is another. */
  readonly isQualified?: boolean;
}

export interface Header {
  readonly firstLine: number;
  readonly lastLine: number;
  readonly headings: readonly Heading[];
  /** How many of our columns it names, and a little more for each that it names in whole. */
  readonly score: number;
}

export type Lookup = (header: string) => readonly Pick<Match, "field" | "rank">[];

/** `named` holds the headers that the user chose, which help to find the row. */
export function lookupOf(fields: Fields, named: readonly string[]): Lookup {
  const known = new Map<string, Pick<Match, "field" | "rank">[]>();
  for (const [field, aliases] of Object.entries(fields)) {
    // Our own name is the best, unless the list gives it a place.
    const keys = aliases.map(headerKey);
    for (const [rank, key] of [
      ...new Set(keys.includes(headerKey(field)) ? keys : [headerKey(field), ...keys]),
    ].entries()) {
      known.set(key, [...(known.get(key) ?? []), { field, rank }]);
    }
  }
  const chosen = new Set(named.map(fold));
  const seen = new Map<string, ReturnType<Lookup>>([["", []]]);
  return (header) => {
    let found = seen.get(header);
    if (!found) {
      found = known.get(codeIn(header) ?? "?") ?? known.get(headerKey(header));
      found ??= chosen.has(fold(header)) ? [{ field: `"${header}"`, rank: 0 }] : [];
      seen.set(header, found);
    }
    return found;
  };
}

/** Above "Balance" or "Rating", these words make it another column than the one that we want. */
const QUALIFIER =
  /\b(orig|initial|prior|previous|begin|open|last|next|total|whole|average|avg|min|max|global|s ?& ?p|fitch|moody|dbrs|%)/i;

/** Under another agency's name, a column that does not say whose it is belongs to that agency. */
const OTHER_AGENCY = /^(s ?& ?p|standard|fitch|dbrs|kbra)\b/i;
const AGENCYS_OWN = /^(credit watch|watch status|recovery rate|(issuer |facility )?rating)\W*$/i;

/** Whose name, date or balance the column holds, where that is not the loan's. */
const OTHER_SUBJECT =
  /^(related|affiliated|apprais\w*|valuation|occupancy|(\w+ )?tenant|lease|guarantor|seller|servicer|agent|manager|mezz\w*|companion|reserve|escrow|financials?|most recent|original|prior|previous)( \w+)?$/i;

/** Words that only say which part of the sheet a column is in. */
const BAND_WORDS =
  /\b(assets?|positions?|holdings?|ratings?|(mortgage )?loans?|facility|security|issuer|obligor|borrower|property|collateral|credit|pricing|market|interest|rates?|coupon|amounts?|balances?|dates?|terms?|details?|info(rmation)?|data|description|identifi\w+|characteristics|classification|general|current|key|summary|and|(AS|CRP[LC])\d+)\b|[^\p{L}]/giu;

/** `isWrapped`: other names run over these rows, so the words above this one are part of its name too. */
function headingOf(parts: readonly string[], band: string, lookup: Lookup, isWrapped: boolean): Heading {
  const text = parts.join(" ");
  const matchesOf = (name: string, whole: boolean): Match[] => lookup(name).map((match) => ({ ...match, whole, name }));
  // It still counts as recognised, or the lower row alone would make the better header.
  const another = (name: string, whole = true): Match[] => [{ field: `"${name}"`, rank: 0, whole, name }];
  const full = `${band} ${text}`;
  if (band && lookup(full).length > 0) return { text: full, parts, matches: matchesOf(full, true) };
  if (OTHER_AGENCY.test(band) && AGENCYS_OWN.test(text)) return { text: full, parts, matches: another(full) };
  if (lookup(text).length > 0 || parts.length < 2) return { text, parts, matches: matchesOf(text, true) };
  let isRefused = false;
  for (let from = 1; from < parts.length; from++) {
    const [above, ending] = [parts.slice(0, from).join(" "), parts.slice(from).join(" ")];
    if (lookup(ending).length === 0) continue;
    if (OTHER_SUBJECT.test(above)) return { text, parts, matches: another(text, false), isQualified: true };
    if (QUALIFIER.test(above) || (isWrapped && above.replace(BAND_WORDS, "") !== "")) isRefused = true;
    else return { text, parts, matches: matchesOf(ending, false) };
  }
  return { text, parts, matches: isRefused && isWrapped ? another(text, false) : [] };
}

function headerOf(rows: readonly Row[], lookup: Lookup): Header {
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const columns = Array.from({ length: width }, (_, column) => rows.map(({ cells }) => textOf(cells[column])));
  const stacked = columns.map((texts) => texts.filter(Boolean)).filter((parts) => parts.length > 1);
  const wrapped = stacked.filter((parts) => lookup(parts.join(" ")).length > 0 && !codeIn(parts.join(" ")));
  const banded = stacked.filter((parts) => !wrapped.includes(parts) && lookup(parts.at(-1) ?? "").length > 0);
  // A band over a name, as "Loan" over "ID", may make a known name by chance.
  const isWrapped = wrapped.length > 2 || (wrapped.length > 1 && wrapped.length >= banded.length);
  const headings: Heading[] = [];
  // A merged cell, such as "Moody's" over "Rating" and "Industry", is written above its first column only.
  let band = "";
  for (const texts of columns) {
    const parts = texts.filter(Boolean);
    headings.push(headingOf(parts, texts[0] || parts.length === 0 ? "" : band, lookup, isWrapped));
    if (texts[0] && rows.length > 1) band = texts[0];
  }
  const matches = headings.flatMap((heading) => heading.matches);
  const distinct = (some: readonly Match[]): number => new Set(some.map(({ name }) => fold(name))).size;
  // Without this the lower row alone would win. A line of facts such as "Manager, X" starts in the first column.
  const qualified = (isWrapped || !columns[0]?.[0]) && headings.some(({ isQualified }) => isQualified) ? 0.5 : 0;
  const score = distinct(matches) + qualified + distinct(matches.filter(({ whole }) => whole)) / 1000;
  return { firstLine: rows[0]?.line ?? 1, lastLine: rows.at(-1)?.line ?? 1, headings, score };
}

const isFigure = (cell: Cell): boolean =>
  cell !== "" &&
  !/^\(?[$€£]?'?000'?s?\)?$|^\(\d\)$/.test(textOf(cell)) &&
  Boolean(parseNumber(cell) ?? parseDate(cell));

/** Whether the row could be one of several in a header. A title fills the first cell alone. */
const isWords = ({ cells }: Row): boolean => !cells.some(isFigure) && cells.findLastIndex((cell) => cell !== "") > 0;

/** A row under another that is at least half as full is the header's lower part, and never all of it. */
function continues(above: Row | undefined, row: Row | undefined): boolean {
  const filled = (cells: readonly Cell[] = []): number => cells.filter((cell) => cell !== "").length;
  return (
    filled(above?.cells) > 2 && 2 * filled(above?.cells) >= filled(row?.cells) && above?.line === (row?.line ?? 0) - 1
  );
}

/** A title may be centred over any column, and what it says holds for them all. */
function isCaption({ cells }: Row): boolean {
  const [only, other] = cells.filter((cell) => cell !== "");
  return other === undefined && /\bin (thousands|millions)\b|\bas (of|at) .*\d/i.test(textOf(only));
}

const MOST_ROWS = 5;

export function findHeader(head: readonly Row[], lookup: Lookup): Header | undefined {
  const words = head.map(isWords);
  let best: Header | undefined;
  for (let first = 0; first < head.length; first++) {
    // Three rows or more may be a header of their own, under a title that is as wide.
    if (words[first - 1] && !words[first + 2] && continues(head[first - 1], head[first])) continue;
    for (let last = first; last < first + MOST_ROWS && (last === first || (words[first] && words[last])); last++) {
      // A title may stand close above a header, but a blank line parts them.
      if (last > first + 2 && (head[last]?.line ?? 0) - (head[first]?.line ?? 0) > last - first) break;
      if (last > first && isCaption(head[last - 1] as Row)) break;
      const header = headerOf(head.slice(first, last + 1), lookup);
      // A tie goes to more rows: the one above may qualify the names, and the one below may give their units.
      const longer = header.firstLine === best?.firstLine && header.score === best.score;
      if (header.score > (best?.score ?? 0) || longer) best = header;
    }
  }
  return best;
}

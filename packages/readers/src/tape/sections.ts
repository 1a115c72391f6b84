// A schedule of investments says a thing once, in a heading or a borrower's first row, for all the rows under it.
import { LOAN_FIELDS, type Loan, moodysIndustryOf, readWord } from "@clo-ratings/core-portfolio";
import { isBlank, memoised, quoted, type Row, textOf } from "../table/sheet.js";
import { linesIn, type Table } from "../table/table.js";
import { type Implied, imply } from "./implied.js";
import { warnOfIndustries } from "./industries.js";
import { type Instrument, instrumentIn, splitName } from "./instruments.js";
import { withoutMarks } from "./printed.js";
import { labelOf, type RowKind } from "./rows.js";

type Heading =
  | { readonly of: "instrument"; readonly instrument: Instrument }
  | { readonly of: "industry" | "country" | "unknown"; readonly text: string }
  | { readonly of: "defaulted" | "nothing" };

const PAGE_TEXT =
  /^\W*$|^[^\p{L}]|^page\b|\bnotes to\b|schedule of|\bas of\b|\bin (thousands|millions)|unaudited|\b20\d\d\b|\bcontrol|\baffiliat|^(portfolio |long-term )?investments$/iu;

function headingOf(label: string): Heading {
  const text = withoutMarks(
    label
      .slice(0, 200)
      .replace(/[ (–—-]*\b(continued|cont'd)\)?/i, "")
      .replace(/[ :(–—-]*\d[\d.,]* ?%.*|:$/, ""),
  ).text;
  if (/^(defaulted|non-?accrual)\b/i.test(text)) return { of: "defaulted" };
  const industry = /^\d+$/.test(text) ? undefined : moodysIndustryOf(text, "corporate");
  if (industry && !industry.byWord) return { of: "industry", text };
  // A footnote may speak of liens and warrants too.
  const instrument = text.length > 90 || /^[([*†‡^#§]|\.$|\bnotes to\b/i.test(text) ? undefined : instrumentIn(text);
  if (instrument) return { of: "instrument", instrument };
  if (text.length > 90 || PAGE_TEXT.test(text)) return { of: "nothing" };
  const country = text.length > 3 ? readWord(LOAN_FIELDS.country, text) : undefined;
  return country?.known ? { of: "country", text: String(country.value) } : { of: "unknown", text };
}

/** What holds for the rows that follow. */
interface Section {
  instrument?: Instrument;
  industry?: string;
  country?: string;
  defaulted?: Row;
}

function after(section: Section, heading: Heading, row: Row, byIndustry: boolean): Section {
  const { instrument, industry, country } = section;
  switch (heading.of) {
    case "instrument":
      return { industry, country, instrument: heading.instrument };
    case "defaulted":
      return { defaulted: row };
    case "country":
    case "industry":
      return { ...section, [heading.of]: heading.text };
    case "unknown":
      return byIndustry ? { instrument, country, defaulted: section.defaulted, industry: heading.text } : {};
    default:
      return section;
  }
}

/** A borrower's name stands on its first row, or on a row of its own, above facilities that are only described. */
function carryBorrowers(
  table: Table,
  kinds: RowKind[],
  isHeading: (at: number) => boolean,
  implied: Implied,
): Set<number> {
  const [name, industry] = [table.column("obligor")?.index, table.column("industry")?.index];
  const ownRows = new Set<number>();
  if (name === undefined || table.columns.has("id")) return ownRows;
  const described = ["instrument", "asset_type"].flatMap((field) => table.column(field)?.index ?? []);
  if (described.length === 0 && !kinds.includes("note")) return ownRows;
  // A row with an industry or rating of its own is another borrower's, whose name is missing.
  const borrowers = ["industry", "cfr", "country"].flatMap((field) => table.column(field)?.index ?? []);
  const carried: number[] = [];
  let above: number | undefined;
  for (const [at, { line, cells }] of table.rows.entries()) {
    const own = textOf(cells[name]);
    const isHolding = (kinds[at] === "loan" || kinds[at] === "equity") && !isHeading(at);
    const isFacility = own ? splitName(own)?.borrower === "" : described.some((index) => cells[index]);
    const source = table.rows[above ?? -1]?.cells;
    const agrees = (index: number): boolean => isBlank(cells[index]) || cells[index] === source?.[index];
    if (isHolding && isFacility && source && above !== undefined && (own || borrowers.every(agrees))) {
      if (isHeading(above)) ownRows.add(above);
      const debt = instrumentIn(own);
      if (debt?.kind === "debt") imply(implied, line, { lien: debt.lien, asset_type: debt.asset_type });
      cells[name] = source[name] ?? "";
      if (industry !== undefined) cells[industry] ||= source[industry] ?? "";
      carried.push(line);
    } else if (own && (isHolding || (isHeading(at) && headingOf(own).of === "unknown"))) above = at;
    else if (!isHolding) above = undefined;
  }
  for (const at of ownRows) kinds[at] = "note";
  if (carried.length > 0)
    table.warn("borrower-above", `The borrower was taken from the row above on ${linesIn(carried)}.`);
  return ownRows;
}

/** Gives the rows what their headings say, and corrects `kinds` for those that a heading shows to be no loan. */
export function readSections(table: Table, kinds: RowKind[], implied: Implied): void {
  const { rows } = table;
  const cellAt = (field: string, at: number): string => textOf(rows[at]?.cells[table.column(field)?.index ?? -1]);
  const lacks = (at: number, ...fields: string[]): boolean => fields.every((field) => isBlank(cellAt(field, at)));
  const isHeading = (at: number): boolean =>
    kinds[at] === "note" ||
    (kinds[at] === "loan" && lacks(at, "par", "unfunded", "maturity", "spread", "coupon", "price"));
  const borrowers = carryBorrowers(table, kinds, isHeading, implied);
  const read = memoised(headingOf);
  const headings = rows.map((row, at) => (isHeading(at) && !borrowers.has(at) ? read(labelOf(row)) : undefined));
  if (!headings.some(Boolean)) return;
  const byIndustry = headings.some((heading) => heading?.of === "industry");
  const industryOf = memoised((text: string) => readWord(LOAN_FIELDS.industry, text));
  const used = new Set<string>();
  const industries = new Map<string, number[]>();
  const defaults = new Map<Row, number[]>();
  let section: Section = {};
  for (const [at, row] of rows.entries()) {
    const [heading, kind] = [headings[at], kinds[at]];
    const { instrument, industry, country, defaulted } = section;
    if (heading) {
      // A row that has an id may be a loan that lacks its par.
      const isListed = heading.of !== "unknown" && heading.of !== "nothing";
      if (kind === "loan" && isListed && row.cells.filter((cell) => cell !== "").length === 1) kinds[at] = "note";
      if (kinds[at] === "note") section = after(section, heading, row, byIndustry);
    } else if (kind === "total" || kind === "subtotal") {
      const ended = read(
        labelOf(row)
          .replace(/\b(sub-?)?totals?\b/i, "")
          .trim(),
      ).of;
      if (kind === "total" ? !byIndustry : ended === "instrument" || ended === "defaulted")
        section = { industry, country };
    } else if (kind === "loan" || kind === "bare") {
      if (instrument && instrument.kind !== "debt" && lacks(at, instrument.kind === "equity" ? "maturity" : "spread")) {
        if (kind === "loan" || !lacks(at, "obligor")) kinds[at] = instrument.kind;
        continue;
      }
      if (kind === "bare") continue;
      const debt = instrument?.kind === "debt" ? instrument : undefined;
      const word = industry && lacks(at, "industry") ? industryOf(industry) : undefined;
      if (word && industry) industries.get(industry)?.push(row.line) ?? industries.set(industry, [row.line]);
      const lien = cellAt("lien", at);
      const fields: Partial<Loan> = {
        lien:
          !lien || (debt?.lien !== "first lien" && /^(senior |sr\.? )?secured$/i.test(lien)) ? debt?.lien : undefined,
        asset_type: lacks(at, "asset_type") && debt?.asset_type !== "loan" ? debt?.asset_type : undefined,
        industry: word?.known ? String(word.value) : undefined,
        country: lacks(at, "country") ? country : undefined,
      };
      for (const [field, value] of Object.entries(fields)) if (value) used.add(field);
      imply(implied, row.line, fields);
      if (!defaulted || !lacks(at, "defaulted")) continue;
      imply(implied, row.line, { defaulted: true });
      defaults.get(defaulted)?.push(row.line) ?? defaults.set(defaulted, [row.line]);
    }
  }
  if (used.size > 0)
    table.warn("headings", `The headings between the rows gave ${[...used].join(", ")} to the loans under them.`);
  warnOfIndustries(table, "the headings", industries);
  for (const [heading, lines] of defaults) {
    const message = `The heading ${quoted(labelOf(heading))} on line ${heading.line} was read as a default on ${linesIn(lines)}.`;
    table.warn("defaulted-section", `${message} If the list ends sooner, add a defaulted column.`);
  }
}

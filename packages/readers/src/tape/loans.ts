// Folds the columns that speak of one thing into a loan's field, and says what was missing.
import { type Lien, LOAN_FIELDS, type Loan, readWord } from "@clo-ratings/core-portfolio";
import { textOf } from "../table/sheet.js";
import { linesIn, type Table } from "../table/table.js";
import type { Reviewed } from "./vocabularies.js";

/** Each column's values, one for each row. */
export type Values = ReadonlyMap<string, readonly unknown[]>;

const NOTES = {
  "no-maturity": "No maturity on",
  "no-obligor": "No obligor on",
  "no-rate": "No spread or fixed coupon on",
  "zero-spread": "A loan with a coupon and a spread of zero was read as fixed-rate on",
  "fixed-spread": "A fixed-rate loan's spread was read as its coupon, which is empty, on",
  "default-date": "A loan with a default date was read as defaulted, against its flag, on",
} as const;

type Note = (code: keyof typeof NOTES) => void;

/** "Senior Secured" covers first and second liens, and other columns say which. */
function settleLien(loan: Loan, other: (name: string) => unknown, assetType: Lien | undefined): void {
  if (loan.lien !== undefined && loan.lien !== "first lien") return;
  const flagged: Lien | undefined = other("second_lien")
    ? "second lien"
    : other("last_out")
      ? "first lien last out"
      : undefined;
  const stated = [flagged, other("lien_priority") as Lien | undefined, assetType, loan.lien];
  const lien = stated.find((each) => each && each !== "first lien") ?? stated.find(Boolean);
  if (lien) loan.lien = lien;
}

function settleRate(loan: Loan, note: Note): void {
  if (loan.spread === undefined || loan.rate_type === "floating") return;
  if (loan.rate_type === undefined) {
    if (loan.spread !== 0 || !loan.coupon) return;
    note("zero-spread");
  } else if (!loan.coupon && loan.spread > 0) {
    loan.coupon = loan.spread;
    note("fixed-spread");
  }
  delete loan.spread;
}

function noteGaps(table: Table, loan: Loan, note: Note): void {
  const { columns } = table;
  if (loan.defaulted) return;
  if (loan.maturity === undefined && columns.has("maturity")) note("no-maturity");
  if (loan.obligor === undefined && columns.has("obligor")) note("no-obligor");
  const rate = loan.rate_type === "floating" ? loan.spread : (loan.spread ?? loan.coupon);
  if (rate === undefined && (columns.has("spread") || columns.has("coupon"))) note("no-rate");
}

/** An asset type such as "Second Lien Loan" also gives the lien. */
function liensInAssetTypes(table: Table): (Lien | undefined)[] {
  if (!table.columns.has("asset_type")) return [];
  const types = table.cells("asset_type").map(textOf);
  const read = new Map([...new Set(types)].map((text) => [text, readWord(LOAN_FIELDS.lien, text)]));
  return types.map((text) => {
    const word = read.get(text);
    return word?.known ? (word.value as Lien | undefined) : undefined;
  });
}

/** A loan for each row. `isLoan` is false for a property's row, whose gaps are no news. */
export function buildLoans(table: Table, values: Values, isLoan: (at: number) => boolean): Loan[] {
  const own = Object.entries(LOAN_FIELDS).flatMap(([name, { kind }]) => {
    const column = values.get(name) ?? (name === "obligor" ? values.get("property_name") : undefined);
    return column ? [{ name, column, isRating: kind === "rating" }] : [];
  });
  const assetLiens = liensInAssetTypes(table);
  const [lienCells, statusCells] = [table.cells("lien"), table.cells("defaulted")];
  const notes = new Map<keyof typeof NOTES, number[]>();
  const loans = table.rows.map(({ line }, at) => {
    const fields: Record<string, unknown> = {};
    let review: Reviewed["watch"] | undefined;
    for (const { name, column, isRating } of own) {
      const value = column[at];
      if (value === undefined) continue;
      const reviewed = isRating && typeof value === "object" ? (value as Reviewed) : undefined;
      fields[name] = reviewed?.rating ?? value;
      if (name !== "counterparty_rating" && name !== "country_ceiling") review ??= reviewed?.watch;
    }
    const loan = fields as unknown as Loan;
    if (!isLoan(at)) return loan;
    const other = (name: string): unknown => values.get(name)?.[at];
    const note: Note = (code) => notes.get(code)?.push(line) ?? notes.set(code, [line]);
    if (review) loan.watch ??= review;
    const late = other("principal_days_past_due") as number | undefined;
    if (late !== undefined) loan.days_past_due = Math.max(late, loan.days_past_due ?? 0);
    settleLien(loan, other, assetLiens[at]);
    if (/unitranche/i.test(textOf(lienCells[at]))) loan.unitranche ??= true;
    if (/^current.?pay$/i.test(textOf(statusCells[at]))) loan.current_pay ??= true;
    if (loan.default_date && !loan.current_pay) {
      if (loan.defaulted === false) note("default-date");
      loan.defaulted = true;
    }
    settleRate(loan, note);
    noteGaps(table, loan, note);
    return loan;
  });
  for (const [code, lines] of notes) table.warn(code, `${NOTES[code]} ${linesIn(lines)}.`);
  return loans;
}

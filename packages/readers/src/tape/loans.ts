// Folds the columns that speak of one thing into a loan's field, and says what was missing.
import { groupBy, type Lien, LOAN_FIELDS, type Loan, readWord } from "@clo-ratings/core-portfolio";
import { isBlank, memoised, textOf } from "../table/sheet.js";
import { linesIn, type Table } from "../table/table.js";
import { COUPON_KINDS } from "./fields.js";
import type { Implied } from "./implied.js";
import { instrumentIn, splitName } from "./instruments.js";
import type { Reviewed } from "./vocabularies.js";

/** Each column's values, one for each row. */
export type Values = ReadonlyMap<string, readonly unknown[]>;

const NOTES = {
  "no-maturity": "No maturity on",
  "no-obligor": "No obligor on",
  "no-rate": "No spread or fixed coupon on",
  "all-in-rate": "A floating-rate loan has only an all-in rate, so its spread is that rate less the index, on",
  "zero-spread": "A loan with a coupon and a spread of zero was read as fixed-rate on",
  "fixed-spread": "A fixed-rate loan's spread was read as its coupon, which is empty, on",
  "default-date": "A loan with a default date was read as defaulted, against its flag, on",
} as const;

type Note = (code: keyof typeof NOTES) => void;

/** "Senior Secured" covers first and second liens, and other columns say which. */
function settleLien(loan: Loan, other: (name: string) => unknown, described: readonly (Lien | undefined)[]): void {
  if (loan.lien !== undefined && loan.lien !== "first lien") return;
  const flagged: Lien | undefined = other("second_lien")
    ? "second lien"
    : other("last_out")
      ? "first lien last out"
      : undefined;
  const stated = [flagged, other("lien_priority") as Lien | undefined, ...described, loan.lien];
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
  if (rate === undefined && loan.coupon !== undefined) note("all-in-rate");
  else if (rate === undefined && (columns.has("spread") || columns.has("coupon"))) note("no-rate");
}

type Debt = Pick<Loan, "lien" | "asset_type" | "unitranche">;

const NOTHING: Partial<Loan> = {};

/** A type such as "Second Lien Loan" also gives the lien. */
function debtIn(text: string): Debt {
  const instrument = instrumentIn(text);
  const debt = instrument?.kind === "debt" ? instrument : {};
  const word = /^\d*$/.test(text) ? undefined : readWord(LOAN_FIELDS.lien, text);
  return word?.known ? { ...debt, lien: word.value as Lien } : debt;
}

/** "Quillon Term Loan B" and "Quillon Revolver" are one obligor's, and would otherwise count as two. */
function groupFacilities(table: Table, loans: readonly Loan[], borrowers: ReadonlyMap<Loan, string>): void {
  if (borrowers.size === 0) return;
  const keyOf = (loan: Loan): string => (borrowers.get(loan) ?? loan.obligor ?? "").toLowerCase();
  const lines: number[] = [];
  const groups = groupBy(loans, keyOf);
  const shared = new Set(
    [...groups].filter(([, some]) => some.some(({ obligor }) => obligor !== some[0]?.obligor)).map(([key]) => key),
  );
  for (const [at, loan] of loans.entries()) {
    if (!borrowers.has(loan) || !shared.has(keyOf(loan))) continue;
    loan.group = borrowers.get(loan);
    lines.push(table.rows[at]?.line ?? 0);
  }
  if (lines.length > 0)
    table.warn("one-borrower", `Names that differ only in their facility count as one obligor on ${linesIn(lines)}.`);
}

/** A loan for each row. `isLoan` is false for a property's row, whose gaps are no news. */
export function buildLoans(table: Table, values: Values, implied: Implied, isLoan: (at: number) => boolean): Loan[] {
  const own = Object.entries(LOAN_FIELDS).flatMap(([name, { kind }]) => {
    const column = values.get(name) ?? (name === "obligor" ? values.get("property_name") : undefined);
    return column ? [{ name, column, isRating: kind === "rating" }] : [];
  });
  for (const name in table.request.declaredColumns) {
    const column = values.get(name);
    if (column) own.push({ name, column, isRating: false });
  }
  const descriptions = ["asset_type", "instrument"]
    .filter((name) => table.columns.has(name))
    .map((name) => table.cells(name));
  const describe = memoised(debtIn);
  const couponKind = table.unit("coupon", COUPON_KINDS);
  const borrowers = new Map<Loan, string>();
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
    const named = loan.obligor ? splitName(loan.obligor) : undefined;
    if (named?.borrower) borrowers.set(loan, named.borrower);
    const described = descriptions.map((cells) => describe(textOf(cells[at])));
    if (named) described.push(describe(named.facility));
    for (const { asset_type, unitranche } of described) {
      if (asset_type && asset_type !== "loan" && !values.has("asset_type")) loan.asset_type ??= asset_type;
      if (unitranche) loan.unitranche ??= true;
    }
    const given = implied.get(line) ?? NOTHING;
    const { lien, defaulted } = given;
    for (const name in given) if (name !== "lien") fields[name] ??= given[name as keyof Loan];
    if (defaulted) loan.defaulted = true;
    const liens = described.map((each) => each.lien);
    // A row's own words outrank its heading, unless they are only "senior secured".
    const saysFirst =
      lien && liens.some(Boolean) && descriptions.some((cells) => /\b(first|1st)\b/i.test(textOf(cells[at])));
    settleLien(loan, other, saysFirst ? liens : [...liens, lien]);
    if (couponKind && loan.spread === undefined && loan.coupon !== undefined) loan.rate_type ??= couponKind;
    if (/unitranche|one.stop/i.test(textOf(lienCells[at]))) loan.unitranche ??= true;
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
  if (!values.has("group")) groupFacilities(table, loans, borrowers);
  return loans;
}

/** A loan fund prints each loan's all-in rate, which would pass for a fixed coupon. */
export function warnIfAllFixed(table: Table, loans: readonly Loan[]): void {
  const header = table.column("coupon")?.header ?? "";
  if (
    !table.cells("spread").every(isBlank) ||
    /fixed/i.test(header) ||
    loans.some(({ spread, rate_type }) => spread !== undefined || rate_type)
  )
    return;
  if (!loans.some(({ coupon, asset_type }) => coupon && asset_type !== "bond")) return;
  const message = `The tape has no spread or rate type, so every loan was taken as fixed-rate at its "${header}", though corporate loans mostly float.`;
  table.warn(
    "all-fixed",
    `${message} ${table.advice("units", "coupon", COUPON_KINDS, "Add a spread or rate_type column")}`,
  );
}

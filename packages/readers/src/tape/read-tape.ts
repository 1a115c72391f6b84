import type { AssetClass, DeclaredColumns, Loan } from "@clo-ratings/core-portfolio";
import { InputError } from "@clo-ratings/deal";
import { currencyIn } from "../table/header-names.js";
import { amounts, openTable, type Table } from "../table/index.js";
import { type Figure, money } from "../table/numbers.js";
import type { TableSettings, TapeReport } from "../table/report.js";
import { checkSettings } from "../table/settings.js";
import { isBlank, quoted, type Row, textOf, tidy } from "../table/sheet.js";
import { type Column, linesIn } from "../table/table.js";
import { findAsOf } from "./as-of.js";
import { assetClassOf } from "./asset-class.js";
import { withBackups } from "./backups.js";
import { fitsField, warnOfUnread } from "./by-values.js";
import { readColumn } from "./columns.js";
import { declaredFields, readDeclared } from "./declared.js";
import { fieldOf, unitsOf } from "./fields.js";
import { tapeFields } from "./headers.js";
import { attachProperties, mergeLots, PROPERTY_FIELDS, propertyOf } from "./holdings.js";
import type { Implied } from "./implied.js";
import { buildLoans, type Values, warnIfAllFixed } from "./loans.js";
import { joinSplitCells, readFootnotes, takeMarks } from "./printed.js";
import { implyRateTerms } from "./rate-terms.js";
import { implyOtherRatings } from "./rating-pairs.js";
import { classifyRows, labelOf, type RowKind } from "./rows.js";
import { readSections } from "./sections.js";
import { isNport } from "./templates.js";
import { checkHiddenTotal, checkTotals } from "./totals.js";

export interface TapeOptions extends TableSettings {
  /** The name to give in messages. */
  readonly file: string;
  /** Settles what a bare industry number means. Default: corporate. */
  readonly assetClass?: AssetClass;
  /** The date of the analysis. A tape that gives another is warned of. */
  readonly asOf?: string;
  /** The deal's currency, which says whose dollar a `$` is. */
  readonly currency?: string;
  /** The value of other currencies in the deal's. A market value in one gives no price of a loan in another without it. */
  readonly fxRates?: Readonly<Record<string, number>>;
  /** The `columns` of the methodologies that will rate it. Their values go on the loans. */
  readonly declaredColumns?: DeclaredColumns;
  /** More columns to read as text: a name of your own, to the other headers that mean it. */
  readonly extraColumns?: Readonly<Record<string, readonly string[]>>;
}

export interface Tape {
  readonly loans: Loan[];
  /** The line on which each loan starts. */
  readonly lines: number[];
  /** For each of `extraColumns`, its text for each loan. */
  readonly extra: Record<string, (string | undefined)[]>;
  readonly report: TapeReport;
}

interface Sized {
  readonly row: Row;
  readonly isLoan: boolean;
  readonly par: Figure | undefined;
  readonly unfunded: number | undefined;
}

const REASONS: Readonly<Partial<Record<RowKind, string>>> = {
  summary: "a summary",
  note: "a note",
  equity: "equity",
  cash: "cash",
  derivative: "a derivative",
  repurchased: "repurchased by the seller",
};

const NOT_DEBT: readonly RowKind[] = ["equity", "cash", "derivative", "repurchased"];

function reviewColumns(table: Table, given: AssetClass | undefined): AssetClass | undefined {
  // "Region" more often holds a place than Moody's number for it.
  const isPlace = table.cells("region").some((cell) => !isBlank(cell) && !/^[1-4]$/.test(textOf(cell)));
  const region = table.column("region");
  if (isPlace && region?.chosenBy === "name") {
    table.columns.delete("region");
    if (!table.columns.has("province") && !("province" in (table.request.columns ?? {})))
      table.columns.set("province", { ...region, field: "province" });
  }
  const judged = assetClassOf(table);
  // A bank's "Loan Type" and a property's "Description" say nothing that we use.
  if ((given ?? judged ?? "corporate") !== "corporate" && table.column("instrument")?.chosenBy === "name")
    table.columns.delete("instrument");
  if (given === "corporate" && judged === "cre") {
    const fix = `If it is one, set assetClass to cre${table.orFlag("--asset-class cre")}.`;
    table.warn("asset-class", `The tape has the columns of a CRE pool, and was read as corporate. ${fix}`);
  }
  warnOfUnread(table, given ?? judged);
  return judged;
}

/** Sets aside every row that is no loan or property, and checks the totals. */
function sizeRows(
  table: Table,
  extraNames: readonly string[],
  implied: Implied,
): { sized: Sized[]; total: TapeReport["total"] } {
  joinSplitCells(table);
  const marks = takeMarks(table);
  const kinds = classifyRows(table, extraNames);
  if (extraNames.length === 0) readSections(table, kinds, implied);
  const classified = table.rows.map((row, at) => ({ row, kind: kinds[at] as RowKind }));
  const ofKind = (...some: RowKind[]): typeof classified => classified.filter(({ kind }) => some.includes(kind));
  for (const { row, kind } of classified) {
    const reason = REASONS[kind];
    if (!reason) continue;
    const name = kind !== "repurchased" && NOT_DEBT.includes(kind) && row.cells[table.column("obligor")?.index ?? -1];
    table.skipped.push({ line: row.line, reason: `${reason}: ${quoted(name || labelOf(row))}` });
  }
  const kept = ofKind("loan", "property");
  table.rows = kept.map(({ row }) => row);
  readFootnotes(table, marks, { loans: table.rows, others: ofKind("note").map(({ row }) => row) }, implied);
  const cash = ofKind("cash").map(({ row }) => row.line);
  if (cash.length > 0) {
    const fix = "If the deal holds it, give it as portfolio.principalCash.";
    table.warn("cash-rows", `Left out as cash or a money fund: ${linesIn(cash)}. ${fix}`);
  }
  const [par, unfunded] = [money(table, "par"), amounts(table, "unfunded")];
  const all = kept.map(({ row, kind }, at) => ({ row, isLoan: kind === "loan", par: par[at], unfunded: unfunded[at] }));
  // A par that could not be read has its fault already, and would only upset the totals.
  if (table.faults.length > 0) return { sized: all, total: undefined };
  const isEmpty = (each: Sized): boolean => each.isLoan && !each.par?.value && !each.unfunded;
  for (const { row, par } of all.filter(isEmpty))
    table.skipped.push({ line: row.line, reason: `${par ? "a par of zero" : "no par"}: ${quoted(labelOf(row))}` });
  const blank = all.filter((each) => isEmpty(each) && !each.par).map(({ row }) => row.line);
  if (blank.length > 0) table.warn("no-par", `Left out for having no par: ${linesIn(blank)}.`);
  const entries = all.filter(({ isLoan }) => isLoan).map(({ row, par }) => ({ line: row.line, par: par?.value ?? 0 }));
  const others = [...ofKind(...NOT_DEBT).map(({ row }) => row), ...table.leftOut];
  const totals = ofKind("total", "subtotal", "bare");
  // Among trades, one sale often pays for all the purchases.
  if (totals.length === 0 && extraNames.length === 0) checkHiddenTotal(table, entries);
  const total = checkTotals(table, totals, entries, others);
  return { sized: all.filter((each) => !isEmpty(each)), total };
}

/** With no currency column, the sign on a par or in its header gives the currency. */
function currenciesShown(table: Table, sized: readonly Sized[], deal = "USD"): (string | undefined)[] {
  const dollar = /^(CA|AU|NZ|SG|HK)D$/.test(deal) ? deal : "USD";
  const stated = currencyIn(table.column("par")?.header ?? "");
  return sized.map(({ par }) => (par?.currency ?? stated)?.replace("$", dollar));
}

/** The form's rates are to the dollar, so they serve only a dollar deal, and the user's own come first. */
function nportRates(table: Table, values: Values, { currency = "USD", fxRates }: TapeOptions): (number | undefined)[] {
  const used = new Map<string, number>();
  const rates = (values.get("fx_rate") ?? []).map((perDollar, at) => {
    const code = String(values.get("currency")?.[at] ?? "USD");
    if (!perDollar || currency !== "USD" || code === "USD" || fxRates?.[code]) return undefined;
    used.set(code, tidy(1 / Number(perDollar)));
    return used.get(code);
  });
  const listed = [...used].map(([code, rate]) => `one ${code} is ${rate.toPrecision(5)} USD`).join(", ");
  if (listed)
    table.warn(
      "fx-inverted",
      `The exchange rates were read as so many to the dollar: ${listed}. To use others, set portfolio.fxRates${table.orFlag("--fx")}.`,
    );
  return rates;
}

function readValues(table: Table, sized: readonly Sized[], options: TapeOptions): Map<string, readonly unknown[]> {
  // A property's row may hold anything under the loan's own columns.
  const ofProperty = new Set(
    ["id", "obligor", "property_name", ...PROPERTY_FIELDS].map((name) => table.column(name)?.index),
  );
  table.rows = sized.map(({ row, isLoan }) =>
    isLoan ? row : { ...row, cells: row.cells.map((cell, index) => (ofProperty.has(index) ? cell : "")) },
  );
  const par = sized.map((each) => each.par?.value ?? 0);
  const values = new Map<string, readonly unknown[]>([
    ["par", sized.map((each) => each.par?.value ?? (each.isLoan ? 0 : undefined))],
    ["unfunded", sized.map(({ unfunded }) => unfunded)],
  ]);
  const context = { ...options, par, values };
  const read = (column: Column): void => {
    if (values.has(column.field)) return;
    values.set(column.field, withBackups(table, column.field, readColumn(table, column, context), context));
  };
  for (const [name, column] of Object.entries(options.declaredColumns ?? {})) {
    if ([name, column.of ?? name].some((field) => table.columns.has(field)))
      values.set(name, readDeclared(table, name, column));
  }
  const columns = [...table.columns.values()];
  // A price may need the loan's currency.
  for (const column of columns) if (fieldOf(column.field).kind !== "price") read(column);
  if (!values.has("currency")) values.set("currency", currenciesShown(table, sized, options.currency));
  if (table.column("fx_rate")?.chosenBy === "name" && isNport(table))
    values.set("fx_rate", nportRates(table, values, options));
  for (const column of columns) read(column);
  return values;
}

/** Reads a loan tape from CSV, TSV or XLSX. Throws a `TapeError` with every fault, and the report so far. */
export async function readTape(bytes: Uint8Array, options: TapeOptions): Promise<Tape> {
  const { assetClass, declaredColumns = {}, extraColumns = {} } = options;
  const builtIn = tapeFields(assetClass);
  const taken = Object.keys(declaredColumns).filter((name) => Object.hasOwn(builtIn, name));
  if (taken.length > 0)
    throw new InputError(
      taken.map((name) => ({ message: `The declared column ${name} is built in`, fix: "Rename it." })),
    );
  const fields = { ...builtIn, ...declaredFields(declaredColumns), ...extraColumns };
  const request = {
    fields,
    required: ["par"],
    amounts: Object.keys(fields).filter((name) => fieldOf(name).kind === "amount"),
  };
  const table = await openTable(bytes, { ...options, ...request, onlyNamed: true, settingsAt: "portfolio" }, fitsField);
  const judged = reviewColumns(table, assetClass);
  checkSettings(table, (name) => unitsOf(name, declaredColumns));
  table.stopOnFaults();
  const extraNames = Object.keys(extraColumns);
  const implied: Implied = new Map();
  const { sized, total } = sizeRows(table, extraNames, implied);
  const values = readValues(table, sized, options);
  implyRateTerms(table, implied);
  implyOtherRatings(table, implied);
  const asOf = findAsOf(table, values.get("as_of"), options.asOf);
  const report = (): TapeReport => ({
    ...table.report(),
    ...(judged && { assetClass: judged }),
    ...(asOf && { asOf }),
    ...(total && { total }),
  });
  if (table.faults.length === 0 && !sized.some(({ isLoan }) => isLoan)) {
    table.fault(
      table.column("par")?.header,
      undefined,
      "has no loan with a par",
      table.advice("columns", "par", ["HEADER"]),
    );
  }
  if (table.faults.length > 0) table.stopOnFaults(report());

  const text = (name: string, at: number): string | undefined => values.get(name)?.[at] as string | undefined;
  const rows = buildLoans(table, values, implied, (at) => sized[at]?.isLoan ?? false).map((loan, at) => ({
    loan,
    line: sized[at]?.row.line ?? 0,
    extra: extraNames.map((name) => text(name, at)),
    property: sized[at]?.isLoan ? undefined : propertyOf(loan, text("property_name", at) ?? loan.obligor),
  }));
  const holdings = mergeLots(table, attachProperties(table, rows));
  const loans = holdings.map(({ loan }) => loan);
  if ((assetClass ?? judged ?? "corporate") === "corporate" && extraNames.length === 0) warnIfAllFixed(table, loans);
  return {
    loans,
    lines: holdings.map(({ line }) => line),
    extra: Object.fromEntries(extraNames.map((name, at) => [name, holdings.map(({ extra }) => extra[at])])),
    report: report(),
  };
}

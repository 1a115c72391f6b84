import type { AssetClass, Loan } from "@clo-ratings/core-portfolio";
import { currencyIn } from "../table/header-names.js";
import { amounts, openTable, type Table } from "../table/index.js";
import { type Figure, money } from "../table/numbers.js";
import type { TableSettings, TapeReport } from "../table/report.js";
import { checkSettings } from "../table/settings.js";
import { isBlank, quoted, type Row, textOf } from "../table/sheet.js";
import { linesIn } from "../table/table.js";
import { findAsOf } from "./as-of.js";
import { withBackups } from "./backups.js";
import { readColumn } from "./columns.js";
import { fieldOf, unitsOf } from "./fields.js";
import { tapeFields } from "./headers.js";
import { attachProperties, mergeLots, PROPERTY_FIELDS, propertyOf } from "./holdings.js";
import { buildLoans } from "./loans.js";
import { classifyRows, labelOf, type RowKind } from "./rows.js";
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
  repurchased: "repurchased by the seller",
};

/** An unread column that may hold what a measure needs. */
const LOOKS_LIKE: readonly (readonly [fields: readonly string[], header: RegExp])[] = [
  [["obligor", "property_name"], /obligor|issuer$|borrower/i],
  [["maturity"], /matur/i],
  [["spread"], /spread|margin/i],
  [["industry"], /industr/i],
  [["lien", "lien_priority"], /lien|senior/i],
  [["cfr", "facility_rating", "default_probability_rating"], /mood|mdy/i],
  [["defaulted", "default_date"], /^(?!.*(grace|probab)).*default/i],
  [["currency"], /currenc|ccy/i],
];

function reviewColumns(table: Table): void {
  // "Region" more often holds a place than Moody's number for it.
  const isPlace = table.cells("region").some((cell) => !isBlank(cell) && !/^[1-4]$/.test(textOf(cell)));
  if (isPlace && table.column("region")?.chosenBy === "name") table.columns.delete("region");
  const { unused } = table.report();
  for (const [fields, pattern] of LOOKS_LIKE) {
    const header = unused.find((text) => pattern.test(text));
    if (!header || fields.some((field) => table.columns.has(field) || field in (table.request.columns ?? {}))) continue;
    const advice = table.advice("columns", fields[0] ?? "", [quoted(header)]);
    table.warn(
      "unread-column",
      `No column was taken for ${fields[0]}, and ${quoted(header)} was not read. If it is the one: ${advice}`,
    );
  }
}

/** A trustee may list defaulted loans under a heading of their own, with no flag. Where the list ends is not known. */
function warnOfDefaultedSection(table: Table, notes: readonly { row: Row }[], lastLoan: number): void {
  const heading = notes.find(({ row }) => row.line < lastLoan && /^defaulted\b/i.test(labelOf(row)))?.row;
  if (!heading || table.columns.has("defaulted") || table.columns.has("default_date")) return;
  const message = `The heading ${quoted(labelOf(heading))} on line ${heading.line} does not mark the loans under it.`;
  table.warn("defaulted-section", `${message} Add a defaulted column.`);
}

/** Sets aside every row that is no loan or property, and checks the totals. */
function sizeRows(table: Table, extraNames: readonly string[]): { sized: Sized[]; total: TapeReport["total"] } {
  const kinds = classifyRows(table, extraNames);
  const classified = table.rows.map((row, at) => ({ row, kind: kinds[at] as RowKind }));
  const ofKind = (...some: RowKind[]): typeof classified => classified.filter(({ kind }) => some.includes(kind));
  for (const { row, kind } of classified) {
    const reason = REASONS[kind];
    if (reason) table.skipped.push({ line: row.line, reason: `${reason}: ${quoted(labelOf(row))}` });
  }
  const kept = ofKind("loan", "property");
  warnOfDefaultedSection(table, ofKind("note"), kept.at(-1)?.row.line ?? 0);
  table.rows = kept.map(({ row }) => row);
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
  const others = [...ofKind("equity", "repurchased").map(({ row }) => row), ...table.leftOut];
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
  for (const column of table.columns.values()) {
    if (values.has(column.field)) continue;
    const own = readColumn(table, column, par, options.assetClass);
    values.set(column.field, withBackups(table, column.field, own, par, options.assetClass));
  }
  if (!values.has("currency")) values.set("currency", currenciesShown(table, sized, options.currency));
  return values;
}

/** Reads a loan tape from CSV, TSV or XLSX. Throws a `TapeError` with every fault, and the report so far. */
export async function readTape(bytes: Uint8Array, options: TapeOptions): Promise<Tape> {
  const { assetClass, extraColumns = {} } = options;
  const fields = { ...tapeFields(assetClass), ...extraColumns };
  const request = {
    fields,
    required: ["par"],
    amounts: Object.keys(fields).filter((name) => fieldOf(name).kind === "amount"),
  };
  const table = await openTable(bytes, { ...options, ...request, onlyNamed: true, settingsAt: "portfolio" });
  reviewColumns(table);
  checkSettings(table, unitsOf);
  table.stopOnFaults();
  const extraNames = Object.keys(extraColumns);
  const { sized, total } = sizeRows(table, extraNames);
  const values = readValues(table, sized, options);
  const asOf = findAsOf(table, values.get("as_of"), options.asOf);
  const report = (): TapeReport => ({ ...table.report(), ...(asOf && { asOf }), ...(total && { total }) });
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
  const rows = buildLoans(table, values, (at) => sized[at]?.isLoan ?? false).map((loan, at) => ({
    loan,
    line: sized[at]?.row.line ?? 0,
    extra: extraNames.map((name) => text(name, at)),
    property: sized[at]?.isLoan ? undefined : propertyOf(loan, text("property_name", at) ?? loan.obligor),
  }));
  const holdings = mergeLots(table, attachProperties(table, rows));
  return {
    loans: holdings.map(({ loan }) => loan),
    lines: holdings.map(({ line }) => line),
    extra: Object.fromEntries(extraNames.map((name, at) => [name, holdings.map(({ extra }) => extra[at])])),
    report: report(),
  };
}

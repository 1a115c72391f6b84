// Tells loans from the other rows of a tape: totals, notes, equity and the properties behind a loan.
import { parseDate } from "../table/date-text.js";
import { type Cell, isBlank, type Row, textOf } from "../table/sheet.js";
import type { Table } from "../table/table.js";

/** `bare` has a par and none of a loan's terms: a total with no label that we know, or a fault. */
export type RowKind =
  "loan" | "property" | "total" | "subtotal" | "bare" | "summary" | "note" | "equity" | "repurchased";

const TOTAL_WORD = "(?:totals?|totale|totaal|sum|summe|gesamt(?:summe)?|somme|aggregate)";
const WHOLE_POOL = "(?:grand|portfolio|pool|report|overall|par|balance|loans|assets|general|général)";
const AVERAGE = "(?:(?:weighted|wtd\\.?) ?(?:average|avg\\.?)|average|avg\\.?|wa)";
const TOTAL = new RegExp(
  `^\\W*(?:${WHOLE_POOL} )?${TOTAL_WORD}(?: ${WHOLE_POOL})?(?:\\W+(?:and )?${AVERAGE})?(?:\\W+\\d+(?: \\w+)?)?\\W*$`,
  "i",
);
const SUBTOTAL = new RegExp(`\\b(?:sub-?|sous-|zwischen)?${TOTAL_WORD}\\b`, "i");
const SUMMARY = new RegExp(`^(?:${AVERAGE}|min(?:imum)?|max(?:imum)?|median|count|number of \\w+)\\W*$`, "i");
const EQUITY =
  /^(?:(?:common|preferred|reorg\w*|ordinary) )?(?:equity|equities|stock|shares?|warrants?)(?: securit(?:y|ies))?$/i;

/** What every real loan has some of. A total may show averages of rates, so they are not here. */
const TERMS = [
  "maturity",
  "industry",
  "lien",
  "cfr",
  "facility_rating",
  "default_probability_rating",
  "rate_type",
  "property_type",
];

export function labelOf({ cells }: Row): string {
  return textOf(cells.find((cell) => cell !== ""));
}

/** The loan that a property numbered 3.01 belongs to is numbered 3 or 3.00. */
export function loanNumberOf(id: string): { loan: string; isPart: boolean } | undefined {
  const [, loan, part = ""] = /^(\d+)(?:[.,](\d+))?$/.exec(id) ?? [];
  return loan === undefined ? undefined : { loan, isPart: Number(part) > 0 };
}

export function classifyRows(table: Table): RowKind[] {
  const column = (name: string): Cell[] => (table.columns.has(name) ? table.cells(name) : []);
  const [par, id, obligor, maturity, rowType] = ["par", "id", "obligor", "maturity", "row_type"].map(column);
  const [assetType, lien, status, unfunded] = ["asset_type", "lien", "defaulted", "unfunded"].map(column);
  const terms = TERMS.map(column).filter((cells) => cells.filter((cell) => !isBlank(cell)).length > cells.length / 4);
  const rates = ["spread", "coupon"].map(column);
  const mayBeNumbered =
    !table.columns.has("row_type") && table.columns.has("property_type") && table.columns.has("maturity");
  const text = (cells: Cell[] | undefined, at: number): string => textOf(cells?.[at]);

  const hasDates = maturity?.some((cell) => parseDate(cell));

  const byLabel = (row: Row, at: number, isDated: boolean): RowKind | undefined => {
    const labels = [labelOf(row), text(obligor, at), text(id, at)];
    if (labels.some((label) => TOTAL.test(label))) return "total";
    if (labels.some((label) => SUMMARY.test(label))) return "summary";
    // Total Safety Inc. is a borrower, so the word alone does not make a total.
    const isNamed = !isBlank(obligor?.[at]) && !isBlank(id?.[at]);
    const lacksTerms = !isDated && terms.filter((cells) => !isBlank(cells[at]) && !SUBTOTAL.test(text(cells, at))).length <= terms.length / 4;
    return terms.length > 0 && lacksTerms && !isNamed && labels.some((label) => SUBTOTAL.test(label)) ? "subtotal" : undefined;
  };

  const withoutTerms = (row: Row, at: number): RowKind => {
    if (isBlank(par?.[at]) && isBlank(unfunded?.[at])) return row.cells.filter((cell) => cell !== "").length > 2 ? "loan" : "note";
    const isAnonymous = table.columns.has("obligor") && isBlank(obligor?.[at]) && isBlank(id?.[at]);
    return isAnonymous || (terms.length > 0 && rates.every((cells) => isBlank(cells[at]))) ? "bare" : "loan";
  };

  return table.rows.map((row, at) => {
    if (/^prop/i.test(text(rowType, at))) return "property";
    if (mayBeNumbered && isBlank(maturity?.[at]) && loanNumberOf(text(id, at))?.isPart) return "property";
    if (EQUITY.test(text(assetType, at)) || EQUITY.test(text(lien, at))) return "equity";
    if (/^RE(BR|DF|RE|SS|OT)$/.test(text(status, at))) return "repurchased";
    const termCount = terms.reduce((count, cells) => count + Number(!isBlank(cells[at])), 0);
    // A total may show an average life under the maturities, and sums under columns of codes.
    const isDated = !isBlank(maturity?.[at]) && !/^\d\d?([.,]\d+)?( ?y\w*)?$/i.test(text(maturity, at));
    if (termCount > Math.max(1, terms.length / 2) && (isDated || !hasDates)) return "loan";
    return byLabel(row, at, isDated) ?? (termCount > 0 ? "loan" : withoutTerms(row, at));
  });
}

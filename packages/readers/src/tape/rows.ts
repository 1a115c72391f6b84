// Tells loans from the other rows of a tape: totals, notes, equity and the properties behind a loan.
import { parseNumber } from "../table/number-text.js";
import { isBlank, memoised, type Row, textOf } from "../table/sheet.js";
import type { Table } from "../table/table.js";
import { instrumentIn, isCashName } from "./instruments.js";

/** `bare` has a par and none of a loan's terms: a total with no label that we know, or a fault. */
export type RowKind =
  | "loan"
  | "property"
  | "total"
  | "subtotal"
  | "bare"
  | "summary"
  | "note"
  | "equity"
  | "cash"
  | "derivative"
  | "repurchased";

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
const NAMED_AS_EQUITY = /\b(?:(?:common|preferred) (?:stock|shares|units)|warrants?|equity|etf)\W*$/i;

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

/** What one row shows of being a loan. */
interface Signs {
  /** The texts that could name a total. */
  readonly labels: readonly string[];
  /** How many of the tape's `termColumns` it fills. */
  readonly terms: number;
  readonly termColumns: number;
  readonly isDated: boolean;
  /** How many of an id and an obligor it has. */
  readonly names: number;
}

/** Total Safety Inc. is a borrower, so the word alone does not make a total. */
function byLabel({ labels, terms, termColumns, isDated, names }: Signs): RowKind | undefined {
  if ((names < 2 || !isDated) && labels.some((label) => TOTAL.test(label))) return "total";
  if (terms <= 1 && labels.some((label) => SUMMARY.test(label))) return "summary";
  const lacksTerms = !isDated && terms < termColumns && terms <= Math.max(1, termColumns / 4);
  return lacksTerms && names < 2 && labels.some((label) => SUBTOTAL.test(label)) ? "subtotal" : undefined;
}

/** A row that fills one of the caller's `extraNames`, as a sale does its side, needs no terms. */
export function classifyRows(table: Table, extraNames: readonly string[]): RowKind[] {
  const { columns } = table;
  const cellsOf = memoised((name: string) => (columns.has(name) ? table.cells(name) : []));
  const text = (name: string, at: number): string => textOf(cellsOf(name)[at]);
  const has = (name: string, at: number): boolean => !isBlank(cellsOf(name)[at]);
  const hasExtra = (at: number): boolean => extraNames.some((name) => has(name, at));
  const sample = table.rows.slice(0, 1000);
  // Headings and notes may outnumber the loans.
  const sized = sample.flatMap((_, at) => (has("par", at) ? [at] : []));
  const isUsed = (name: string): boolean => sized.filter((at) => has(name, at)).length > sized.length / 4;
  const termNames = TERMS.filter(isUsed);
  const expectsTerms = termNames.includes("maturity") || termNames.length > 1;
  const mayBeNumbered = !columns.has("row_type") && columns.has("property_type") && termNames.includes("maturity");

  const typeNames = ["asset_type", "lien", "instrument"].filter((name) => columns.has(name));
  const typeOf = memoised((type: string) =>
    EQUITY.test(type) ? { kind: "equity" as const, loose: false } : (instrumentIn(type) ?? null),
  );

  const holdsShares = /shares|units|quantity/i.test(columns.get("par")?.header ?? "");

  const byMark = (at: number): RowKind | undefined => {
    if (/^prop/i.test(text("row_type", at))) return "property";
    if (mayBeNumbered && !has("maturity", at) && loanNumberOf(text("id", at))?.isPart) return "property";
    // "Total Common Stock" is a total.
    if (
      !has("maturity", at) &&
      ["obligor", ...typeNames].some((name) => /^(sub-?|grand )?total\b/i.test(text(name, at)))
    )
      return undefined;
    for (const name of typeNames) {
      const type = typeOf(text(name, at));
      if (type && type.kind !== "debt" && !(type.loose && has("maturity", at))) return type.kind;
    }
    // A money fund may show a yield and a maturity, but no spread.
    const hasSpread = has("spread", at) && !/^[0.,% ]+$/.test(text("spread", at));
    if (!hasSpread && !hasExtra(at) && has("par", at) && !has("property_type", at)) {
      if (isCashName(text("obligor", at)) || /^cash\b/i.test(text("industry", at))) return "cash";
    }
    if (/^(N[SC]|number of .*)$/i.test(text("quantity_unit", at)))
      return /^NS|shares/i.test(text("quantity_unit", at)) ? "equity" : "derivative";
    // Shares may have their number under par, and only their name or their lack of terms to tell them by.
    if (termNames.includes("maturity") && !has("maturity", at) && !hasSpread && !hasExtra(at)) {
      const name = text("obligor", at);
      if (!has("spread", at) && !has("coupon", at) && NAMED_AS_EQUITY.test(name)) return "equity";
      const earnsNothing = !has("coupon", at) || /^[0.,% ]*$/.test(text("coupon", at));
      const isDebt = typeNames.some((type) => typeOf(text(type, at))?.kind === "debt");
      if (holdsShares && earnsNothing && !isDebt && has("par", at) && name && !SUBTOTAL.test(name)) return "equity";
    }
    return /^RE(BR|DF|RE|SS|OT)$/.test(text("defaulted", at)) ? "repurchased" : undefined;
  };

  const withoutTerms = ({ cells }: Row, at: number, names: number): RowKind => {
    // A note is one cell of text, or two with no id or figure: anything more is a loan that lacks its par.
    const [, second, third] = cells.filter((cell) => cell !== "");
    const isPair = third === undefined && !has("id", at) && !(names > 0 && parseNumber(second ?? ""));
    const isNote = second === undefined ? !has("id", at) || /\s/.test(text("id", at)) : isPair;
    if (!has("par", at) && !has("unfunded", at)) return isNote ? "note" : "loan";
    const hasOthers = ["spread", "coupon", "defaulted", "default_date"].some((name) => has(name, at));
    return (names === 0 && columns.has("obligor")) || (expectsTerms && !hasOthers) ? "bare" : "loan";
  };

  return table.rows.map((row, at) => {
    const marked = byMark(at);
    // A heading such as "Common Stock" may stand in the column of types.
    if (marked && marked !== "property" && row.cells.filter((cell) => cell !== "").length === 1) return "note";
    if (marked) return marked;
    const terms = termNames.filter((name) => has(name, at)).length;
    // A total may show an average life under the maturities, and sums under columns of codes.
    const isDated = has("maturity", at) && !/^\d\d?([.,]\d+)?( ?y\w*)?$/i.test(text("maturity", at));
    if (terms > 1 && terms === termNames.length && (isDated || !termNames.includes("maturity"))) return "loan";
    const words = textOf(row.cells.find((cell) => cell !== "" && !parseNumber(cell)));
    const labels = [words, text("obligor", at), text("id", at)].map((label) => label.slice(0, 100));
    const names = Number(has("obligor", at)) + Number(has("id", at));
    const labelled = byLabel({ labels, terms, termColumns: termNames.length, isDated, names });
    if (hasExtra(at) && (labelled === "subtotal" || (!labelled && (names > 0 || has("par", at))))) return "loan";
    return labelled ?? (terms > 0 ? "loan" : withoutTerms(row, at, names));
  });
}

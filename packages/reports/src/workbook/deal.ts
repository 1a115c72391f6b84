// The deal as the engine reads it: the stack, the dates, the curve and every other term.
import type { Deal } from "@clo-ratings/deal";
import { type CellUnit, type Column, textColumn } from "@clo-ratings/formulas";
import type { ShownTable } from "./parts.js";

type Term = readonly [key: string, value: number | string];

function termsOf(value: unknown, key: string): Term[] {
  if (value === undefined || value === null) return [];
  if (typeof value !== "object") return [[key, typeof value === "number" ? value : String(value)]];
  return Object.entries(value).flatMap(([part, item]) =>
    termsOf(item, Array.isArray(value) ? `${key}[${part}]` : key ? `${key}.${part}` : part),
  );
}

const STACK = [
  ["balance", "Balance", "amount"],
  ["spread", "Spread", "rate"],
  ["coupon", "Fixed coupon", "rate"],
  ["oc", "OC trigger", "rate"],
  ["ic", "IC trigger", "rate"],
] as const;

function stackTable({ tranches }: Deal): ShownTable {
  const names = tranches.map(({ name }) => name);
  const kinds = tranches.map(({ equity, deferrable }) => (equity ? "equity" : deferrable ? "deferrable" : "timely"));
  const figures = STACK.map(([key, name, unit]): Column => {
    return { key, name, unit, role: "fixed", cells: tranches.map((tranche) => tranche[key] ?? null) };
  });
  const columns = [textColumn("name", "Class", names), ...figures, textColumn("kind", "Interest", kinds)];
  return { id: "dealStack", sheet: "Deal", title: "The stack and its triggers", columns };
}

const isAmount = ([, value]: Term): boolean => typeof value === "number" && value >= 100_000;

function termsTable(id: string, title: string, terms: readonly Term[], note?: string): ShownTable {
  const unitOf = (term: Term): CellUnit => {
    const [, value] = term;
    if (typeof value === "number") return isAmount(term) ? "amount" : "number";
    return /^\d{4}-\d\d-\d\d$/.test(value) && !Number.isNaN(Date.parse(value)) ? "date" : "text";
  };
  const columns: Column[] = [
    textColumn(
      "key",
      "Key in the deal file",
      terms.map(([key]) => key),
    ),
    { key: "value", name: "Value", unit: terms.map(unitOf), role: "fixed", cells: terms.map(([, value]) => value) },
  ];
  return { id, sheet: "Deal", title, note, columns };
}

function curveTable({ rates: { forward }, dates }: Deal): ShownTable {
  const points = typeof forward === "number" ? [{ date: dates.asOf, rate: forward }] : forward;
  const columns: Column[] = [
    { key: "date", name: "Date", unit: "date", role: "fixed", cells: points.map(({ date }) => date) },
    { key: "rate", name: "Rate", unit: "rate", role: "fixed", cells: points.map(({ rate }) => rate) },
  ];
  const note = "Linear in days between its points, and flat beyond them.";
  return { id: "dealCurve", sheet: "Deal", title: "The forward curve", note, columns };
}

export function dealTables(deal: Deal, methodology: string): ShownTable[] {
  const { formatVersion, name, dates, rates, portfolio, tranches, methodologies, ...rest } = deal;
  const clauses = tranches.flatMap(({ name, balance, spread, coupon, oc, ic, equity, deferrable, ...own }) => {
    const { target, targets, ...terms } = own;
    return termsOf(terms, `tranches.${name}`);
  });
  const others = {
    rates: { ...rates, forward: undefined },
    portfolio: { ...portfolio, loans: undefined },
    ...rest,
    methodologies: { [methodology]: methodologies[methodology] },
  };
  const terms = [...clauses, ...termsOf(others, "")];
  // Apart, since a change in a rate would be lost in a total of amounts.
  const [amounts, small] = [terms.filter(isAmount), terms.filter((term) => !isAmount(term))];
  return [
    stackTable(deal),
    termsTable("dealDates", "Dates", termsOf(dates, "dates")),
    ...(amounts.length > 0 ? [termsTable("dealAmounts", "Amounts", amounts)] : []),
    termsTable("dealTerms", "Other terms", small, "Rates are fractions: 0.05 is 5%."),
    curveTable(deal),
  ];
}

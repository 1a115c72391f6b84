// The check sheet: each formula beside the product's own figure, and what has been typed over.
import {
  type Calculator,
  type Cell,
  type CellUnit,
  type Column,
  cellAt,
  rowCount,
  TOLERANCE,
  textColumn,
  unitAt,
} from "@clo-ratings/formulas";
import type { Inputs } from "./inputs.js";
import { type Name, NOT_VALID, nameFor, RERUN, type ShownTable } from "./parts.js";

/** The counts that the ratings and the summary read, with what each counts. */
export const COUNTS = {
  Differences: "Figures that differ from the product's",
  InputsChanged: "Inputs changed that the formulas follow",
  NeedsEngine: "Inputs changed that need the engine",
  InputsNotValid: "Inputs that the product would refuse",
} as const;

interface Pair {
  readonly label: string;
  readonly formula: string;
  readonly product: Cell;
  readonly unit: CellUnit;
}

const labelAt = ({ columns }: ShownTable, row: number): string => String(cellAt(columns[0] as Column, row));

function pairsIn(table: ShownTable): Pair[] {
  return table.columns.flatMap((column) =>
    (column.product ?? []).map((product, row) => ({
      label: `${table.title}: ${column.name}, ${labelAt(table, row)}`,
      formula: `{${table.id}.${column.key}#${row}}`,
      product,
      unit: unitAt(column, row),
    })),
  );
}

function ratingPairs(table: ShownTable): Pair[] {
  const { cells = [] } = table.columns.find(({ key }) => key === "product") ?? {};
  return cells.map((product, row) => {
    return { label: `Rating of ${labelAt(table, row)}`, formula: `{${table.id}.rating#${row}}`, product, unit: "text" };
  });
}

function pairColumns(pairs: readonly Pair[], names: readonly [string, string, string]): Column[] {
  const unit = pairs.map((pair) => pair.unit);
  return [
    textColumn(
      "label",
      names[0],
      pairs.map(({ label }) => label),
    ),
    { key: "value", name: names[1], unit, cells: pairs.map(({ formula }) => ({ formula })) },
    { key: "product", name: names[2], unit, cells: pairs.map(({ product }) => product) },
  ];
}

const DIFFERENCE = { key: "difference", name: "Difference", unit: "number", format: "difference" } as const;

function figuresTable(pairs: readonly Pair[]): ShownTable {
  const { absolute, relative } = TOLERANCE;
  const each = (ofText: string | null, ofNumber: string): Cell[] =>
    pairs.map(({ unit }) => (unit !== "text" ? { formula: ofNumber } : ofText === null ? null : { formula: ofText }));
  const verdict = (test: string): string => `IF(${test},"agrees","differs")`;
  const near = `ABS({difference})<=${absolute}+${relative}*ABS({product})`;
  return {
    id: "_check",
    sheet: "Check",
    title: "Each formula beside the product's own figure",
    note: `The product's figures are for the deal as rated, so they differ once an input is changed. Two numbers agree when they are within ${absolute}, and ${relative} of their size.`,
    columns: [
      ...pairColumns(pairs, ["Figure", "Formula", "Product"]),
      { ...DIFFERENCE, cells: each(null, "{value}-{product}") },
      { key: "state", name: "Result", unit: "text", cells: each(verdict("{value}={product}"), verdict(near)) },
    ],
  };
}

/** A total for each run of like columns that could be typed over. */
function totalsTable(tables: readonly ShownTable[], values: Calculator): ShownTable[] {
  const runs = tables.flatMap((table) => {
    const found: { table: ShownTable; first: Column; last: Column }[] = [];
    for (const [at, column] of table.columns.entries()) {
      const open = found.at(-1);
      if (!column.role || column.role === "engine" || column.unit === "text" || rowCount(table) === 0) continue;
      const joins = open && open.last === table.columns[at - 1] && open.last.role === column.role;
      if (joins && open.last.unit === column.unit) open.last = column;
      else found.push({ table, first: column, last: column });
    }
    return found;
  });
  const pairs = runs.map(({ table, first, last }): Pair => {
    const formula = `SUM({${table.id}.${first.key}:${last.key}})`;
    const label = `${table.title}: ${first === last ? first.name : `${first.name} to ${last.name}`}`;
    return { label, formula, product: Number(values.of({ formula })), unit: "number" };
  });
  const states = runs.map(({ first }) => ({
    formula: `IF(ABS({difference})<=1e-12*ABS({product}),"as rated","${first.role === "input" ? "changed" : RERUN}")`,
  }));
  const columns = [
    ...pairColumns(pairs, ["Columns", "Total now", "As rated"]),
    { ...DIFFERENCE, formula: "{value}-{product}" },
    { key: "state", name: "State", unit: "text", cells: states } as const,
  ];
  const note = "A total that moves shows that a table has been typed over.";
  return pairs.length > 0 ? [{ id: "_totals", sheet: "Check", title: "Totals of the tables", note, columns }] : [];
}

/** `values` works out `tables`, which are all but the inputs' and the ratings'. */
export function checkSheet(
  inputs: Inputs,
  ratings: readonly ShownTable[],
  tables: readonly ShownTable[],
  values: Calculator,
): { tables: ShownTable[]; names: Name[] } {
  const steps = inputs.checked.map(({ label, name, product, unit }): Pair => ({ label, formula: name, product, unit }));
  const figures = figuresTable([...ratings.flatMap(ratingPairs), ...steps, ...tables.flatMap(pairsIn)]);
  const totals = totalsTable(tables, values);
  const count = (word: string, among: readonly ShownTable[]): Cell => {
    const stated = among.filter(({ columns }) => columns.some(({ key }) => key === "state"));
    return { formula: stated.map(({ id }) => `COUNTIF({${id}.state},"${word}")`).join("+") || "0" };
  };
  const typed = [...inputs.typed, ...totals];
  const cells = [
    // What is left over, so that an error counts as a difference.
    { formula: `${rowCount(figures)}-COUNTIF({_check.state},"agrees")` },
    count("changed", typed),
    count(RERUN, typed),
    count(NOT_VALID, [...inputs.typed, ...inputs.steps]),
  ];
  const columns: Column[] = [
    textColumn("label", "What", Object.values(COUNTS)),
    { key: "count", name: "Count", unit: "number", cells },
  ];
  return {
    tables: [{ id: "_counts", sheet: "Check", title: "Check", columns }, figures, ...totals],
    names: Object.keys(COUNTS).map((name, row) => nameFor(name, `_counts.count#${row}`)),
  };
}

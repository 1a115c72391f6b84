// Readings of a table that several methodologies share, as formulas.
import type { Unit } from "@clo-ratings/deal";
import type { Column, Figure, Role, Table } from "./workings.js";

/** A table's basis and source, for its note. */
export const cited = ({ basis, source }: { readonly basis: string; readonly source: string }): string =>
  `Basis: ${basis}. Source: ${source}.`;

export const textColumn = (key: string, name: string, cells: readonly string[]): Column => ({
  key,
  name,
  unit: "text",
  cells,
});

/** Cumulative rates by rating and whole year. */
export interface YearTable {
  readonly table: Table;
  /** The year in which a time falls, or else the table's last. */
  yearOf(time: string): string;
  /** One row's rate at a time in that year: linear between years, from zero, and at most 1. */
  rateAt(row: number, time: string, year: string): string;
}

/** A row that is shorter than the others goes on at its last slope. */
export function yearTable(
  head: Omit<Table, "columns">,
  ratings: readonly string[],
  rows: readonly (readonly number[])[],
  role: Role = "input",
): YearTable {
  const years = Math.max(...rows.map(({ length }) => length));
  const rateIn = (year: number, row: readonly number[]): number => {
    const [before = 0, last = 0] = [0, ...row].slice(-2);
    return [0, ...row][year] ?? last + (last - before) * (year - row.length);
  };
  const columns = Array.from({ length: years + 1 }, (_, year): Column => {
    const cells = rows.map((row) => rateIn(year, row));
    return { key: `y${year}`, name: `Year ${year}`, unit: "loss", role, cells };
  });
  return {
    table: { ...head, columns: [textColumn("rating", "Rating", ratings), ...columns] },
    yearOf: (time) => `MAX(1,MIN(ROUNDUP(${time},0),${years}))`,
    rateAt(row, time, year) {
      const [start, end] = ["", "+1"].map((next) => `INDEX({${head.id}.y0:y${years}#${row}},${year}${next})`);
      return `MIN(1,${start}+(${end}-${start})*(${time}-${year}+1))`;
    },
  };
}

/** The line through the two rows either side of `x`, which is held within the column `xs`. That column ascends. */
export function interpolated(
  figure: { readonly name: string; readonly label: string; readonly unit: Unit } & Pick<Figure, "source" | "product">,
  x: string,
  xs: string,
  ys: string,
): Figure[] {
  const [row, part] = [`${figure.name}Row`, `${figure.name}Part`];
  const [x0, x1, y0, y1] = [xs, ys].flatMap((list) => [`INDEX(${list},${row})`, `INDEX(${list},${row}+1)`]);
  const held = `MIN(MAX(${x},MIN(${xs})),MAX(${xs}))`;
  const step = (name: string, what: string, formula: string, source: string): Figure => {
    return { name, label: `${figure.label}: ${what}`, value: { formula }, unit: "number", source };
  };
  return [
    step(row, "row", `MIN(MATCH(${held},${xs},1),COUNT(${xs})-1)`, `The table's last row at or below ${x}`),
    step(part, "part of the way", `(${held}-${x0})/(${x1}-${x0})`, "From that row to the next"),
    { ...figure, value: { formula: `${y0}+(${y1}-${y0})*${part}` } },
  ];
}

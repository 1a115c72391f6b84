// A collateral quality matrix as tables for CSV and XLSX.
import { marksKey, type Result } from "@clo-ratings/methodology";
import type { Sheet } from "./sheet.js";

/** What these tables need of a solved matrix, whichever methodology solved it. */
export interface SolvedMatrix extends Pick<Result, "indicative" | "outOfScope"> {
  /** By spread, then by diversity. */
  readonly cells: readonly {
    readonly was: number;
    readonly diversity: number;
    readonly maxWarf: number | null;
    readonly binding: string | null;
    readonly indenture?: number | null;
    readonly headroom?: number | null;
  }[];
}

const besideOf = ({ cells }: SolvedMatrix): readonly ("indenture" | "headroom")[] =>
  cells[0]?.indenture === undefined ? [] : ["indenture", "headroom"];

/** What the figures are. `methodology` is the name of the one that solved it. */
export function matrixKey(matrix: SolvedMatrix, methodology: string): string {
  const meaning = `The highest WARF at which every class keeps its target under ${methodology} methodology, by minimum spread and diversity score.`;
  return [meaning, ...marksKey([matrix])].join(" ");
}

/** A row for each cell. */
export function matrixSheet(matrix: SolvedMatrix): Sheet {
  const beside = besideOf(matrix);
  return {
    title: "Cells",
    columns: [
      { name: "was", unit: "rate" },
      { name: "diversity", unit: "number" },
      { name: "maxWarf", unit: "number" },
      { name: "binding", unit: "text" },
      { name: "indicative", unit: "text" },
      ...beside.map((name) => ({ name, unit: "number" as const })),
    ],
    rows: matrix.cells.map(({ was, diversity, maxWarf, binding, ...cell }) => [
      was,
      diversity,
      maxWarf,
      binding,
      String(matrix.indicative),
      ...beside.map((key) => cell[key] ?? null),
    ]),
  };
}

/** The solved grid, the indenture's and the headroom if it has one, and then the cells. */
export function matrixWorkbook(matrix: SolvedMatrix, methodology: string, notice: string): Sheet[] {
  const { cells } = matrix;
  const valuesOf = (axis: "was" | "diversity"): number[] => [...new Set(cells.map((cell) => cell[axis]))];
  const grid = (title: string, key: "maxWarf" | "indenture" | "headroom"): Sheet => ({
    title,
    columns: [
      { name: "WAS", unit: "rate" },
      ...valuesOf("diversity").map((score) => ({ name: `Diversity ${score}`, unit: "number" as const })),
    ],
    rows: valuesOf("was").map((was) => [
      was,
      ...cells.filter((cell) => cell.was === was).map((cell) => cell[key] ?? null),
    ]),
  });
  return [
    { ...grid("Matrix", "maxWarf"), note: `${matrixKey(matrix, methodology)} ${notice}` },
    ...besideOf(matrix).map((key) => grid(key === "indenture" ? "Indenture" : "Headroom", key)),
    matrixSheet(matrix),
  ];
}

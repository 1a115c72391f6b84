// A rating's workings as data. Nothing here knows a cell's address: the workbook gives those.
import type { Pool } from "@clo-ratings/core-portfolio";
import type { Basis, Unit } from "@clo-ratings/deal";

/**
 * A spreadsheet formula with no leading `=`. It names a figure as it is, and cells in braces:
 *
 * - `{rate}`: this row of a column of this table; `{levels.rate@}`: the same row of another table
 * - `{levels.rate}`: a whole column; `{levels.rate#2}` and `{levels.rate#2:5}`: some of its rows, counted from 0
 * - `{rates.y0:y10#2}`: several columns
 *
 * Never put a user's text in one.
 */
export interface Formula {
  readonly formula: string;
}

/** A string is always text. */
export type Cell = number | string | null | Formula;

/**
 * What typing over a value does. An `input` moves the ratings through the formulas. One that is `fixed` cannot without
 * the engine, so the ratings are withdrawn. An `engine` value is a result that no formula rebuilds.
 */
export type Role = "input" | "fixed" | "engine";

/** A `date` is written as 2026-01-31, and a `scenario` as `clo cashflows --scenario` takes it. */
export type CellUnit = Unit | "date" | "scenario";

export interface Column {
  /** Letters and digits, by which formulas refer to it. */
  readonly key: string;
  readonly name: string;
  /** One for the column, or one for each row. */
  readonly unit: CellUnit | readonly CellUnit[];
  readonly role?: Role;
  /** Give these, or one `formula` for every row. */
  readonly cells?: readonly Cell[];
  readonly formula?: string;
  /** The product's own figure for each row, which the check sheet sets beside the formula's. */
  readonly product?: readonly number[];
}

export interface Table {
  /** Letters and digits, by which formulas refer to it. */
  readonly id: string;
  /** Tables with one sheet's name stand one below another. */
  readonly sheet: string;
  readonly title: string;
  /** Its basis and source, or how it is worked out. */
  readonly note?: string;
  /** It has a row for each loan, so a very large tape gets values in place of formulas. */
  readonly byLoan?: boolean;
  /** The first names each row. */
  readonly columns: readonly Column[];
}

/** One named cell: an input, or a step that is worked out. */
export interface Figure {
  /** The cell's name in the workbook. */
  readonly name: string;
  /** It takes the place of the result's assumption of this name, with that one's basis and source. */
  readonly label: string;
  readonly value: number | Formula;
  readonly unit: Unit;
  /** Of a number. Default: `fixed`. */
  readonly role?: Role;
  readonly basis?: Basis;
  readonly source?: string;
  /** Outside these the product refuses the deal, and so does the workbook. */
  readonly within?: readonly [least: number, most: number];
  /** Of a formula: the product's own figure, for the check sheet. */
  readonly product?: number;
}

export interface LadderWorkings {
  /** Of a tranche or instrument. */
  readonly name: string;
  /** One for each level of its ladder. What is left out is the result's own figure, which no input may move. */
  readonly levels: readonly { readonly value?: Formula; readonly hurdle?: Formula }[];
  /** The notch of the best rating that it may have, where an input can move that. Default: the ladder's own cap. */
  readonly cap?: number | Formula;
}

/** How a rating follows from its inputs. The workbook adds the verdicts, the ratings, the deal and the tape. */
export interface Workings {
  readonly figures: readonly Figure[];
  readonly tables: readonly Table[];
  /** A note with none is shown as values, and loses its rating when any input is changed. */
  readonly ladders: readonly LadderWorkings[];
  /** What a reader must know first, such as what is not rebuilt. */
  readonly notes?: readonly string[];
  /** The loans under the methodology's own rules, for the tape's sheet. Default: the indenture's. */
  readonly loans?: Pool;
}

export const isFormula = (cell: Cell | undefined): cell is Formula => typeof cell === "object" && cell !== null;

export const rowCount = ({ columns }: Table): number => Math.max(0, ...columns.map(({ cells }) => cells?.length ?? 0));

export const unitAt = ({ unit }: Column, row: number): CellUnit =>
  typeof unit === "string" ? unit : (unit[row] ?? "number");

/** A date as a spreadsheet counts it. */
export const serialOf = (date: string): number => Date.parse(date) / 86_400_000 + 25_569;

export function cellAt(column: Column, row: number): Cell {
  if (column.formula !== undefined) return { formula: column.formula };
  const cell = column.cells?.[row] ?? null;
  return typeof cell === "string" && unitAt(column, row) === "date" ? serialOf(cell) : cell;
}

// What a rating's workbook is made of, before it has addresses.
import { type Column, type Formula, rowCount, type Table } from "@clo-ratings/formulas";
import type { Format, Look } from "../files/xlsx/styles.js";

/** The workbook's own ids start with `_`, `deal` or `tape`, apart from any methodology's. */
export interface ShownTable extends Table {
  readonly columns: readonly (Column & { readonly look?: Look; readonly format?: Format })[];
}

/** Lines of text across a sheet. A `term` stands in the first column. */
export interface Prose {
  readonly sheet: string;
  readonly title?: string;
  readonly lines: readonly {
    readonly text: string | Formula;
    readonly look?: Look;
    readonly term?: { readonly text: string; readonly look: Look };
  }[];
}

export type Block = ShownTable | Prose;

export const isTable = (block: Block): block is ShownTable => "columns" in block;

/** A workbook's name for some cells of a table. */
export interface Name {
  readonly name: string;
  readonly value: Formula;
}

export const nameFor = (name: string, reference: string): Name => ({ name, value: { formula: `{${reference}}` } });

/** In place of a result that the formulas can no longer stand behind. */
export const RERUN = "rerun clo";
export const NOT_VALID = "not valid";

/** With more rows than this, a table of loans holds values, since each formula may read every loan. */
export const MOST_LOANS_AS_FORMULAS = 5000;

export const holdsValues = (table: Table): boolean => table.byLoan === true && rowCount(table) > MOST_LOANS_AS_FORMULAS;

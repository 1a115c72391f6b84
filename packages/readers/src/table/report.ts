// What a reader is told, and what it tells back.
import type { AssetClass } from "@clo-ratings/core-portfolio";
import { type Fault, InputError } from "@clo-ratings/deal";
import type { Encoding } from "../decode-text.js";

/** The user's overrides. A deal file keeps those of its tape under `portfolio`. */
export interface TableSettings {
  /** The name of a workbook's sheet. */
  readonly sheet?: string;
  /** Our column, to its header or its position (`#7`). Null or `none` leaves the column unread. */
  readonly columns?: Readonly<Record<string, string | null>>;
  /** Our column, to words such as `bp` or `day-first`. The keys `dates` and `numbers` stand for every column. */
  readonly units?: Readonly<Record<string, string>>;
  /** Our column, to what each of the file's own words means in it. Null means no value. */
  readonly values?: Readonly<Record<string, Readonly<Record<string, string | number | boolean | null>>>>;
  /** Lines to leave out. */
  readonly skipRows?: readonly number[];
  /**
   * How the user can give these, and so what a message advises: keys of a `deal` file (the default), those or
   * command-line `flags`, or `none`, when only the file itself can be corrected.
   */
  readonly settingsBy?: "deal" | "flags" | "none";
}

export interface ColumnReport {
  /** Our name for it. */
  readonly field: string;
  readonly header: string;
  /** Counted from 1. */
  readonly position: number;
  /** In the words of the `units` setting. */
  readonly unit?: string;
  readonly chosenBy: "name" | "user";
}

/** A word that was read as no value, and that `values` could give a meaning. */
export interface UnknownWord {
  readonly field: string;
  readonly word: string;
  /** How many rows hold it. */
  readonly rows: number;
}

export interface TableReport {
  readonly file: string;
  /** This and what follows are absent, or empty, if reading stopped before it was known. */
  readonly format?: "csv" | "xlsx";
  readonly encoding?: Encoding;
  readonly separator?: string;
  readonly sheet?: string;
  readonly sheets?: readonly string[];
  readonly headerLine?: number;
  /** Every header in order, blank ones too. */
  readonly headers: readonly string[];
  /** For each header, the first few values under it, as the file has them. */
  readonly samples: readonly (readonly string[])[];
  readonly columns: readonly ColumnReport[];
  readonly unused: readonly string[];
  readonly unknownWords?: readonly UnknownWord[];
  readonly skipped: readonly { readonly line: number; readonly reason: string }[];
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

export interface TapeReport extends TableReport {
  /** The kind of pool that its columns point to, if they point to one. */
  readonly assetClass?: AssetClass;
  /** The date that the tape gives for itself. */
  readonly asOf?: string;
  /** The total that the tape prints, and the sum of the rows that it covers. */
  readonly total?: { readonly line: number; readonly printed: number; readonly read: number };
}

/** A table that could not be read, with all that was found out about it on the way. */
export class TapeError extends InputError {
  readonly report: TapeReport;

  constructor(faults: readonly Fault[], report: TapeReport) {
    super(faults);
    this.report = report;
  }
}

import { type DeclaredColumns, nearest } from "@clo-ratings/core-portfolio";
import type { Fault } from "@clo-ratings/deal";
import type { Fields } from "./find-header.js";
import { fold } from "./header-names.js";
import { type TableReport, type TableSettings, TapeError, type TapeReport, type UnknownWord } from "./report.js";
import { type Cell, cleaned, grouped, type Row, textOf, UNCALCULATED } from "./sheet.js";

export interface TableRequest extends TableSettings {
  readonly file: string;
  readonly fields: Fields;
  readonly required: readonly string[];
  /** The fields that hold money, for which a header such as "Par (%)" is never taken. */
  readonly amounts?: readonly string[];
  /** Those of the fields that methodologies declare. */
  readonly declaredColumns?: DeclaredColumns;
  /** Frees the cells of columns that no field names. */
  readonly onlyNamed?: boolean;
  /** The key of the deal file under which this file's settings live, if it has any, so that a fix may name them. */
  readonly settingsAt?: "portfolio" | "rates";
}

export interface Column {
  readonly field: string;
  readonly header: string;
  /** Counted from 0. */
  readonly index: number;
  readonly chosenBy: "name" | "user";
  unit?: string;
}

/** A field's name, or the index of any column. */
export type ColumnName = string | number;

/** A column of codes or words has fewer different values than this. */
export const MOST_DISTINCT = 100;

/** A column that is wrong throughout needs one fix, not a hundred thousand messages. */
const MOST_FAULTS_A_COLUMN = 25;

const NEVER_CALCULATED = [
  `${UNCALCULATED} is a formula that was never calculated`,
  "Open the workbook and save it, so that its formulas have values.",
] as const;

/** A mapping's keys ignore case and spaces. Signs stay, since B+ is not B-. */
const valueKey = (text: string): string => cleaned(text).toLowerCase().replace(/ /g, "");

/** The rows under a header, and everything found wrong with them so far. */
export class Table {
  readonly request: TableRequest;
  origin: Pick<TableReport, "format" | "encoding" | "separator" | "sheet" | "sheets" | "headerLine"> = {};
  from1904 = false;
  /** The rows above the header. */
  title: readonly Row[] = [];
  headers: readonly string[] = [];
  rows: readonly Row[] = [];
  /** The first rows with all their cells, read or not. */
  readonly sample: (readonly Cell[])[] = [];
  /** Each column's first different values, from all the rows. */
  distinct: readonly ReadonlySet<Cell>[] = [];
  readonly columns: Map<string, Column> = new Map();
  /** For a field that was found by name, the other columns that it could be, best first. */
  readonly backups: Map<string, Column[]> = new Map();
  /** The indexes of the backups that were drawn on. */
  readonly alsoRead: Set<number> = new Set();
  readonly faults: Fault[] = [];
  readonly skipped: { line: number; reason: string }[] = [];
  readonly warnings: { code: string; message: string }[] = [];
  readonly unknownWords: UnknownWord[] = [];
  /** The rows that the user left out. A printed total may still count them. */
  readonly leftOut: Row[] = [];
  readonly #faultCounts = new Map<string, number>();

  constructor(request: TableRequest) {
    this.request = request;
  }

  column(name: ColumnName): Column | undefined {
    if (typeof name === "string") return this.columns.get(name);
    const header = this.headers[name] || `#${name + 1}`;
    return { field: header, header, index: name, chosenBy: "name" };
  }

  /** The column's cell in each row, after the user's mapping of values. */
  cells(name: ColumnName): Cell[] {
    const column = this.column(name);
    if (!column) return new Array<Cell>(this.rows.length).fill("");
    // An amount that is merged over several rows is there once.
    const once = this.request.amounts?.includes(column.field);
    const cells = this.rows.map((row) =>
      once && row.shown?.[column.index]?.merged ? "" : (row.cells[column.index] ?? ""),
    );
    const own = this.#entry(this.request.values, name);
    if (!own) return cells;
    const mapping = new Map(Object.entries(own).map(([from, to]) => [valueKey(from), to ?? ""]));
    return cells.map((cell) => {
      const mapped = mapping.get(valueKey(textOf(cell))) ?? cell;
      return typeof mapped === "boolean" ? String(mapped) : mapped;
    });
  }

  /** False if no cell of the column can match, which spares a pass over the rows. */
  mayHold({ field, index }: Column, pattern: RegExp): boolean {
    const seen = this.distinct[index];
    if (!seen || seen.size >= MOST_DISTINCT || this.#entry(this.request.values, field)) return true;
    return [...seen].some((cell) => pattern.test(textOf(cell)));
  }

  /** The user's unit for the column, if it is among these. */
  unit<Word extends string>(name: ColumnName, among: readonly Word[]): Word | undefined {
    const words = this.#entry(this.request.units, name)
      ?.toLowerCase()
      .split(/[\s,]+/);
    return among.find((word) => words?.includes(word));
  }

  #entry<T>(settings: Readonly<Record<string, T>> | undefined, name: ColumnName): T | undefined {
    return Object.entries(settings ?? {}).find(([key]) => fold(key) === fold(String(name)))?.[1];
  }

  /** A setting as the user gives it: `portfolio.sheet (--sheet)`. Undefined if they have no way to give it. */
  setting(key: string, flag: string): string | undefined {
    const { settingsAt, settingsBy } = this.request;
    return settingsAt && settingsBy !== "none" ? `${settingsAt}.${key}${this.orFlag(flag)}` : undefined;
  }

  /** Every flag in a message comes through here, so that none is shown to a user who has no command line. */
  orFlag(flag: string): string {
    return this.request.settingsBy === "flags" ? ` (${flag})` : "";
  }

  /** How to leave a line out, to follow "if it is no loan,". */
  skipping(line: number): string {
    const setting = this.setting("skipRows", `--skip-row ${line}`);
    return setting ? `list its line under ${setting}` : "remove it";
  }

  /** The fix that names a setting, after the change to the file that would do as well. */
  advice(group: "columns" | "units", field: string, choices: readonly string[], edit = ""): string {
    const setting = this.setting(`${group}.${field}`, `--${group.slice(0, -1)} ${field}=${choices[0]}`);
    const inHeader = group === "units" ? "Give its unit in its header" : `Name the right column "${field}"`;
    if (!setting) return `${edit || inHeader}.`;
    return `${edit ? `${edit}, or set` : "Set"} ${setting} to ${choices.join(" or ")}.`;
  }

  fault(key: string | undefined, line: number | undefined, message: string, fix: string): void {
    const count = (this.#faultCounts.get(key ?? "") ?? 0) + 1;
    this.#faultCounts.set(key ?? "", count);
    if (count > MOST_FAULTS_A_COLUMN) return;
    this.faults.push({ file: this.request.file, ...(line && { line }), ...(key && { key }), message, fix });
  }

  /** What `read` gives, or else its first fault, with all of them taken back. */
  attempt<T>(read: () => T): { readonly value: T } | { readonly fault: Fault } {
    const [before, counts] = [this.faults.length, [...this.#faultCounts]];
    const value = read();
    const [fault] = this.faults.splice(before);
    this.#faultCounts.clear();
    for (const [key, count] of counts) this.#faultCounts.set(key, count);
    return fault ? { fault } : { value };
  }

  /** A fault in the row at this index of `rows`. */
  faultAt(column: Column, at: number, message: string, fix: string): undefined {
    const { line, cells } = this.rows[at] ?? {};
    if (cells?.[column.index] !== UNCALCULATED) this.fault(column.header, line, message, fix);
    else this.fault(column.header, line, ...NEVER_CALCULATED);
  }

  /** A fault in a setting that names something unknown. */
  unknown(key: string, word: string, what: string, known: Iterable<string>): void {
    const near = nearest(word, known);
    this.fault(key, undefined, `"${word}" is not ${what}`, near ? `The nearest is "${near}".` : "Remove it.");
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  report(): TableReport {
    const used = [...this.columns.values()].sort((a, b) => a.index - b.index);
    const taken = new Set([...used.map(({ index }) => index), ...this.alsoRead]);
    return {
      file: this.request.file,
      ...this.origin,
      headers: this.headers,
      samples: this.headers.map((_, index) =>
        this.sample
          .map((cells) => textOf(cells[index]))
          .filter(Boolean)
          .slice(0, 3),
      ),
      columns: used.map(({ index, ...column }) => ({ ...column, position: index + 1 })),
      unused: this.headers.filter((header, index) => header && !taken.has(index)),
      skipped: this.skipped.toSorted((a, b) => a.line - b.line),
      warnings: this.warnings,
      ...(this.unknownWords.length > 0 && { unknownWords: this.unknownWords }),
    };
  }

  /** Throws every fault found so far, in the order of the file. */
  stopOnFaults(report: TapeReport = this.report()): void {
    if (this.faults.length === 0) return;
    const inOrder = this.faults.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    throw new TapeError(
      [...inOrder, ...[...this.#faultCounts].flatMap(([key, count]) => this.#summary(key, count))],
      report,
    );
  }

  /** Counts the faults that were not listed, and doubts a column that is wrong in most rows. */
  #summary(key: string, count: number): Fault[] {
    const field = [...this.columns.values()].find(({ header }) => header === key)?.field;
    const doubted = field !== undefined && count > Math.max(2, this.rows.length / 2);
    const unlisted = count - MOST_FAULTS_A_COLUMN;
    if (unlisted <= 0 && !doubted) return [];
    const message = unlisted > 0 ? `${grouped(unlisted)} more faults are not listed` : "most rows could not be read";
    const fix =
      doubted && this.advice("columns", field, ["HEADER", "none"], `If this is not the column for ${field}, rename it`);
    return [{ file: this.request.file, ...(key && { key }), message, ...(fix && { fix }) }];
  }
}

/** "line 4", or "lines 4, 9, 12, 15, 20 and 7 more". */
export function linesIn(lines: readonly number[]): string {
  const more = lines.length > 5 ? ` and ${grouped(lines.length - 5)} more` : "";
  return `line${lines.length > 1 ? "s" : ""} ${lines.slice(0, 5).join(", ")}${more}`;
}

// Methodologies' own columns in a deal. A checked deal says what kind each one is, so that it can be checked again,
// stressed and traded by code that knows no methodology.
import {
  DECLARED_KINDS,
  type DeclaredColumn,
  type DeclaredColumns,
  declarationFaults,
  declaredReader,
  isoDate,
  LOAN_FIELDS,
  type Loan,
  nearest,
  rate,
  refuse,
  watchIn,
} from "@clo-ratings/core-portfolio";
import * as z from "zod";
import { check, type Fault, faultAt } from "../faults.js";

const values = z.array(z.string()).max(5000).optional();

const declarationSchema = z.strictObject({
  kind: z.enum(DECLARED_KINDS).describe("The kind of value"),
  agency: z.enum(["moodys", "sp", "fitch", "dbrs"]).optional().describe("Whose scale a rating is on"),
  scale: values.describe("A rating's own scale, best first"),
  words: values.describe("The values of a word"),
  min: z.number().optional().describe("The least rate or number"),
  max: z.number().optional().describe("The greatest rate or number"),
  integer: z.boolean().optional().describe("Whether a number is whole"),
});

export const declarationsSchema = z.record(z.string(), declarationSchema);

type Declarations = z.output<typeof declarationsSchema>;

export function declarationsAreSound({ portfolio }: { portfolio: { declaredColumns?: Declarations } }): Fault[] {
  return declarationFaults(portfolio.declaredColumns ?? {}).map(({ name, message }) =>
    faultAt(["portfolio", "declaredColumns", name], message, ""),
  );
}

/** As much of each column as a deal holds. */
export function declarationsOf(columns: DeclaredColumns): Declarations {
  const keys = Object.keys(declarationSchema.shape);
  const held = (column: DeclaredColumn): unknown =>
    Object.fromEntries(Object.entries(column).filter(([key, value]) => keys.includes(key) && value !== undefined));
  return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, held(column)])) as Declarations;
}

/** The portfolio, saying what kind each of these columns is that its loans have. */
export function withDeclarations<Portfolio extends { loans?: Loan[]; declaredColumns?: Declarations }>(
  portfolio: Portfolio,
  columns: DeclaredColumns,
): Portfolio {
  const used = Object.entries(columns).filter(([name]) => portfolio.loans?.some((loan) => name in loan));
  if (used.length === 0) return portfolio;
  const declaredColumns = { ...portfolio.declaredColumns, ...declarationsOf(Object.fromEntries(used)) };
  return { ...portfolio, declaredColumns };
}

function valueSchema(name: string, column: DeclaredColumn): z.ZodType {
  const { kind, min = 0, max, integer } = column;
  if (kind === "rate") return rate({ min, max });
  if (kind === "date") return isoDate();
  if (kind === "number") return (integer ? z.int() : z.number()).min(min).max(max ?? 1e9);
  const read = declaredReader(column);
  return z.union([z.string(), z.number(), z.boolean()]).transform((written, context) => {
    const reading = String(written).trim() ? read(String(written)) : { value: undefined };
    return "value" in reading
      ? reading.value
      : refuse(context, `"${written}" is not a known value of ${name}`, reading.advice);
  });
}

type Row = Record<string, unknown>;

const isRow = (value: unknown): value is Row => typeof value === "object" && value !== null && !Array.isArray(value);

export interface Apart {
  /** The deal without the declared columns' values, for the schema of the built-in fields. */
  readonly plain: unknown;
  readonly faults: readonly Fault[];
  /** Puts the checked values back on the checked loans. */
  restore<Portfolio extends { loans?: Loan[] }>(portfolio: Portfolio): Portfolio;
  /** A loan's unknown key may be a slip for a declared column, or one whose methodology is not loaded. */
  explain(fault: Fault): Fault;
}

function explained(fault: Fault, names: readonly string[]): Fault {
  const [top, list, , key, deeper] = fault.path ?? [];
  const isLoanKey = top === "portfolio" && list === "loans" && typeof key === "string" && deeper === undefined;
  if (!isLoanKey || fault.message !== "is not a known key") return fault;
  const near = nearest(key, [...Object.keys(LOAN_FIELDS), ...names], Math.max(2, key.length / 2));
  const fix = near ? `The nearest is "${near}".` : fault.fix;
  const load = "If it is a methodology's own column, load that with --plugin, or give its columns as declaredColumns.";
  return { ...fault, fix: key.includes("_") ? `${fix} ${load}` : fix };
}

/** Checks the values of the declared columns on inline loans: those `given`, and any that the deal itself declares. */
export function declaredApart(input: unknown, given: DeclaredColumns): Apart {
  const portfolio = isRow(input) && isRow(input.portfolio) ? input.portfolio : {};
  const own = portfolio.declaredColumns ? (declarationsSchema.safeParse(portfolio.declaredColumns).data ?? {}) : {};
  const columns: DeclaredColumns = { ...(declarationFaults(own).length === 0 && own), ...given };
  const names = Object.keys(columns);
  const explain = (fault: Fault): Fault => explained(fault, names);
  const rows: readonly unknown[] = Array.isArray(portfolio.loans) && names.length > 0 ? portfolio.loans : [];
  const readers = Object.entries(columns).map(([name, column]) => {
    return { name, of: column.of, schema: valueSchema(name, column), known: new Map<unknown, unknown>() };
  });
  const faults: Fault[] = [];
  const found = new Map<number, Row>();
  const loans = rows.map((row, at) => {
    if (!isRow(row)) return row;
    const read: Row = {};
    for (const { name, of, schema, known } of readers) {
      const written = row[name];
      if (written !== undefined && !known.has(written)) {
        const checked = check(schema, written, ["portfolio", "loans", at, name]);
        if (checked.faults) faults.push(...checked.faults);
        else known.set(written, checked.value);
      }
      const value = known.get(written) ?? (of === undefined ? undefined : watchIn(row[of]));
      if (value !== undefined) read[name] = value;
    }
    if (Object.keys(read).length > 0) found.set(at, read);
    if (!names.some((name) => name in row)) return row;
    return Object.fromEntries(Object.entries(row).filter(([key]) => !Object.hasOwn(columns, key)));
  });
  return {
    plain: rows.length > 0 ? { ...(input as Row), portfolio: { ...portfolio, loans } } : input,
    faults,
    explain,
    restore(checked) {
      if (found.size === 0) return checked;
      const whole = checked.loans?.map((loan, at) => Object.assign(loan, found.get(at)));
      return withDeclarations({ ...checked, loans: whole }, given);
    },
  };
}

const headerKey = (header: string): string =>
  header
    .toLowerCase()
    .replace(/\(.*?\)|[^\p{L}\p{N}]/gu, "")
    .replace(/^s(and|n)p|^standard(and)?poors/, "sp");

/** Those of a tape's headers that name one of the columns. */
export function headersOf(columns: DeclaredColumns, headers: readonly string[]): string[] {
  const known = new Set(
    Object.entries(columns).flatMap(([name, own]) => [name, ...(own.headers ?? [])].map(headerKey)),
  );
  return headers.filter((header) => known.has(headerKey(header)));
}

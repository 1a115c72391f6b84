import * as z from "zod";
import { type Field, LOAN_FIELDS } from "./fields.js";
import type { Loan } from "./loan.js";
import { memoised } from "./pool/total.js";
import { parseRating, type Watch } from "./ratings.js";
import { amount, isoDate, rate, refuse } from "./values.js";
import { readWord, wordAdvice } from "./words.js";

/** A loan as a person types it: `spread: "3.25%"`, `lien: "1st lien"`, `defaulted: "no"`. */
export type LoanInput = { par: number | string } & { [Name in keyof Loan]?: unknown };

const UNITRANCHE = "unitranche";

const SIGNS: Readonly<Record<Watch, string>> = { up: "+", down: "-", uncertain: "" };

const text = z.union([z.string(), z.number()]).transform((written) => String(written).trim() || undefined);

function word(field: Field): z.ZodType {
  return z.union([z.string(), z.number(), z.boolean()]).transform((written, context) => {
    if (field.kind === "flag" && typeof written === "boolean") return written;
    const read = readWord(field, String(written));
    // What belongs in another field stays until the whole loan is read.
    if (read.known && field.kind === "lien" && /unitranche/i.test(String(written))) return UNITRANCHE;
    if (read.known) return read.watch ? `${read.value} *${SIGNS[read.watch]}` : read.value;
    const message = `"${written}" is not a known ${field.kind.replace("_", " ")}`;
    return refuse(context, message, wordAdvice(field, read.nearest));
  });
}

function signedAmount(): z.ZodType {
  return z.union([z.number().min(-1e13).max(0), amount()]);
}

const schedule = z.array(z.strictObject({ date: isoDate(), amount: amount() })).min(1);

function schemaOf(field: Field): z.ZodType {
  const { kind, min = 0, max = 1 } = field;
  switch (kind) {
    case "text":
      return text;
    case "amount":
      return min < 0 ? signedAmount() : amount();
    case "rate":
    case "price":
      return rate({ min, max });
    case "number":
      return (field.integer ? z.int() : z.number()).min(min).max(max);
    case "date":
      return isoDate();
    case "amortisation":
      return z.union([schedule, word(field)]);
    case "properties": {
      const { par, property_type, state, msa, value, ncf, cap_rate } = LOAN_FIELDS;
      const fields = { name: LOAN_FIELDS.id, par, property_type, state, msa, value, ncf, cap_rate };
      return z.array(z.strictObject(shapeOf(fields))).min(1);
    }
    default:
      return word(field);
  }
}

function shapeOf(fields: Readonly<Record<string, Field>>): Record<string, z.ZodType> {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, schemaOf(field).optional()]));
}

/** Drops empty values, moves a review suffix such as `*-` to `watch`, and flags a unitranche. */
function tidy(fields: Record<string, unknown>): Loan {
  const loan: Record<string, unknown> = {};
  for (const name in fields) {
    const value = fields[name];
    if (value === undefined) continue;
    const { kind, agency } = LOAN_FIELDS[name as keyof Loan];
    const parsed = kind === "rating" && String(value).includes("*") ? parseRating(String(value), agency) : undefined;
    loan[name] = parsed?.rating ?? value;
    if (parsed && name !== "counterparty_rating" && name !== "country_ceiling") loan.watch ??= parsed.watch;
  }
  if (loan.lien === UNITRANCHE) Object.assign(loan, { lien: "first lien", unitranche: true });
  return loan as unknown as Loan;
}

const SHAPE: Readonly<Record<string, z.ZodType>> = { ...shapeOf(LOAN_FIELDS), par: amount() };

/** Checks one inline loan and puts its values in their standard spelling. It accepts its own output. */
export const loanSchema = z.strictObject(SHAPE).transform(tidy) as unknown as z.ZodType<Loan, LoanInput>;

/**
 * What `loanSchema` gives for each loan, or undefined if it would refuse any. It is several times quicker on a long
 * list, since it visits only the fields that are given, and reads each word once.
 */
export function soundLoans(written: readonly unknown[]): Loan[] | undefined {
  const fields = new Map(
    Object.entries(SHAPE).map(([name, schema], place) => {
      const read = (value: unknown): z.ZodSafeParseResult<unknown> => schema.safeParse(value);
      const repeats = !["text", "amount", "rate", "price"].includes(LOAN_FIELDS[name as keyof Loan].kind);
      const once = memoised(read);
      return [
        name,
        { name, place, read: (value: unknown) => (repeats && typeof value === "string" ? once : read)(value) },
      ];
    }),
  );
  const loans: Loan[] = [];
  for (const row of written) {
    if (!row || Object.getPrototypeOf(row) !== Object.prototype || !Object.hasOwn(row, "par")) return undefined;
    const given = Object.keys(row).map((name) => fields.get(name));
    if (!given.every((field) => field !== undefined)) return undefined;
    const values: Record<string, unknown> = {};
    for (const { name, read } of given.sort((a, b) => a.place - b.place)) {
      const { success, data } = read((row as Record<string, unknown>)[name]);
      if (!success) return undefined;
      values[name] = data;
    }
    loans.push(tidy(values));
  }
  return loans;
}

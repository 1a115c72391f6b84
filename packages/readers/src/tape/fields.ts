// What kind of value each column holds, and in which units.
import { type DeclaredColumns, type Field, type FieldKind, LOAN_FIELDS } from "@clo-ratings/core-portfolio";
import { DATE_ORDERS } from "../table/dates.js";
import { MARKS, SCALE_WORDS } from "../table/numbers.js";
import { RATE_UNITS } from "../table/rates.js";
import { tapeFields } from "./headers.js";

const KINDS: Readonly<Record<string, Field>> = {
  ...LOAN_FIELDS,
  lien_priority: LOAN_FIELDS.lien,
  second_lien: LOAN_FIELDS.defaulted,
  last_out: LOAN_FIELDS.defaulted,
  principal_days_past_due: LOAN_FIELDS.days_past_due,
  as_of: LOAN_FIELDS.maturity,
};

export const fieldOf = (name: string): Field => KINDS[name] ?? { kind: "text" };

export const INDUSTRY_LISTS = ["moodys", "dbrs", "nace", "naics", "sic"] as const;

/** What a coupon is, on a loan with no spread or rate type. */
export const COUPON_KINDS = ["floating", "fixed"] as const;

const UNITS: Readonly<Partial<Record<FieldKind, readonly string[]>>> = {
  amount: [...SCALE_WORDS, ...MARKS],
  rate: [...RATE_UNITS, ...MARKS],
  price: ["price", "amount", "percent", "fraction", ...SCALE_WORDS, ...MARKS],
  number: MARKS,
  date: DATE_ORDERS,
  industry: INDUSTRY_LISTS,
};

export const unitsOf = (name: string, declared: DeclaredColumns = {}): readonly string[] => [
  ...(UNITS[(declared[name] ?? fieldOf(name)).kind as FieldKind] ?? []),
  ...(name === "coupon" ? COUPON_KINDS : []),
];

/** The columns that a tape may have, each with the words that `units` accepts for it. */
export const tapeColumns = (declared: DeclaredColumns = {}): Record<string, readonly string[]> =>
  Object.fromEntries(Object.keys({ ...tapeFields(), ...declared }).map((name) => [name, unitsOf(name, declared)]));

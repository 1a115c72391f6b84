import type { Exhibit, Unit } from "@clo-ratings/deal";

/** A table for CSV or a workbook. `cents` is money as a decimal string, as the ledger holds it. */
export interface Sheet extends Omit<Exhibit, "columns"> {
  readonly columns: readonly { readonly name: string; readonly unit: Unit | "cents" }[];
  /** Follows `rows` a few at a time, so that a long table is never all held. */
  readonly more?: AsyncIterable<Exhibit["rows"]>;
}

export const isCents = (value: string, unit?: string): boolean => unit === "cents" && /^-?\d+\.\d\d$/.test(value);

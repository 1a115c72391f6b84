// The plain values in which any part of the model explains itself.

/**
 * Where a number comes from: the agency's text, our reading where it is silent or gives a range, our substitute
 * for what it does not publish, or the user's deal and options.
 */
export type Basis = "published" | "interpreted" | "stand-in" | "user";

/** How to print a number. `loss` is a rate that may be as small as parts in a million. */
export type Unit = "text" | "rate" | "loss" | "amount" | "years" | "factor" | "number";

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

export interface Assumption {
  readonly name: string;
  readonly value: Json;
  readonly unit?: Unit;
  readonly basis: Basis;
  /** The section or exhibit, the deal's key, or why we chose it. */
  readonly source: string;
}

export interface Warning {
  /** Stable, in kebab-case, for programs to match on. */
  readonly code: string;
  /** What was seen, the likely cause and the fix. */
  readonly message: string;
  /** On `unrated-loans`: the share of performing par whose rating was assumed. */
  readonly share?: number;
}

/** A table of workings, which `clo explain` and the page print without knowing the methodology. */
export interface Exhibit {
  readonly title: string;
  readonly columns: readonly { readonly name: string; readonly unit: Unit }[];
  readonly rows: readonly (readonly (string | number | null)[])[];
  readonly note?: string;
}

/** Why a methodology gives no rating. */
export interface Refusal {
  readonly status: "not-applicable" | "missing-data";
  readonly reason: string;
}

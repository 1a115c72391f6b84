/**
 * `published`: printed in the source. `interpreted`: the source is silent, second-hand or illegible on some point,
 * which `note` explains. `stand-in`: the agency does not publish it.
 */
export type Basis = "published" | "interpreted" | "stand-in";

/** Figures with their provenance. Rates are fractions and times are years, unless a field says otherwise. */
export interface Table<Data> {
  readonly name: string;
  readonly basis: Basis;
  readonly source: string;
  readonly note?: string;
  readonly data: Data;
}

export const DOCUMENT = "Moody's CLO methodology (2021)";

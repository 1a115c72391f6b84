/** Figures with their provenance. Rates are fractions and times are years, unless a field says otherwise. */
export interface Table<Data> {
  readonly name: string;
  /** `interpreted`: the text gives a range. `stand-in`: the text takes the real figure from another document. */
  readonly basis: "published" | "interpreted" | "stand-in";
  readonly source: string;
  readonly note?: string;
  readonly data: Data;
}

export const DOCUMENT = "DBRS Morningstar European SME methodology (2020)";

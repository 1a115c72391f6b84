/** Figures with their provenance. Rates are fractions and times are years, unless a field says otherwise. */
export interface Table<Data> {
  readonly name: string;
  /** `published`: read second-hand. `interpreted`: an unconfirmed definition. `stand-in`: an unconfirmed figure, or ours. */
  readonly basis: "published" | "interpreted" | "stand-in";
  readonly source: string;
  readonly note?: string;
  readonly data: Data;
}

export const FILED = "Second-hand: clauses of filed indentures, as reprinted by Law Insider";

export const TRANSCRIBED =
  "Second-hand: the 2026 criteria as transcribed in the repository drdedge/clo-portfolio-model";

export const UNCONFIRMED = "Unconfirmed: believed to be S&P's practice, but no source was seen";

import type { Rating } from "./ratings.js";
import { DOCUMENT, type Table } from "./table.js";

/** A rating without its 1, 2 or 3. */
export type Category = "Aaa" | "Aa" | "A" | "Baa" | "Ba" | "B" | "Caa";

export interface OtherAgencyBasket {
  /** The share of the basket that a manager is taken to use. */
  readonly utilisation: number;
  readonly rating: Rating;
}

export const otherAgencyBasket: Table<OtherAgencyBasket> = {
  name: "Basket rated only by other agencies",
  basis: "published",
  source: `${DOCUMENT}, section 2.2.1.2`,
  data: { utilisation: 0.3, rating: "Caa3" },
};

/** By the asset's currency, for notes in euros. */
export const unhedgedHaircuts: Table<Readonly<Record<string, number>>> = {
  name: "Haircuts on unhedged assets",
  basis: "published",
  source: `${DOCUMENT}, section 4.2.9 and footnote 63`,
  data: { USD: 0.15, GBP: 0.15, DKK: 0.15, CHF: 0.15, NOK: 0.15, SEK: 0.15, CAD: 0.22, AUD: 0.23, NZD: 0.3 },
};

export interface CountryCeilingHaircuts {
  /** The shares of par that head the columns. */
  readonly buckets: readonly number[];
  /** A ceiling this high or higher has no haircut. */
  readonly exemptFrom: Rating;
  /** Best first. Each band runs down to its `lowest` ceiling, and has a row for each target that has a haircut. */
  readonly bands: readonly {
    readonly lowest: Rating;
    readonly haircuts: Readonly<Partial<Record<Category, readonly number[]>>>;
  }[];
}

/** Shares of performing par. */
export const countryCeilingHaircuts: Table<CountryCeilingHaircuts> = {
  name: "Par haircuts for country ceilings",
  basis: "published",
  source: `${DOCUMENT}, Exhibit 13-1`,
  data: {
    buckets: [0.1, 0.15, 0.2],
    exemptFrom: "Aa3",
    bands: [
      { lowest: "A3", haircuts: { Aaa: [0, 0.02, 0.04], Aa: [0, 0.0125, 0.025], A: [0, 0.005, 0.01] } },
      {
        lowest: "Baa3",
        haircuts: {
          Aaa: [0.015, 0.04, 0.06],
          Aa: [0.01, 0.03, 0.045],
          A: [0.0075, 0.015, 0.025],
          Baa: [0, 0.005, 0.01],
        },
      },
      {
        lowest: "Ba2",
        haircuts: {
          Aaa: [0.03, 0.06, 0.09],
          Aa: [0.025, 0.045, 0.07],
          A: [0.015, 0.03, 0.05],
          Baa: [0.0125, 0.02, 0.03],
          Ba: [0.005, 0.01, 0.015],
        },
      },
    ],
  },
};

export interface RatingCap {
  /** Years to the notes' maturity. */
  readonly upToYears: number;
  readonly cap: Rating;
}

/** For notes that rely on long-dated assets. The first row whose time is not exceeded applies. */
export const ratingCaps: Table<readonly RatingCap[]> = {
  name: "Rating caps near maturity",
  basis: "published",
  source: `${DOCUMENT}, Exhibit 4`,
  data: [
    { upToYears: 0.5, cap: "Ba3" },
    { upToYears: 1, cap: "Baa3" },
  ],
};

/** By the target rating of an instrument that holds equity. */
export const equityHaircuts: Table<Readonly<Record<Category, number>>> = {
  name: "Haircuts to equity cash flows",
  basis: "published",
  source: `${DOCUMENT}, Exhibit 14-1`,
  data: { Aaa: 1, Aa: 1, A: 0.75, Baa: 0.5, Ba: 0.25, B: 0, Caa: 0 },
};

export interface RefinancingProbabilities {
  /** Of a refinancing one year after the non-call period, until that date has passed. */
  readonly afterNonCall: number;
  /** From then on, of a refinancing at the end of the reinvestment period. */
  readonly atReinvestmentEnd: number;
}

export const refinancingProbabilities: Table<RefinancingProbabilities> = {
  name: "Refinancing probabilities",
  basis: "published",
  source: `${DOCUMENT}, Appendix 14`,
  data: { afterNonCall: 0.2, atReinvestmentEnd: 0.1 },
};

import { DOCUMENT, type Table } from "./table.js";

/** The rating categories by which stresses vary, best first. The last also covers every rating below it. */
export const CATEGORIES = ["AAA", "AA", "A", "BBB", "BB", "B"] as const;

export type Category = (typeof CATEGORIES)[number];

type ByCategory<Value> = Readonly<Record<Category, Value>>;

/** The asset correlation of two obligors in different industries, and in the same one. */
export const correlations: Table<ByCategory<{ readonly inter: number; readonly intra: number }>> = {
  name: "Correlations",
  basis: "published",
  source: `${DOCUMENT}, Appendix A, Table 3`,
  note: "The table's last row is for BB and below.",
  data: {
    AAA: { inter: 0.11375, intra: 0.28438 },
    AA: { inter: 0.0975, intra: 0.24375 },
    A: { inter: 0.0825, intra: 0.20625 },
    BBB: { inter: 0.06625, intra: 0.16563 },
    BB: { inter: 0.05125, intra: 0.12813 },
    B: { inter: 0.05125, intra: 0.12813 },
  },
};

/** The fall from a property's value at the market's peak, and the least fall from its current value. */
export const commercialDeclines: Table<ByCategory<{ readonly fromPeak: number; readonly floor: number }>> = {
  name: "Commercial market value declines",
  basis: "published",
  source: `${DOCUMENT}, MVD Assumptions for Commercial Mortgage Backed Loans`,
  data: {
    AAA: { fromPeak: 0.8, floor: 0.7 },
    AA: { fromPeak: 0.75, floor: 0.65 },
    A: { fromPeak: 0.7, floor: 0.6 },
    BBB: { fromPeak: 0.65, floor: 0.55 },
    BB: { fromPeak: 0.6, floor: 0.5 },
    B: { fromPeak: 0.55, floor: 0.45 },
  },
};

/**
 * Arrears over `penalisedAfter` days raise a loan's default probability; over `defaultedAfter` it has defaulted.
 * `smallBucket` is the share of par in arrears that deals typically allow.
 */
export const delinquency: Table<{
  readonly penalisedAfter: number;
  readonly defaultedAfter: number;
  readonly smallBucket: number;
  readonly defaultRate: { readonly min: number; readonly max: number };
}> = {
  name: "Delinquent loans",
  basis: "published",
  source: `${DOCUMENT}, Delinquent Loans`,
  data: { penalisedAfter: 30, defaultedAfter: 60, smallBucket: 0.05, defaultRate: { min: 0.5, max: 1 } },
};

/** `variableCosts` is a share of the loan's balance, and `fixedCosts` is in euros. */
export const recoveryExamples: Table<{
  readonly unsecuredRecovery: number;
  readonly unsecuredDelay: number;
  readonly securedDelay: number;
  readonly fixedCosts: number;
  readonly variableCosts: number;
}> = {
  name: "Recovery terms in the text's examples",
  basis: "stand-in",
  source: `${DOCUMENT}, Figure 1 and Recovery Delay`,
  note: "The agency's figures vary by country, and are in its corporate CLO and RMBS methodologies.",
  data: { unsecuredRecovery: 0.135, unsecuredDelay: 1, securedDelay: 4, fixedCosts: 5000, variableCosts: 0.08 },
};

/** The pool's recovery rates in one deal whose loans are all unsecured. */
export const spanishRecoveries: Table<{ readonly AA: number; readonly BB: number }> = {
  name: "Unsecured recoveries in Spain",
  basis: "stand-in",
  source: "Morningstar DBRS's release on CaixaBank PYMES 13, 13 November 2024 (dbrs.morningstar.com/research/442907)",
  note: "They are published for that deal alone, and after the 2020 text.",
  data: { AA: 0.208, BB: 0.261 },
};

import manifest from "../package.json" with { type: "json" };

export const version: string = manifest.version;

/** Figures with their provenance. Rates are fractions and times are years. */
export interface Table<Data> {
  readonly name: string;
  /** `interpreted`: the text is silent or gives a range, and `note` says what we made of it. */
  readonly basis: "published" | "interpreted";
  readonly source: string;
  readonly note?: string;
  readonly data: Data;
}

const DOCUMENT = "Morningstar U.S. CLO methodology (2018)";

/** The rows of the text's tables, best first. */
export const CATEGORIES = ["AAA", "AA", "A", "BBB", "BB", "B"] as const;

export type Category = (typeof CATEGORIES)[number];

/** The ratings that a tranche can be given, best first. */
export const LEVELS = [
  "AAA",
  "AA+",
  "AA",
  "AA-",
  "A+",
  "A",
  "A-",
  "BBB+",
  "BBB",
  "BBB-",
  "BB+",
  "BB",
  "BB-",
  "B+",
  "B",
  "B-",
] as const;

export type Level = (typeof LEVELS)[number];

export interface Recovery {
  readonly firstLien: number;
  readonly secondLien: number;
}

export const recoveries: Table<Readonly<Record<Category, Recovery>>> = {
  name: "Recovery rates",
  basis: "published",
  source: `${DOCUMENT}, Table 1`,
  data: {
    AAA: { firstLien: 0.5, secondLien: 0.37 },
    AA: { firstLien: 0.54, secondLien: 0.42 },
    A: { firstLien: 0.58, secondLien: 0.47 },
    BBB: { firstLien: 0.62, secondLien: 0.52 },
    BB: { firstLien: 0.66, secondLien: 0.56 },
    B: { firstLien: 0.7, secondLien: 0.6 },
  },
};

export const recoveryLag: Table<number> = {
  name: "Recovery lag",
  basis: "published",
  source: `${DOCUMENT}, Section 2, Recovery`,
  data: 1.5,
};

export interface CdrRange {
  readonly bottom: number;
  /** Null where the range is open. */
  readonly top: number | null;
}

export const targetCdrRanges: Table<Readonly<Record<Category, CdrRange>>> = {
  name: "Base-case target CDR ranges",
  basis: "published",
  source: `${DOCUMENT}, Table 2`,
  data: {
    AAA: { bottom: 0.16, top: null },
    AA: { bottom: 0.12, top: 0.17 },
    A: { bottom: 0.08, top: 0.13 },
    BBB: { bottom: 0.05, top: 0.09 },
    BB: { bottom: 0.03, top: 0.06 },
    B: { bottom: 0.015, top: 0.035 },
  },
};

export const rangePosition: Table<number> = {
  name: "Position in each range",
  basis: "interpreted",
  source: `${DOCUMENT}, Section 3, Sample Calculation`,
  note: "The text gives ranges only. Its one example puts BBB at 6%, a quarter of the way from 5% to 9%.",
  data: 0.25,
};

export const baseWarf: Table<number> = {
  name: "Base-case WARF",
  basis: "published",
  source: `${DOCUMENT}, Section 3, WARF Adjustment`,
  data: 2720,
};

export const baseDiversity: Table<number> = {
  name: "Base-case diversity score",
  basis: "published",
  source: `${DOCUMENT}, Section 3, Diversity Adjustment`,
  data: 80,
};

export const diversityExponent: Table<number> = {
  name: "Diversity exponent",
  basis: "published",
  source: `${DOCUMENT}, Section 3, Diversity Adjustment`,
  data: 0.25,
};

/** Below this score the text no longer calls a pool diverse, and the agency may add stresses. */
export const leastDiversity: Table<number> = {
  name: "Least diversity score of a diverse pool",
  basis: "published",
  source: `${DOCUMENT}, Section 2, Diversity`,
  data: 20,
};

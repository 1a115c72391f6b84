import { FILED, type Table } from "./table.js";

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

/** The ratings of a performing loan, best first. */
export const RATINGS: readonly Rating[] = [...LEVELS, "CCC+", "CCC", "CCC-"];

export type Rating = Level | "CCC+" | "CCC" | "CCC-";

/** The rating categories by which recoveries and obligor counts vary, best first. */
export const CATEGORIES = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC"] as const;

export type Category = (typeof CATEGORIES)[number];

export type ByCategory<Value> = Readonly<Record<Category, Value>>;

/** Five-year default rates, times 10,000. */
export const ratingFactors: Table<Readonly<Record<Rating, number>>> = {
  name: "S&P rating factors",
  basis: "published",
  source: FILED,
  note: "A transcription of the criteria agrees on all 19. CC and below is 10,000, and is in no benchmark.",
  data: {
    AAA: 13.51,
    "AA+": 26.75,
    AA: 46.36,
    "AA-": 63.9,
    "A+": 99.5,
    A: 146.35,
    "A-": 199.83,
    "BBB+": 271.01,
    BBB: 361.17,
    "BBB-": 540.42,
    "BB+": 784.92,
    BB: 1233.63,
    "BB-": 1565.44,
    "B+": 1982,
    B: 2859.5,
    "B-": 3610.11,
    "CCC+": 4641.4,
    CCC: 5293,
    "CCC-": 5751.1,
  },
};

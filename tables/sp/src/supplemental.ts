import type { Category, Rating } from "./ratings.js";
import { type Table, TRANSCRIBED } from "./table.js";

/** By the best rating that an obligor may have: how many of the largest default, in each category tested. */
export type ObligorCounts = Readonly<Partial<Record<Rating, Readonly<Partial<Record<Category, number>>>>>>;

export const largestObligorCounts: Table<ObligorCounts> = {
  name: "Largest-obligor counts",
  basis: "published",
  source: `${TRANSCRIBED}, table 4`,
  data: {
    AAA: { AAA: 2, AA: 1, A: 0, BBB: 0, BB: 0, B: 0, CCC: 0 },
    "AA+": { AAA: 3, AA: 2, A: 1, BBB: 0, BB: 0, B: 0, CCC: 0 },
    "A+": { AAA: 4, AA: 3, A: 2, BBB: 1, BB: 0, B: 0, CCC: 0 },
    "BBB+": { AAA: 6, AA: 4, A: 3, BBB: 2, BB: 1, B: 0, CCC: 0 },
    "BB+": { AAA: 8, AA: 6, A: 4, BBB: 3, BB: 2, B: 1, CCC: 0 },
    "B+": { AAA: 10, AA: 8, A: 6, BBB: 4, BB: 3, B: 2, CCC: 1 },
    "CCC+": { AAA: 12, AA: 10, A: 8, BBB: 6, BB: 4, B: 3, CCC: 2 },
  },
};

/** For the obligor test inside each industry. */
export const alternativeIndustryCounts: Table<ObligorCounts> = {
  name: "Alternative industry counts",
  basis: "published",
  source: `${TRANSCRIBED}, table 20`,
  data: {
    AAA: { AAA: 4, AA: 2 },
    "AA+": { AAA: 6, AA: 4 },
    "A+": { AAA: 8, AA: 6 },
    "BBB+": { AAA: 12, AA: 8 },
    "BB+": { AAA: 16, AA: 12 },
    "B+": { AAA: 20, AA: 16 },
    "CCC+": { AAA: 24, AA: 20 },
  },
};

export const obligorRecovery: Table<number> = {
  name: "Recovery in the obligor tests",
  basis: "published",
  source: TRANSCRIBED,
  data: 0.05,
};

export const industryRecovery: Table<number> = {
  name: "Recovery in the largest-industry test",
  basis: "published",
  source: TRANSCRIBED,
  data: 0.17,
};

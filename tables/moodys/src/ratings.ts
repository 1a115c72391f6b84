import { DOCUMENT, type Table } from "./table.js";

/** Moody's long-term scale, best first. */
export const RATINGS = [
  "Aaa",
  "Aa1",
  "Aa2",
  "Aa3",
  "A1",
  "A2",
  "A3",
  "Baa1",
  "Baa2",
  "Baa3",
  "Ba1",
  "Ba2",
  "Ba3",
  "B1",
  "B2",
  "B3",
  "Caa1",
  "Caa2",
  "Caa3",
  "Ca",
  "C",
] as const;

export type Rating = (typeof RATINGS)[number];

/** The ratings that have an idealised default rate below 100%, and so a benchmark that a tranche can meet. */
export type Level = Exclude<Rating, "Ca" | "C">;

/** Aaa to Caa3, best first. */
export const LEVELS: readonly Level[] = RATINGS.filter((rating) => rating !== "Ca" && rating !== "C");

export const ratingFactors: Table<Readonly<Record<Rating, number>>> = {
  name: "Rating factors",
  basis: "published",
  source: `${DOCUMENT}, Exhibit 1`,
  data: {
    Aaa: 1,
    Aa1: 10,
    Aa2: 20,
    Aa3: 40,
    A1: 70,
    A2: 120,
    A3: 180,
    Baa1: 260,
    Baa2: 360,
    Baa3: 610,
    Ba1: 940,
    Ba2: 1350,
    Ba3: 1766,
    B1: 2220,
    B2: 2720,
    B3: 3490,
    Caa1: 4770,
    Caa2: 6500,
    Caa3: 8070,
    Ca: 10000,
    C: 10000,
  },
};

/** Multiples of the pool's default probability, by the tranche's target rating. */
export const defaultStresses: Table<Readonly<Record<Rating, number>>> = {
  name: "Default probability stresses",
  basis: "published",
  source: `${DOCUMENT}, Appendix 1`,
  data: {
    Aaa: 1.95,
    Aa1: 1.8,
    Aa2: 1.78,
    Aa3: 1.76,
    A1: 1.73,
    A2: 1.71,
    A3: 1.69,
    Baa1: 1.67,
    Baa2: 1.65,
    Baa3: 1.63,
    Ba1: 1.5,
    Ba2: 1.35,
    Ba3: 1.2,
    B1: 1,
    B2: 1,
    B3: 1,
    Caa1: 1,
    Caa2: 1,
    Caa3: 1,
    Ca: 1,
    C: 1,
  },
};

import { type Table, TRANSCRIBED } from "./table.js";

/** Each pattern holds the share of defaults in each year, from the first. */
export const defaultTiming: Table<Readonly<Record<"fiveYear" | "threeYear", readonly (readonly number[])[]>>> = {
  name: "Default timing",
  basis: "published",
  source: `${TRANSCRIBED}, table 21`,
  data: {
    fiveYear: [
      [0.39, 0.22, 0.16, 0.13, 0.1],
      [0.16, 0.23, 0.26, 0.22, 0.13],
      [0.12, 0.18, 0.22, 0.23, 0.25],
      [0.2, 0.2, 0.2, 0.2, 0.2],
    ],
    threeYear: [
      [0.5, 0.25, 0.25],
      [0.25, 0.5, 0.25],
      [0.25, 0.25, 0.5],
      [0.33, 0.33, 0.34],
    ],
  },
};

export const threeYearWal: Table<number> = {
  name: "WAL under which defaults fall in three years",
  basis: "stand-in",
  source: "Ours: no threshold was seen",
  data: 4,
};

export const rateStress: Table<number> = {
  name: "Rate paths, in standard deviations either side of the forward curve",
  basis: "stand-in",
  source: "Ours: S&P's own paths were not available",
  data: 2,
};

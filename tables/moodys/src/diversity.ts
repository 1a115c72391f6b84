import { DOCUMENT, type Table } from "./table.js";

export interface DiversityStep {
  /** The aggregate industry equivalent unit score from which this row applies. */
  readonly units: number;
  readonly score: number;
}

export interface Industry {
  readonly code: number;
  readonly name: string;
  /** Obligors of a local industry in different regions count as being in different industries. */
  readonly local: boolean;
}

// One score for each of 0, 0.05, 0.15, 0.25 and so on to 19.95 units.
const SCORES = [
  0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3, 1.35, 1.4, 1.45, 1.5, 1.55, 1.6,
  1.65, 1.7, 1.75, 1.8, 1.85, 1.9, 1.95, 2, 2.0333, 2.0667, 2.1, 2.1333, 2.1667, 2.2, 2.2333, 2.2667, 2.3, 2.3333,
  2.3667, 2.4, 2.4333, 2.4667, 2.5, 2.5333, 2.5667, 2.6, 2.6333, 2.6667, 2.7, 2.7333, 2.7667, 2.8, 2.8333, 2.8667, 2.9,
  2.9333, 2.9667, 3, 3.025, 3.05, 3.075, 3.1, 3.125, 3.15, 3.175, 3.2, 3.225, 3.25, 3.275, 3.3, 3.325, 3.35, 3.375, 3.4,
  3.425, 3.45, 3.475, 3.5, 3.525, 3.55, 3.575, 3.6, 3.625, 3.65, 3.675, 3.7, 3.725, 3.75, 3.775, 3.8, 3.825, 3.85,
  3.875, 3.9, 3.925, 3.95, 3.975, 4, 4.01, 4.02, 4.03, 4.04, 4.05, 4.06, 4.07, 4.08, 4.09, 4.1, 4.11, 4.12, 4.13, 4.14,
  4.15, 4.16, 4.17, 4.18, 4.19, 4.2, 4.21, 4.22, 4.23, 4.24, 4.25, 4.26, 4.27, 4.28, 4.29, 4.3, 4.31, 4.32, 4.33, 4.34,
  4.35, 4.36, 4.37, 4.38, 4.39, 4.4, 4.41, 4.42, 4.43, 4.44, 4.45, 4.46, 4.47, 4.48, 4.49, 4.5, 4.51, 4.52, 4.53, 4.54,
  4.55, 4.56, 4.57, 4.58, 4.59, 4.6, 4.61, 4.62, 4.63, 4.64, 4.65, 4.66, 4.67, 4.68, 4.69, 4.7, 4.71, 4.72, 4.73, 4.74,
  4.75, 4.76, 4.77, 4.78, 4.79, 4.8, 4.81, 4.82, 4.83, 4.84, 4.85, 4.86, 4.87, 4.88, 4.89, 4.9, 4.91, 4.92, 4.93, 4.94,
  4.95, 4.96, 4.97, 4.98, 4.99, 5,
];

/** Ascending. A unit score between two rows takes the lower row. */
export const industryDiversity: Table<readonly DiversityStep[]> = {
  name: "Industry diversity scores",
  basis: "published",
  source: `${DOCUMENT}, Appendix 4`,
  data: SCORES.map((score, row) => ({ units: Math.max(0, (2 * row - 1) / 20), score })),
};

export const industries: Table<readonly Industry[]> = {
  name: "Industries",
  basis: "published",
  source: `${DOCUMENT}, Appendix 6`,
  data: [
    { code: 1, name: "Aerospace & Defense", local: false },
    { code: 2, name: "Automotive", local: false },
    { code: 3, name: "Banking, Finance, Insurance & Real Estate", local: false },
    { code: 4, name: "Beverage, Food & Tobacco", local: false },
    { code: 5, name: "Capital Equipment", local: false },
    { code: 6, name: "Chemicals, Plastics & Rubber", local: false },
    { code: 7, name: "Construction & Building", local: false },
    { code: 8, name: "Consumer Goods Durable", local: false },
    { code: 9, name: "Consumer Goods Non-durable", local: false },
    { code: 10, name: "Containers, Packaging & Glass", local: false },
    { code: 11, name: "Energy Electricity", local: false },
    { code: 12, name: "Energy Oil & Gas", local: false },
    { code: 13, name: "Environmental Industries", local: false },
    { code: 14, name: "Forest Products & Paper", local: false },
    { code: 15, name: "Healthcare & Pharmaceuticals", local: false },
    { code: 16, name: "High Tech Industries", local: false },
    { code: 17, name: "Hotel, Gaming & Leisure", local: false },
    { code: 18, name: "Media Advertising, Printing & Publishing", local: false },
    { code: 19, name: "Media Broadcasting & Subscription", local: false },
    { code: 20, name: "Media Diversified & Production", local: false },
    { code: 21, name: "Metals & Mining", local: false },
    { code: 22, name: "Retail", local: false },
    { code: 23, name: "Services Business", local: false },
    { code: 24, name: "Services Consumer", local: false },
    { code: 25, name: "Sovereign & Public Finance", local: false },
    { code: 26, name: "Telecommunications", local: false },
    { code: 27, name: "Transportation Cargo", local: false },
    { code: 28, name: "Transportation Consumer", local: false },
    { code: 29, name: "Utilities Electric", local: true },
    { code: 30, name: "Utilities Oil & Gas", local: true },
    { code: 31, name: "Utilities Water", local: true },
    { code: 32, name: "Wholesale", local: false },
  ],
};

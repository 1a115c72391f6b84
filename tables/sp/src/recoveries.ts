import type { ByCategory } from "./ratings.js";
import { FILED, type Table, TRANSCRIBED, UNCONFIRMED } from "./table.js";

export interface RecoveryRow {
  readonly rating: string;
  /** The point estimate, in percent, as S&P prints it. */
  readonly estimate: number;
  readonly rates: ByCategory<number>;
}

/** Best first. */
export const recoveriesByRating: Table<readonly RecoveryRow[]> = {
  name: "Recoveries by recovery rating",
  basis: "published",
  source: FILED,
  note: "The column heads were lost, and are taken as AAA to CCC. A second filing agrees on seven AAA rates.",
  data: [
    row("1+", 100, [0.75, 0.85, 0.88, 0.9, 0.92, 0.95, 0.95]),
    row("1", 95, [0.7, 0.8, 0.84, 0.875, 0.91, 0.95, 0.95]),
    row("1", 90, [0.65, 0.75, 0.8, 0.85, 0.9, 0.95, 0.95]),
    row("2", 85, [0.625, 0.725, 0.775, 0.83, 0.88, 0.92, 0.92]),
    row("2", 80, [0.6, 0.7, 0.75, 0.81, 0.86, 0.89, 0.89]),
    row("2", 75, [0.55, 0.65, 0.705, 0.77, 0.825, 0.84, 0.84]),
    row("2", 70, [0.5, 0.6, 0.66, 0.73, 0.79, 0.79, 0.79]),
    row("3", 65, [0.45, 0.55, 0.61, 0.68, 0.73, 0.74, 0.74]),
    row("3", 60, [0.4, 0.5, 0.56, 0.63, 0.67, 0.69, 0.69]),
    row("3", 55, [0.35, 0.45, 0.51, 0.58, 0.63, 0.64, 0.64]),
    row("3", 50, [0.3, 0.4, 0.46, 0.53, 0.59, 0.59, 0.59]),
    row("4", 45, [0.285, 0.375, 0.44, 0.495, 0.535, 0.54, 0.54]),
    row("4", 40, [0.27, 0.35, 0.42, 0.46, 0.48, 0.49, 0.49]),
    row("4", 35, [0.235, 0.305, 0.375, 0.425, 0.435, 0.44, 0.44]),
    row("4", 30, [0.2, 0.26, 0.33, 0.39, 0.39, 0.39, 0.39]),
    row("5", 25, [0.175, 0.23, 0.285, 0.325, 0.335, 0.34, 0.34]),
    row("5", 20, [0.15, 0.2, 0.24, 0.26, 0.28, 0.29, 0.29]),
    row("5", 15, [0.1, 0.15, 0.195, 0.225, 0.235, 0.24, 0.24]),
    row("5", 10, [0.05, 0.1, 0.15, 0.19, 0.19, 0.19, 0.19]),
    row("6", 5, [0.035, 0.07, 0.105, 0.135, 0.14, 0.14, 0.14]),
    row("6", 0, [0.02, 0.04, 0.06, 0.08, 0.09, 0.09, 0.09]),
  ],
};

function row(
  rating: string,
  estimate: number,
  rates: [number, number, number, number, number, number, number],
): RecoveryRow {
  const [AAA, AA, A, BBB, BB, B, CCC] = rates;
  return { rating, estimate, rates: { AAA, AA, A, BBB, BB, B, CCC } };
}

/** `covLite` also holds senior secured bonds, and `secondLien` unsecured debt. */
export const ASSET_TYPES = ["firstLien", "covLite", "secondLien", "subordinated"] as const;

export type AssetType = (typeof ASSET_TYPES)[number];

export type CountryGroup = "A" | "B" | "C";

export const recoveriesByAssetType: Table<
  Readonly<Record<AssetType, Readonly<Record<CountryGroup, ByCategory<number>>>>>
> = {
  name: "Recoveries by asset type",
  basis: "published",
  source: `${TRANSCRIBED}, table 15`,
  note: "An older filed indenture agrees on 11 of the 12 rows.",
  data: {
    firstLien: {
      A: { AAA: 0.5, AA: 0.55, A: 0.59, BBB: 0.63, BB: 0.75, B: 0.79, CCC: 0.79 },
      B: { AAA: 0.39, AA: 0.42, A: 0.46, BBB: 0.49, BB: 0.6, B: 0.63, CCC: 0.63 },
      C: { AAA: 0.17, AA: 0.19, A: 0.27, BBB: 0.29, BB: 0.31, B: 0.34, CCC: 0.34 },
    },
    covLite: {
      A: { AAA: 0.41, AA: 0.46, A: 0.49, BBB: 0.53, BB: 0.63, B: 0.67, CCC: 0.67 },
      B: { AAA: 0.32, AA: 0.35, A: 0.39, BBB: 0.41, BB: 0.5, B: 0.53, CCC: 0.53 },
      C: { AAA: 0.17, AA: 0.19, A: 0.27, BBB: 0.29, BB: 0.31, B: 0.34, CCC: 0.34 },
    },
    secondLien: {
      A: { AAA: 0.18, AA: 0.2, A: 0.23, BBB: 0.26, BB: 0.29, B: 0.31, CCC: 0.31 },
      B: { AAA: 0.13, AA: 0.16, A: 0.18, BBB: 0.21, BB: 0.23, B: 0.25, CCC: 0.25 },
      C: { AAA: 0.1, AA: 0.12, A: 0.14, BBB: 0.16, BB: 0.18, B: 0.2, CCC: 0.2 },
    },
    subordinated: {
      A: { AAA: 0.08, AA: 0.08, A: 0.08, BBB: 0.08, BB: 0.08, B: 0.08, CCC: 0.08 },
      B: { AAA: 0.08, AA: 0.08, A: 0.08, BBB: 0.08, BB: 0.08, B: 0.08, CCC: 0.08 },
      C: { AAA: 0.05, AA: 0.05, A: 0.05, BBB: 0.05, BB: 0.05, B: 0.05, CCC: 0.05 },
    },
  },
};

/** Second-lien and unsecured par beyond this share of the pool recovers as subordinated debt. */
export const secondLienLimit: Table<number> = {
  name: "Share of par that may recover as second lien",
  basis: "stand-in",
  source: UNCONFIRMED,
  data: 0.15,
};

export const recoveryLag: Table<number> = { name: "Recovery lag", basis: "stand-in", source: UNCONFIRMED, data: 1 };

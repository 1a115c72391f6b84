import type { Rating } from "./ratings.js";
import { DOCUMENT, type Table } from "./table.js";

export interface CreditEstimateAgeing {
  /** The first row whose age is not exceeded applies. */
  readonly steps: readonly { readonly upToMonths: number; readonly notchesDown: number }[];
  /** What an estimate older than every row counts as. */
  readonly expired: Rating;
}

export const creditEstimateAgeing: Table<CreditEstimateAgeing> = {
  name: "Credit estimate adjustments",
  basis: "published",
  source: `${DOCUMENT}, Exhibit 2`,
  data: {
    steps: [
      { upToMonths: 12, notchesDown: 0 },
      { upToMonths: 15, notchesDown: 1 },
    ],
    expired: "Caa3",
  },
};

export interface LiquidationValue {
  /** Years by which the asset outlives the notes; null for any longer time, or where no covenant limits it. */
  readonly upToYears: number | null;
  readonly bond: number;
  readonly loan: number;
}

/** Shares of par. The first row whose time is not exceeded applies. */
export const liquidationValues: Table<readonly LiquidationValue[]> = {
  name: "Liquidation values of long-dated assets",
  basis: "published",
  source: `${DOCUMENT}, Exhibit 3`,
  data: [
    { upToYears: 0.5, bond: 0.8, loan: 0.9 },
    { upToYears: 1, bond: 0.75, loan: 0.8 },
    { upToYears: 2, bond: 0.5, loan: 0.7 },
    { upToYears: null, bond: 0.25, loan: 0.5 },
  ],
};

export interface CounterpartyLimit {
  readonly rating: Rating;
  /** The most that one counterparty with this rating may be of par. */
  readonly individual: number;
  /** The most that all counterparties with this rating or a lower one may be of par. */
  readonly aggregate: number;
  /** The row applies only to a counterparty that also has a short-term rating of P-1. */
  readonly needsP1?: true;
}

/** Best rating first. The last row is for A3 and below. */
export const counterpartyLimits: Table<readonly CounterpartyLimit[]> = {
  name: "Typical counterparty limits",
  basis: "published",
  source: `${DOCUMENT}, Appendix 5`,
  data: [
    { rating: "Aaa", individual: 0.2, aggregate: 0.2 },
    { rating: "Aa1", individual: 0.1, aggregate: 0.2 },
    { rating: "Aa2", individual: 0.1, aggregate: 0.2 },
    { rating: "Aa3", individual: 0.1, aggregate: 0.15 },
    { rating: "A1", individual: 0.05, aggregate: 0.1 },
    { rating: "A2", individual: 0.05, aggregate: 0.05, needsP1: true },
    { rating: "A3", individual: 0, aggregate: 0 },
  ],
};

export interface RiskCalcFactors {
  /** For a strong .edf and a strong obligor: leverage under `maxDebtToEbitda` and assets over `minTotalAssets` (USD). */
  readonly strong: {
    readonly edfAtLeast: Rating;
    readonly maxDebtToEbitda: number;
    readonly minTotalAssets: number;
    readonly factor: number;
  };
  /** For every other .edf down to `edfAtLeast`. */
  readonly middle: { readonly edfAtLeast: Rating; readonly factor: number };
  /** For Caa to C. */
  readonly weak: { readonly factor: number };
}

export const riskCalcFactors: Table<RiskCalcFactors> = {
  name: "RiskCalc rating factors",
  basis: "interpreted",
  source: `${DOCUMENT}, Exhibit 11-1`,
  note: 'The first row is labelled "Baz.edf and higher" in the copy that was read. It is taken as Ba2, since the next row is Ba3.',
  data: {
    strong: { edfAtLeast: "Ba2", maxDebtToEbitda: 3, minTotalAssets: 200_000_000, factor: 2720 },
    middle: { edfAtLeast: "B3", factor: 3490 },
    weak: { factor: 4770 },
  },
};

export interface RiskCalcTerms {
  /** An obligor qualifies only with leverage under this. */
  readonly maxDebtToEbitda: number;
  /** Codes of the industries that do not qualify. */
  readonly excludedIndustries: readonly number[];
  /** The share of par whose factors may rest on audited accounts. */
  readonly auditedLimit: number;
  /** The further share whose factors may rest on quality-of-earnings reports, and for how many months. */
  readonly qualityOfEarningsLimit: number;
  readonly qualityOfEarningsMonths: number;
  /** An obligor above this share of par is adjusted as a credit estimate is. */
  readonly largeObligor: number;
  /** Recoveries for a Aaa target. */
  readonly firstLienRecovery: number;
  readonly otherRecovery: number;
}

export const riskCalcTerms: Table<RiskCalcTerms> = {
  name: "RiskCalc conditions, limits and recoveries",
  basis: "published",
  source: `${DOCUMENT}, Appendix 11`,
  data: {
    maxDebtToEbitda: 9,
    excludedIndustries: [3, 25],
    auditedLimit: 0.2,
    qualityOfEarningsLimit: 0.1,
    qualityOfEarningsMonths: 18,
    largeObligor: 0.03,
    firstLienRecovery: 0.5,
    otherRecovery: 0.25,
  },
};

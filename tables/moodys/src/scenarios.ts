import { DOCUMENT, type Table } from "./table.js";

export interface DefaultTiming {
  /** The share of a scenario's defaults that falls in the spike year. */
  readonly spike: number;
  /** The weight of the scenario whose spike is in year 1, 2 and so on. Defaults span at most this many years. */
  readonly weights: readonly number[];
}

export const defaultTiming: Table<DefaultTiming> = {
  name: "Default timing",
  basis: "published",
  source: `${DOCUMENT}, section 2.3.3.5 and Appendix 10`,
  data: { spike: 0.5, weights: [0.2, 0.2, 0.2, 0.2, 0.1, 0.1] },
};

export interface RateScenario {
  /** Standard deviations from the forward curve: ω in Formula 2. */
  readonly deviations: number;
  readonly weight: number;
}

export const rateScenarios: Table<readonly RateScenario[]> = {
  name: "Interest rate scenarios",
  basis: "published",
  source: `${DOCUMENT}, section 2.3.3.6 and Appendix 10`,
  data: [
    { deviations: -2, weight: 0.05 },
    { deviations: -1, weight: 0.2 },
    { deviations: 0, weight: 0.5 },
    { deviations: 1, weight: 0.2 },
    { deviations: 2, weight: 0.05 },
  ],
};

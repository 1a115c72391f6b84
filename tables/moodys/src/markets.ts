import { DOCUMENT, type Table } from "./table.js";

/** dr = α(β − r)dt + σ√r dW. */
export interface RateProcess {
  readonly alpha: number;
  readonly beta: number;
  readonly sigma: number;
}

/** For three-month rates, by currency. */
export const rateProcesses: Table<Readonly<Record<string, RateProcess>>> = {
  name: "Cox-Ingersoll-Ross parameters",
  basis: "published",
  source: `${DOCUMENT}, Appendix 7`,
  data: {
    USD: { alpha: 0.2168, beta: 0.0382, sigma: 0.0618 },
    GBP: { alpha: 0.1439, beta: 0.058, sigma: 0.0596 },
    EUR: { alpha: 0.1374, beta: 0.0327, sigma: 0.0528 },
  },
};

/** By pair of currencies, in either order. */
export const rateCorrelations: Table<Readonly<Record<string, number>>> = {
  name: "Correlations of interest rates",
  basis: "published",
  source: `${DOCUMENT}, Appendix 7`,
  data: { "GBP/USD": 0.62, "EUR/USD": 0.31, "EUR/GBP": 0.51 },
};

/** Stressed yearly standard deviations, by pair of currencies, in either order. */
export const exchangeRateVolatilities: Table<Readonly<Record<string, number>>> = {
  name: "Volatilities of exchange rates",
  basis: "published",
  source: `${DOCUMENT}, Appendix 8`,
  data: { "EUR/USD": 0.17, "GBP/USD": 0.164, "EUR/GBP": 0.152 },
};

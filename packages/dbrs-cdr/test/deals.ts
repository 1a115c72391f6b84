import { readFileSync } from "node:fs";

const read = (file: string) => readFileSync(new URL(`../../../examples/cases/deals/${file}`, import.meta.url), "utf8");

export const caseDeal = (name: string) => JSON.parse(read(`${name}.json`));

export const caseRows = (name: string) =>
  read(`${name}.expected.csv`)
    .split(/\r?\n/)
    .map((line) => line.split(","))
    .filter(([methodology]) => methodology === "dbrs-cdr");

/**
 * One year, one payment, no interest anywhere. A note of N on par of 1,000 is whole while 1000 × (1 − CDR × (1 − R))
 * covers it, so its break-even is (1 − N ÷ 1000) ÷ (1 − R).
 */
export const oneYear = (changes: object = {}, summary: object = {}) => ({
  formatVersion: 1 as const,
  name: "One year",
  assetClass: "corporate" as const,
  currency: "USD",
  dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2027-01-15" },
  paymentsPerYear: 1 as const,
  rates: { forward: 0 },
  portfolio: { summary: { par: 1e9, warf: 2720, diversity: 80, was: 0, wal: 0.5, firstLien: 1, ...summary } },
  tranches: [
    { name: "A", balance: 9e8, coupon: 0 },
    { name: "B", balance: 7e7, coupon: 0, deferrable: true },
    { name: "Equity", balance: 3e7, equity: true },
  ],
  ...changes,
});

/** 100 equal first-lien loans in 20 industries, for `oneYear`. */
export const loans = (change: (at: number) => object = () => ({})) => ({
  portfolio: {
    loans: Array.from({ length: 100 }, (_, at) => ({
      obligor: `Obligor ${at}`,
      par: 1e7,
      spread: 0,
      maturity: "2027-01-15",
      lien: "first lien",
      industry: String(1 + (at % 20)),
      sp_rating: "B",
      ...change(at),
    })),
  },
});

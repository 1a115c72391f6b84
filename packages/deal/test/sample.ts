import * as z from "zod";
import { type Methodology, scaleOf } from "../../methodology/src/index.js";
import { type Fault, isInputError } from "../src/index.js";

/** A small static deal as a person would write it. */
export const sample = (changes: object = {}) => ({
  formatVersion: 1,
  name: "Sample",
  assetClass: "corporate",
  currency: "USD",
  dates: { asOf: "2026-01-15", firstPayment: "2026-04-15", maturity: "2034-01-15" },
  paymentsPerYear: 4,
  rates: { forward: "4%" },
  portfolio: { summary: { par: 1000, warf: 2720, diversity: 40, was: "3.5%", warr: "45%", wal: 4 } },
  tranches: [
    { name: "A", balance: 600, spread: "130bp", target: "Aaa" },
    { name: "B", balance: 250, coupon: 0.06, oc: "110%", target: "AA (low)" },
    { name: "Equity", balance: 150, equity: true },
  ],
  ...changes,
});

export function faultsOf(work: () => unknown): readonly Fault[] {
  try {
    work();
  } catch (error) {
    if (isInputError(error)) return error.faults;
    throw error;
  }
  return [];
}

/** Gives the first note a value of 0.4 and the second 0.15, against hurdles of 0.3, 0.2 and 0.1. */
export const toy: Methodology<{ shift: number }> = {
  id: "toy",
  name: "Toy",
  version: "1.0.0",
  components: {},
  document: { title: "Toy", edition: "first", standing: "For tests." },
  scale: scaleOf(["AAA", "AA", "A"]),
  measure: { value: "cover", hurdle: "required cover", unit: "rate", passes: "at-least" },
  options: z.strictObject({ shift: z.number().default(0) }),
  applies: () => ({ status: "applies" }),
  rate: (deal, { shift }) => ({
    tranches: deal.tranches
      .filter((tranche) => !tranche.equity)
      .map(({ name }, at) => ({
        name,
        levels: Object.entries({ AAA: 0.3, AA: 0.2, A: 0.1 }).map(([rating, hurdle]) => {
          const value = (at === 0 ? 0.4 : 0.15) + shift;
          return { rating, value, hurdle, passes: value >= hurdle };
        }),
      })),
    assumptions: [{ name: "Shift", value: shift, basis: "user", source: "options" }],
    warnings: [],
  }),
};

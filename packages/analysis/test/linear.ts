// A methodology with a closed form, so that every solver's answer can be worked out by hand.
import { measuresOf } from "@clo-ratings/core-portfolio";
import { collateralPar, modelledPool, parseDeal, poolOfDeal } from "@clo-ratings/deal";
import { scaleOf } from "@clo-ratings/methodology";
import * as z from "zod";

/** Value: subordination + WAS. Hurdle: the level's figure × WARF ÷ 3000. */
export function linear(id: string, hurdles: Record<string, number>, extra = {}) {
  return {
    id,
    name: id,
    version: "1.0.0",
    components: {},
    document: { title: id, edition: "first", standing: "For tests." },
    scale: scaleOf(Object.keys(hurdles)),
    measure: { value: "Cover", hurdle: "Required cover", unit: "rate", passes: "at-least" },
    options: z.strictObject({}),
    shocks: ["warf"],
    applies: () => ({ status: "applies" }),
    rate(deal, _, { shock }) {
      const pool = modelledPool(deal, ["warf"], { shock });
      let debt = 0;
      const tranches = deal.tranches
        .filter(({ equity }) => !equity)
        .map(({ name, balance }) => {
          debt += balance;
          const value = 1 - debt / collateralPar(deal) + pool.was;
          const levels = Object.entries(hurdles).map(([rating, figure]) => {
            const hurdle = (figure * pool.warf) / 3000 - 1e-12;
            return { rating, value, hurdle, passes: value >= hurdle };
          });
          return { name, levels };
        });
      return { tranches, assumptions: pool.assumptions, warnings: [] };
    },
    ...extra,
  };
}

export const first = linear("first", { AAA: 0.4, AA: 0.3, A: 0.2, BBB: 0.12 });
export const second = linear("second", { AAA: 0.35, AA: 0.32, A: 0.2, BBB: 0.1 });

export const dealWith = (changes = {}) =>
  parseDeal({
    formatVersion: 1,
    name: "By hand",
    assetClass: "corporate",
    currency: "USD",
    dates: { asOf: "2026-01-15", firstPayment: "2026-04-15", maturity: "2034-01-15" },
    paymentsPerYear: 4,
    rates: { forward: "4%" },
    portfolio: { summary: { par: 100e6, warf: 3000, diversity: 40, was: "4%", warr: "45%", wal: 4 } },
    tranches: [
      { name: "A", balance: 60e6, spread: "1%", target: "Aaa" },
      { name: "B", balance: 10e6, spread: "2%", oc: "130%", target: "Aa2" },
      { name: "C", balance: 10e6, coupon: "9%", deferrable: true, target: "BBB" },
      { name: "Equity", balance: 20e6, equity: true },
    ],
    ...changes,
  });

const loan = (id: string, par: number, cfr: string, industry: string) => {
  return { id, obligor: `${id} Inc`, par, cfr, industry, lien: "first lien", spread: "4%", maturity: "2030-01-15" };
};

/** WARF 2720 × 0.7 + 3490 × 0.3 = 2951. */
export const loans = [
  loan("L1", 40e6, "B2", "Retail"),
  loan("L2", 30e6, "B3", "Automotive"),
  loan("L3", 20e6, "B2", "Automotive"),
  loan("L4", 10e6, "B2", "Wholesale"),
];

export const measures = (deal) => measuresOf(poolOfDeal(deal));

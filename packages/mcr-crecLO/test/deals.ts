import { notchOf } from "@clo-ratings/core-portfolio";
import { type DealInput, parseDeal } from "@clo-ratings/deal";
import { type RateContext, type Result, rateDeal } from "@clo-ratings/methodology";
import mcrCreClo from "../src/index.js";

const STATES = ["TX", "CA", "FL", "NY", "GA", "AZ", "NC", "OH", "CO", "WA"];
const TYPES = ["multifamily", "industrial", "self-storage"];

/** Equal loans that add up to 300m. Thirty of them reach all four diversity thresholds. */
export function loans(changes: (at: number) => object = () => ({}), count = 30) {
  return Array.from({ length: count }, (_, at) => ({
    id: `L${at + 1}`,
    par: 300e6 / count,
    spread: 0.035,
    maturity: "2029-01-15",
    ltv: 0.7,
    property_type: TYPES[at % 3],
    state: STATES[at % 10],
    msa: `Metro ${at}`,
    ...changes(at),
  }));
}

export const TRANCHES = [
  { name: "A", balance: 165e6, spread: 0.015 },
  { name: "B", balance: 45e6, spread: 0.02, oc: 1.35, ic: 1.2 },
  { name: "C", balance: 45e6, spread: 0.03, deferrable: true, oc: 1.15 },
  { name: "Equity", balance: 45e6, equity: true },
];

export const DATES = { asOf: "2026-01-15", firstPayment: "2026-02-15", maturity: "2032-01-15" };

/** A static deal, with subordinations of 45%, 30% and 15%. */
export function deal(changes: object = {}, pool: object[] = loans()): DealInput {
  return {
    formatVersion: 1,
    name: "Test",
    assetClass: "cre",
    currency: "USD",
    dates: DATES,
    paymentsPerYear: 12,
    rates: { forward: 0.04 },
    portfolio: { loans: pool },
    tranches: TRANCHES,
    ...changes,
  } as DealInput;
}

/** Figures that are easy to work by hand, with no default before maturity. */
export const ROUND = {
  cashFlowCut: { AAA: 0.3, AA: 0.26, A: 0.22, BBB: 0.18, BB: 0.14, B: 0.1 },
  capRateRise: { AAA: 0.6, AA: 0.48, A: 0.38, BBB: 0.28, BB: 0.18, B: 0.1 },
  saleProceeds: 0.9,
  termDefaults: { plan: 0, uncovered: 0 },
};

export const UNSCALED = { propertyScales: { multifamily: 1, industrial: 1, "self-storage": 1 } };

export function rated(input: DealInput, options: object = {}, context: RateContext = {}): Result {
  return rateDeal(mcrCreClo, parseDeal(input), options, context);
}

/** The credit model and its adjustments alone. */
export function unsolved(input: DealInput, options: object = {}, context: RateContext = {}): Result {
  return rated(input, { structuralBenefit: false, ...options }, context);
}

export function hurdle(result: Result, rating: string, tranche = "A"): number {
  return result.tranches.find(({ name }) => name === tranche)!.levels.find((level) => level.rating === rating)!.hurdle;
}

export function focusOn(tranche: string, rating: string): RateContext {
  return { focus: [{ tranche, notch: notchOf(rating) }] };
}

export function assumption(result: Result, name: string) {
  return result.assumptions.find((one) => one.name === name);
}

export function codes(result: Result): string[] {
  return result.warnings.map(({ code }) => code);
}

/** A row of an exhibit, by its first cell, keyed by column. */
export function row(result: Result, title: string, first: string): Record<string, number> {
  const exhibits = [...(result.exhibits ?? []), ...result.tranches.flatMap((tranche) => tranche.exhibits ?? [])];
  const { columns, rows } = exhibits.find((exhibit) => exhibit.title === title)!;
  const cells = rows.find(([cell]) => cell === first)!;
  return Object.fromEntries(columns.map(({ name }, at) => [name, cells[at] as number]));
}

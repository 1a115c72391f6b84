// Compiled in a user's project against the packed types. Each expected error proves that a type is not `any`.
import { type Comparison, compare } from "@clo-ratings/analysis";
import dbrsCdr from "@clo-ratings/dbrs-cdr";
import dbrsSmeDiversity from "@clo-ratings/dbrs-sme-diversity";
import ejr from "@clo-ratings/ejr";
import mcrCreClo from "@clo-ratings/mcr-creclo";
import { type DealInput, type Methodology, parseDeal, type Result, rateDeal } from "@clo-ratings/methodology";
import moodysBet, { rate } from "@clo-ratings/moodys-bet";
import { readDeal } from "@clo-ratings/readers";
import spClo from "@clo-ratings/sp-clo";

const deal: DealInput = {
  formatVersion: 1,
  name: "An invented deal",
  assetClass: "corporate",
  currency: "CHF",
  dates: { asOf: "2026-02-10", firstPayment: "2026-08-10", maturity: "2031-08-10" },
  paymentsPerYear: 2,
  rates: { forward: 0.01 },
  portfolio: { loans: [{ obligor: "Larch", par: 10, spread: "4%", cfr: "B1", maturity: "2030-01-01" }] },
  tranches: [{ name: "A", balance: 5, coupon: "2%" }],
};

const methodologies: Methodology[] = [moodysBet, dbrsCdr, ejr, dbrsSmeDiversity, mcrCreClo, spClo];
const results: Result[] = methodologies.map((methodology) => rateDeal(methodology, parseDeal(deal)));
export const comparison: Comparison = compare(results);

const opened = await readDeal(new Uint8Array(), { file: "deal.yaml" });
export const ratings: (string | null)[] = rate(opened.deal).tranches.map(({ rating }) => rating);

// @ts-expect-error A rating is null when no level passes.
export const certain: string[] = rate(deal).tranches.map(({ rating }) => rating);
// @ts-expect-error No deal pays three times a year.
export const thrice: DealInput = { ...deal, paymentsPerYear: 3 };
// @ts-expect-error There is no such option.
rate(deal, { misspelt: true });
// @ts-expect-error A balance is an amount.
export const balance: string | undefined = opened.deal.tranches[0]?.balance;

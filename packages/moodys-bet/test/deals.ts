import { readFileSync } from "node:fs";
import { parseDeal } from "@clo-ratings/deal";
import { optionsOf } from "@clo-ratings/methodology";
import { moodysBet } from "../src/index.js";

const folder = new URL("../../../examples/cases/deals/", import.meta.url);

export const readCase = (file) => readFileSync(new URL(file, folder), "utf8");

export const caseDeal = (name) => JSON.parse(readCase(`${name}.json`));

/** A small static deal with yearly payments, quick to rate. */
export const smallDeal = (changes = {}, summary = {}) => ({
  formatVersion: 1,
  name: "Small",
  assetClass: "corporate",
  currency: "EUR",
  dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2034-01-15" },
  paymentsPerYear: 1,
  rates: { forward: "3%" },
  portfolio: { summary: { par: 100e6, warf: 2720, diversity: 20, was: "3.5%", warr: "45%", wal: 4, ...summary } },
  tranches: [
    { name: "A", balance: 62e6, spread: "1.2%", oc: "135%" },
    { name: "B", balance: 16e6, spread: "2.5%", deferrable: true, oc: "115%" },
    { name: "C", balance: 12e6, spread: "6%", deferrable: true, oc: "105%" },
    { name: "Equity", balance: 10e6, equity: true },
  ],
  ...changes,
});

export const reinvestingDeal = (changes = {}, summary = {}) =>
  smallDeal(
    {
      dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", reinvestmentEnd: "2029-01-15", maturity: "2036-01-15" },
      covenants: { maxWarf: 2800, minDiversity: 20, minWas: "3.4%", minWarr: "44%", maxWal: 7, minFirstLien: "90%" },
      ...changes,
    },
    summary,
  );

export const noteOf = (result, name) =>
  [...result.tranches, ...(result.instruments ?? [])].find((note) => note.name === name);

export const rung = (result, name, rating) => noteOf(result, name).levels.find((level) => level.rating === rating);

export const assumed = (result, name) => result.assumptions.find((assumption) => assumption.name === name);

export const codes = (result) => result.warnings.map(({ code }) => code);

/** Every expected loss and hurdle, rounded so that two ways to the same model compare equal. */
export const figures = (result) =>
  result.tranches.map(({ levels }) =>
    levels.map(({ value, hurdle }) => [value < 1e-9 ? 0 : value.toPrecision(5), hurdle.toPrecision(8)]),
  );

/** Equal B2 first-lien loans, each in an industry of its own, due in four years. */
export const loansOf = (count, change = (_) => ({})) =>
  Array.from({ length: count }, (_, at) => ({
    obligor: `Obligor ${at + 1}`,
    par: 100e6 / count,
    spread: "3.5%",
    maturity: "2030-01-15",
    lien: "first lien",
    industry: 1 + (at % 28),
    cfr: "B2",
    facility_rating: "B2",
    ...change(at),
  }));

/** The engine's inputs behind one of a rating's runs. */
export const runOf = (deal, options = {}, choice = {}) => {
  const checked = parseDeal(deal);
  return moodysBet.scenarios(checked, optionsOf(moodysBet, checked, options)).pick(choice);
};

/** A row of the exhibit of levels, by column name. */
export const levelRow = (result, level) => {
  const [{ columns, rows }] = result.exhibits;
  return Object.fromEntries(rows.find(([name]) => name === level).map((cell, at) => [columns[at].name, cell]));
};

import { formatValue, parseDeal } from "@clo-ratings/deal";
import { gridCashflows, workingsOf } from "@clo-ratings/methodology";
import { expect, test } from "vitest";
import { ejr } from "../src/index.js";

const dealOf = (portfolio, covenants = {}, options = {}) =>
  parseDeal({
    formatVersion: 1,
    name: "Small",
    assetClass: "corporate",
    currency: "EUR",
    dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", reinvestmentEnd: "2028-01-15", maturity: "2034-01-15" },
    paymentsPerYear: 1,
    rates: { forward: "3%" },
    portfolio,
    covenants,
    tranches: [
      { name: "A", balance: 85e6, spread: "1.2%", oc: "115%" },
      { name: "Equity", balance: 15e6, equity: true },
    ],
    methodologies: { ejr: options },
  });

test("each way of running the pool has its own command, which opens the run with that row's loss", () => {
  const summary = { par: 100e6, warf: 2720, diversity: 4, was: "3.5%", wal: 4, caaHaircut: 4e6 };
  const deal = dealOf({ summary }, { maxFixedRate: "20%", minWac: "4%", maxLongDated: "10%" });
  const { columns } = workingsOf(ejr, deal).tables.find(({ id }) => id === "grid");
  const cells = (key) => columns.find((column) => column.key === key).cells;
  const rows = cells("run").flatMap((run, row) => (run.startsWith("level=AAA,defaults=3,spike=3") ? row : []));
  expect(new Set(rows.map((row) => cells("run")[row])).size).toBe(8);
  expect(new Set(rows.map((row) => cells("c0")[row])).size).toBeGreaterThan(3);
  for (const row of rows) {
    const choice = Object.fromEntries(
      cells("run")
        [row].split(",")
        .map((pair) => pair.split("=")),
    );
    expect(gridCashflows(deal, ejr, choice).description).toContain(`A ${formatValue(cells("c0")[row], "loss")}`);
  }
});

test("where the WARS is no function of the WARF, it is the WARS that is live", () => {
  const loans = ["Ba3", "Caa2"].map((cfr, at) => {
    return {
      obligor: cfr,
      cfr,
      par: 50e6,
      spread: "3.5%",
      maturity: "2031-01-15",
      lien: "first lien",
      industry: at + 1,
    };
  });
  const live = (options) =>
    workingsOf(ejr, dealOf({ loans }, {}, options)).figures.flatMap(({ name, role }) => (role === "input" ? name : []));
  expect([{}, { oneNotchStress: true }].map(live)).toEqual([["WARF"], ["WARS"]]);
});

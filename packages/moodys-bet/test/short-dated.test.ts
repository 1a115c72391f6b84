// Section 3.3's OC test for a class that matures early.
import { complianceOf } from "@clo-ratings/compliance";
import { parseDeal } from "@clo-ratings/deal";
import { ledgerOf } from "@clo-ratings/waterfall";
import { expect, test } from "vitest";
import { loansOf, runOf, smallDeal } from "./deals.js";

// Of 100m, 30m is due by the maturity of A, which owes 25m.
const deal = (terms, portfolio = { loans: loansOf(20, (at) => (at < 6 ? { maturity: "2028-01-15" } : {})) }) =>
  smallDeal({
    portfolio,
    tranches: [
      { name: "A", balance: 25e6, spread: "1%", maturity: "2029-01-15", ...terms },
      { name: "B", balance: 60e6, spread: "2%", deferrable: true },
      { name: "Equity", balance: 15e6, equity: true },
    ],
  });
const testOf = (given) => complianceOf(parseDeal(given)).tests.find(({ key }) => key === "tranches[0].shortDatedOc");

test("it counts only the par that is due in time, and needs a tape to tell", () => {
  expect(testOf(deal({ shortDatedOc: "125%" }))).toMatchObject({ level: 1.2, passes: false });
  expect(testOf(deal({ shortDatedOc: "125%" }, smallDeal().portfolio))).toMatchObject({ level: null });
});

test("interest cures it", () => {
  const owedAfterAYear = (shortDatedOc) => {
    const { structure, pool, scenario } = runOf(deal({ shortDatedOc }), {}, { defaults: "0" });
    return Number(ledgerOf(structure, pool, scenario).periods[0].notes[0].balance);
  };
  expect(["115%", "125%"].map(owedAfterAYear)).toEqual([25e6, 30e6 / 1.25]);
});

test("it is refused on a class that matures with the deal", () => {
  expect(() => parseDeal(deal({ shortDatedOc: "125%", maturity: undefined }))).toThrow(/matures before the deal/);
});

import { describeFault, parseDeal } from "@clo-ratings/deal";
import { expect, it } from "vitest";
import { faultsOf, sample, toy } from "../../deal/test/sample.js";
import { cashflows, gridCashflows } from "../src/index.js";

const deal = parseDeal(sample());
const faults = (work) => faultsOf(work).map(describeFault).join("\n");

const withGrid = {
  ...toy,
  scenarios: () => ({
    axes: [{ name: "level", meaning: "", values: ["AAA", "AA (low)"], default: "AAA" }],
    pick: ({ level }) => ({ description: level, pool: { par: level === "AAA" ? 900 : 950, was: 0.03 }, scenario: {} }),
  }),
};

it("runs a CDR on the modelled pool", () => {
  const { periods, scenario } = cashflows(deal, { cdr: "10%", recovery: "60%", lag: 0 });
  expect(scenario).toEqual({ defaults: { cdr: 0.1 }, recoveries: [{ rate: 0.6, lag: 0 }] });
  // 1,000 x (1 - 0.9^0.25) = 25.996
  expect(periods[0].pool.defaults).toBe("26.00");
  expect(periods[0].sources[1]).toEqual({ name: "Recoveries", amount: "15.60" });
});

it("takes the WARR for a recovery that is left out, and says so", () => {
  const { scenario, description } = cashflows(deal, { cumulative: "20%", timing: ["50%", "50%"] });
  expect(scenario.recoveries).toEqual([{ rate: 0.45, lag: 1.5 }]);
  expect(description).toContain("The recovery is the modelled WARR.");
});

it("takes the pool of a methodology in scope before that of one outside it", () => {
  const outside = { ...withGrid, id: "outside", applies: () => ({ status: "applies", outOfScope: "Not for these." }) };
  expect(cashflows(deal, {}, [outside, withGrid]).methodology).toBe("toy");
  expect(cashflows(deal, {}, [outside, toy]).methodology).toBe("outside");
});

it("defaults a second pool too", () => {
  const pool = { par: 700, was: 0.03, second: { par: 300, was: 0.03 } };
  const twoPools = { ...toy, scenarios: () => ({ axes: [], pick: () => ({ description: "", pool, scenario: {} }) }) };
  // A quarter of 20% of 1,000, half of which is recovered.
  const [first] = cashflows(deal, { cumulative: "20%", timing: [1], recovery: "50%" }, [twoPools]).periods;
  expect(first.pool).toMatchObject({ defaults: "50.00", carried: "25.00" });
});

it("calls the deal on request", () => {
  const { periods } = cashflows(deal, { call: "2026-07-01", callPrice: "98%" });
  expect(periods.at(-1)).toMatchObject({ date: "2026-07-15", sources: [{}, { amount: "980.00" }] });
});

it.each([
  [{ cdr: 2 }, "cdr: 2 would mean 200%"],
  [{ cdr: "2%", cumulative: "10%", timing: [1] }, "cannot go with a CDR"],
  [{ cumulative: "10%" }, "timing: is missing"],
  [{ cumulative: "10%", timing: ["50%"] }, "adds up to 50.00%"],
  [{ recovery: "60%" }, "recovery: has no defaults to apply to"],
  [{ lag: 1 }, "lag: has no defaults to apply to"],
  [{ reinvestmentPrice: "99%" }, "the deal buys no loans"],
  [{ reinvestmentSpread: "3%" }, "the deal buys no loans"],
  [{ callPrice: "99%" }, "has no call"],
  [{ call: "2040-01-01" }, "is not before maturity"],
])("refuses %j", (request, message) => {
  expect(faults(() => cashflows(deal, request))).toContain(message);
});

it("opens a run of a methodology's grid, however its names are cased and spaced", () => {
  expect(gridCashflows(deal, withGrid).periods[0].pool.opening).toBe("900.00");
  expect(gridCashflows(deal, withGrid, { Level: "aa(low)" })).toMatchObject({
    choice: { level: "AA (low)" },
    pool: { par: 950 },
  });
  expect(cashflows(deal, {}, [toy, withGrid]).pool.par).toBe(900);
});

it("refuses a run that the grid does not have", () => {
  expect(faults(() => gridCashflows(deal, withGrid, { levle: "AAA" }))).toContain('The nearest is "level"');
  expect(faults(() => gridCashflows(deal, withGrid, { level: "B" }))).toContain("Use one of: AAA, AA (low).");
  expect(faults(() => gridCashflows(deal, toy))).toContain("It names no scenarios.");
});

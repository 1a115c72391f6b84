import { parseDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { describe, expect, test } from "vitest";
import { moodysBet, rate } from "../src/index.js";
import { assumed, codes, figures, noteOf, reinvestingDeal, rung, smallDeal } from "./deals.js";

const whole = (tranche) => ({ tranche, share: 1 });
const COMBINATION = { name: "Note", kind: "combination", holds: [whole("C"), whole("Equity")], balance: 20e6 };
const ladder = (result, name) => figures({ tranches: [noteOf(result, name)] });

test("a pass-through of one tranche has that tranche's ladder, and no instrument moves a tranche's", () => {
  const result = rate(
    smallDeal({
      instruments: [
        { name: "Note", kind: "pass-through", holds: [{ tranche: "B", amount: 1e6 }] },
        { ...COMBINATION, name: "Other" },
      ],
    }),
  );
  expect(ladder(result, "Note")).toEqual(ladder(result, "B"));
  expect(noteOf(result, "Note").rating).toBe(noteOf(result, "B").rating);
  expect(result.tranches).toEqual(rate(smallDeal()).tranches);
});

test("a pass-through of two weighs their losses and lives by par (section 3.5)", () => {
  const holds = [
    { tranche: "A", amount: 3e6 },
    { tranche: "C", amount: 1e6 },
  ];
  const deal = smallDeal({ instruments: [{ name: "Note", kind: "pass-through", holds, target: "Aaa" }] });
  const result = rate(deal);
  const value = (name) => rung(result, name, "Baa1").value;
  expect(value("Note")).toBeCloseTo(0.75 * value("A") + 0.25 * value("C"), 14);
  expect(noteOf(result, "Note")).toMatchObject({
    wal: expect.closeTo(0.75 * noteOf(result, "A").wal + 0.25 * noteOf(result, "C").wal, 12),
    meetsTarget: false,
  });
  const focused = rateDeal(moodysBet, parseDeal(deal), {}, { focus: [{ tranche: "Note", notch: 8 }] });
  expect(rung(focused, "Note", "Baa1").value).toBe(value("Note"));
});

test("a repack splits its tranche's loss between its notes (section 3.6)", () => {
  const notes = [
    { name: "Senior", balance: 10e6, spread: "2.5%", deferrable: true },
    { name: "Junior", balance: 6e6, spread: "2.5%", deferrable: true },
  ];
  const result = rate(smallDeal({ instruments: [{ name: "Repack", kind: "repack", holds: [whole("B")], notes }] }));
  const value = (name) => rung(result, name, "A2").value;
  expect((10 * value("Senior") + 6 * value("Junior")) / 16).toBeCloseTo(value("B"), 10);
  expect(noteOf(result, "Senior").notch).toBeLessThan(noteOf(result, "Junior").notch);
});

describe("a principal-only note on the equity of a two-year deal, by hand", () => {
  // The pool cannot lose: it earns 10 a year and repays 100, which leaves the equity 10 and then 30.
  const deal = (terms) =>
    smallDeal(
      {
        dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2028-01-15" },
        rates: { forward: (0.05 * 360) / 365, volatility: 0 },
        tranches: [
          { name: "A", balance: 80, coupon: 0 },
          { name: "Equity", balance: 20, equity: true },
        ],
        instruments: [{ name: "Note", kind: "combination", holds: [whole("Equity")], balance: 25, ...terms }],
      },
      { par: 100, warf: 1, diversity: 1, wac: "10%", fixedRate: 1, wal: 5 },
    );
  const options = {
    tables: { idealisedDefaultRates: { Aaa: [1e-14] }, liquidationValues: [{ upToYears: null, bond: 1, loan: 1 }] },
  };
  const result = rate(deal({}), options);

  test.each([
    ["Aa3", 0, 0],
    ["A1", 2.5, 7.5],
    ["Baa3", 5, 15],
    ["Ba1", 7.5, 17.5],
    ["B1", 10, 15],
  ])("at %s it receives %d and %d, after Exhibit 14-1's haircut", (level, first, second) => {
    const promise = first / 1.05 + (25 - first) / 1.05 ** 2;
    expect(rung(result, "Note", level).value).toBeCloseTo((25 - first - second) / 1.05 ** 2 / promise, 10);
    const [, , duration] = noteOf(result, "Note").exhibits[0].rows.find(([name]) => name === level);
    expect(duration).toBeCloseTo((first / 1.05 + (2 * (25 - first)) / 1.05 ** 2) / promise, 10);
  });

  test("is rated where the haircut first leaves it whole", () => {
    expect(noteOf(result, "Note").rating).toBe("Ba1");
  });

  test("has the hurdle of a par bond with a duration of two years", () => {
    // To first order, a default costs the year's 1.05 less 0.45. The duration lies between the 2- and 3-year bonds'.
    const [first, second, third] = [0.00003, 0.00016, 0.0004].map(
      (defaults, year) => (defaults * 0.6) / 1.05 ** (year + 1),
    );
    const along = (2 - (1 + 1 / 1.05)) * 1.05 ** 2;
    expect(rung(result, "Note", "Aa3").hurdle / (first + second + along * third)).toBeCloseTo(1, 2);
  });

  test("as a standard promise, loses its unpaid par against the idealised loss at its life", () => {
    expect(rung(rate(deal({ promise: "standard" }), options), "Note", "Baa3")).toMatchObject({
      value: expect.closeTo(0.2, 10),
      hurdle: expect.closeTo(0.55 * (0.0042 + 0.75 * (0.0105 - 0.0042)), 10),
    });
  });
});

describe("the refinancing scenario", () => {
  const deal = (dates) =>
    reinvestingDeal({ dates: { ...reinvestingDeal().dates, ...dates }, instruments: [COMBINATION] });

  test.each([
    [{ nonCallEnd: "2027-01-15" }, "20.00% on 2028-01-15"],
    [{ nonCallEnd: "2024-07-15" }, "10.00% on 2029-01-15"],
    [{ nonCallEnd: "2024-07-15", reinvestmentEnd: "2025-07-15" }, undefined],
  ])("with %j is %s", (dates, scenario) => {
    expect(assumed(rate(deal(dates)), "Refinancing scenario")?.value).toBe(scenario);
  });

  test("is blended with the base case", () => {
    const value = (afterNonCall) =>
      rung(
        rate(deal({ nonCallEnd: "2027-01-15" }), { tables: { refinancingProbabilities: { afterNonCall } } }),
        "Note",
        "Aa2",
      ).value;
    // With no equity cash at Aa2, two coupons and par of 12 cannot repay 20.
    expect(value(1)).toBeGreaterThan(0.2);
    expect(value(0.2)).toBeCloseTo(0.8 * value(0) + 0.2 * value(1), 12);
  });

  test("earns nothing for a note that holds no equity, which the text does not blend", () => {
    const note = { ...COMBINATION, holds: [whole("C")], balance: 12e6 + 1, spread: "6%", deferrable: true };
    const at = (dates) => rung(rate({ ...deal(dates), instruments: [note] }), "Note", "Baa3");
    const [blended, plain] = [at({ nonCallEnd: "2027-01-15" }), at({})];
    expect(blended.value / blended.hurdle).toBeGreaterThanOrEqual(plain.value / plain.hurdle);
    expect(blended.value).toBe(plain.value);
  });

  test("is missed, with a warning, if the deal has no non-call date", () => {
    expect(codes(rate(deal({})))).toContain("no-refinancing-scenario");
  });

  test("conforms to the contract", () => {
    expect(checkConformance(moodysBet, [deal({ nonCallEnd: "2027-01-15" })])).toEqual([]);
  });
});

test("a coupon below the index is questioned, unless the promise is non-standard", () => {
  const warnings = (terms) => codes(rate(smallDeal({ instruments: [{ ...COMBINATION, coupon: "1%", ...terms }] })));
  expect(warnings({})).toContain("off-market-coupon");
  expect(warnings({ promise: "non-standard" })).not.toContain("off-market-coupon");
});

// Sections 3.2 and 3.3, on a two-year deal whose one asset defaults half in each year, or not at all.
import { parseDeal } from "@clo-ratings/deal";
import { checkConformance } from "@clo-ratings/methodology/conformance";
import { describe, expect, test } from "vitest";
import { matrixCell, moodysBet, rate } from "../src/index.js";
import { assumed, codes, figures, noteOf, rung, smallDeal } from "./deals.js";

const twoYears = (note, summary, changes = {}) =>
  smallDeal(
    {
      dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2028-01-15" },
      rates: { forward: 0 },
      tranches: [
        { name: "A", ...note },
        { name: "Equity", balance: 100 - note.balance, equity: true },
      ],
      ...changes,
    },
    { par: 100, diversity: 1, was: 0, ...summary },
  );

test("warns of a class that is sure to be paid its interest late, though it loses nothing", () => {
  // The pool earns nothing and repays in year 2, so A's first coupon waits for that.
  const result = rate(twoYears({ balance: 10, coupon: "5%" }, { warf: 360, wal: 4 }));
  expect(rung(result, "A", "Aaa").value).toBe(0);
  expect(codes(result)).toContain("short-without-defaults");
  expect(codes(rate(smallDeal()))).not.toContain("short-without-defaults");
});

describe("a class that matures early", () => {
  // With no default, 50 is repaid in year 1. With one, A waits for a recovery of 45 in year 2, and loses nothing.
  const early = (note = {}) =>
    twoYears({ balance: 40, coupon: 0, maturity: "2027-01-15", target: "Baa3", ...note }, { warf: 360, wal: 1.5 });
  const p = (0.0017 + 0.0047) / 2;

  test("is capped where the chance of missing that date is under the idealised default rate", () => {
    const result = rate(early());
    expect(rung(result, "A", "Aaa").value).toBe(0);
    expect(noteOf(result, "A")).toMatchObject({ rating: "Ba1", cap: { rating: "Ba1" } });
    expect(result.exhibits.at(-1).rows.slice(-2)).toEqual([
      ["Baa3", expect.closeTo(1.63 * p, 12), 0.0042],
      ["Ba1", expect.closeTo(1.5 * p, 12), 0.0087],
    ]);
    expect(codes(result)).toContain("early-maturity");
    expect(assumed(result, "Test of an early maturity").basis).toBe("interpreted");
  });

  test("has the lowest level if it is sure to miss, and no cap without the test", () => {
    expect(noteOf(rate(early({ balance: 51 }), { recoveryLag: 10 }), "A").rating).toBe("Caa3");
    expect(noteOf(rate(early(), { maturityTest: false }), "A").rating).toBe("Aaa");
  });

  test("binds the matrix", () => {
    // Baa2 is at 0.32% and Baa1 at 0.185%, and 0.42% ÷ 1.63 lies 53.8% of the way up from a WARF of 260 to 360.
    expect(matrixCell(parseDeal(early()), { was: 0, diversity: 1 })).toMatchObject({ maxWarf: 313, binding: "A" });
  });
});

describe("the liquidity facility", () => {
  // It pays A's first coupon of 8. After a default, year 2 brings only a recovery of 2 to repay it.
  const deal = (terms = {}) =>
    twoYears({ balance: 80, coupon: "10%" }, { warr: "4%", wal: 2 }, { liquidityFacility: { limit: 20, ...terms } });
  const options = { rateFacility: true, recoveryLag: 0 };
  const p = 0.1167 * 1.95;

  test("loses a share of what is drawn, not of its limit", () => {
    const result = rate(deal(), options);
    const { value, hurdle } = rung(result, "Liquidity facility", "Aaa");
    expect(value).toBeCloseTo((p * 6) / 8, 12);
    expect(hurdle).toBeCloseTo(0.55 * 0.000002, 15);
    expect(figures(result)).toEqual(figures(rate(deal(), { recoveryLag: 0 })));
  });

  test("is discounted at its own rate", () => {
    const owed = 8 * (1 + (0.1 * 365) / 360);
    const { value } = rung(rate(deal({ spread: "10%" }), options), "Liquidity facility", "Aaa");
    expect(value).toBeCloseTo((p * (owed - 2)) / owed, 12);
  });

  test("loses nothing if it is never drawn, and conforms", () => {
    const idle = { ...deal({ limit: 0 }), methodologies: { "moodys-bet": options } };
    expect(noteOf(rate(idle), "Liquidity facility").rating).toBe("Aaa");
    expect(checkConformance(moodysBet, [idle])).toEqual([]);
  });

  test("must exist", () => {
    expect(() => rate(smallDeal(), options)).toThrow(/no facility to rate/);
  });
});

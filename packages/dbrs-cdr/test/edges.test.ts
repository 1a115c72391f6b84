import type { Result } from "@clo-ratings/methodology";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rate } from "../src/index.js";
import { optionsSchema } from "../src/options.js";
import { loans, oneYear } from "./deals.js";

const atAaa = (result: Result) => result.tranches[0]!.levels[0]!;

describe("a long-dated basket", () => {
  const dates = { asOf: "2026-01-15", firstPayment: "2026-07-15", maturity: "2027-01-15" };
  const managed = { dates: { ...dates, reinvestmentEnd: "2026-07-15" }, paymentsPerYear: 2 };
  const covenants = { maxLongDated: "10%" };
  const breakEven = (changes: object, summary = {}) => atAaa(rate(oneYear({ covenants, ...changes }, summary))).value;

  test("is taken as full while the deal reinvests, at the pool's recovery", () => {
    // Of what survives, a tenth fetches R: (0.9 + 0.1 R)(1 − c) + R c = 0.9.
    expect(breakEven(managed)).toBeCloseTo(0.05 / 0.45, 4);
    expect(breakEven(managed, { firstLien: "80%" })).toBeCloseTo(0.0474 / (0.9474 - 0.474), 4);
  });

  test("counts the loans already in it once, and never fewer than are held", () => {
    const holding = (count: number) => loans((at) => (at < count ? { maturity: "2028-01-15" } : {}));
    expect(breakEven({ ...managed, ...holding(4) })).toBeCloseTo(0.05 / 0.45, 4);
    expect(breakEven({ ...managed, ...holding(16) })).toBeCloseTo(0.02 / 0.42, 4);
  });

  test("is worth no more for the first liens already in it", () => {
    const holding = loans((at) => (at < 4 ? { maturity: "2028-01-15" } : {}));
    const limits = { covenants: { ...covenants, minFirstLien: "80%" } };
    expect(breakEven({ ...managed, ...holding, ...limits })).toBeCloseTo(0.0474 / (0.9474 - 0.474), 4);
  });

  test("is also run as it stands, so that a looser covenant never helps", () => {
    // The equity gets 100m of par and about 101m of interest in the first year, which is short of 220m. With a
    // tenth of the pool earning for nine years more it would get 91m on top, and at B- lose only 30m on the sale.
    const long = { ...dates, reinvestmentEnd: "2026-07-15", maturity: "2036-01-15" };
    const tranches = [
      { name: "A", balance: 9e8, coupon: 0 },
      { name: "Equity", balance: 1e8, equity: true },
    ];
    const holds = [{ tranche: "Equity", share: 1 }];
    const instruments = [{ name: "Combo", kind: "combination", balance: 2.2e8, holds }];
    const changes = { ...managed, dates: long, tranches, instruments, covenants: { ...covenants, maxWal: 0.5 } };
    const result = rate(oneYear(changes, { was: "10%", wal: 0.5 }));
    const { value, range } = result.instruments![0]!.levels.at(-1)!;
    expect(value).toBe(0);
    expect(range!.max).toBeGreaterThan(0);
    expect(result.warnings).toContainEqual({
      code: "short-without-defaults",
      message: expect.stringContaining("Combo is not repaid in full"),
    });
  });

  test("cannot be filled by a static deal", () => {
    expect(breakEven({})).toBeCloseTo(0.2, 4);
  });
});

test("a class that survives the default of every loan passes, however poor the pool", () => {
  // The formula gives 17.25% × 8070 ÷ 2720 × 40^¼ = 129%.
  const tranches = [{ name: "A", balance: 4e8, coupon: 0 }];
  const result = rate(oneYear({ tranches }, { warf: 8070, diversity: 2 }));
  expect(atAaa(result)).toMatchObject({ value: 1, hurdle: 1, passes: true });
  expect(result.tranches[0]!.span).toEqual({ highest: "AAA", lowest: "AAA" });
  expect(result.assumptions.map(({ name }) => name)).toContain("Highest adjusted target");
});

test("says why a class breaks even at zero", () => {
  const dates = { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2031-01-15" };
  const tranches = [
    { name: "A", balance: 5e8, coupon: 0, maturity: "2027-01-15" },
    { name: "B", balance: 4e8, coupon: "1%" },
    { name: "C", balance: 2e8, coupon: 0, deferrable: true },
  ];
  const [warning] = rate(oneYear({ dates, tranches }, { wal: 3.5 })).warnings;
  expect(warning!.code).toBe("short-without-defaults");
  expect(warning!.message).toMatch(/A is not repaid by its own maturity; B misses interest.*; C is not repaid in full/);
});

test("every option in a deal file changes the result", () => {
  const tables = {
    recoveries: { A: { secondLien: "1%" } },
    recoveryLag: 0,
    targetCdrRanges: { A: { bottom: "9%", top: "11%" } },
    rangePosition: "90%",
    targetCdrs: { A: "10%" },
    ratingFactors: { B: 3000 },
    baseWarf: 3000,
    baseDiversity: 60,
    diversityExponent: 0.5,
    leastDiversity: 200,
  };
  const options = {
    managerAdjustment: "110%",
    additionalAdjustment: "105%",
    unitrancheAsSecondLien: "30%",
    longDatedHaircut: "10%",
    defaultCurves: ["front", "back"],
    curveTilt: "10%",
    rateShifts: ["1%"],
    recoveryCuts: ["1%"],
    unusualCccShare: "1%",
    instrumentStresses: { spreadCut: "1%" },
  };
  const deal = oneYear({
    dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2031-01-15" },
    instruments: [{ name: "Combo", kind: "combination", holds: [{ tranche: "Equity", share: 1 }] }],
    tranches: [
      { name: "A", balance: 9e8, spread: "1%", oc: "105%" },
      { name: "Equity", balance: 1e8, equity: true },
    ],
    ...loans((at) => ({ spread: "4%", maturity: "2029-01-15", ...(at < 5 && { sp_rating: "CCC" }) })),
  });
  const outcome = (own: object) => {
    const { assumptions: _, ...rest } = rate({ ...deal, methodologies: { "dbrs-cdr": { ...own } } });
    return rest;
  };
  expect([...Object.keys(options), "tables"]).toEqual(Object.keys(optionsSchema.shape));
  const plain = outcome({});
  for (const [key, value] of Object.entries(options)) expect(outcome({ [key]: value }), key).not.toEqual(plain);
  for (const [key, value] of Object.entries(tables))
    expect(outcome({ tables: { [key]: value } }), key).not.toEqual(plain);
});

test("any one-year deal matches the closed form, and is rated within its span", () => {
  const percent = (min: number, max: number) => fc.integer({ min, max }).map((points) => points / 100);
  const notchOf = (result: Result, rating: string | null) =>
    result.tranches[0]!.levels.find((level) => level.rating === rating)?.notch ?? 17;
  fc.assert(
    fc.property(percent(55, 99), percent(0, 100), percent(1, 40), (debt, firstLien, ownTarget) => {
      const tranches = [{ name: "A", balance: debt * 1e9, coupon: 0 }];
      const result = rate(oneYear({ tranches }, { firstLien }), { tables: { targetCdrs: { AA: ownTarget } } });
      expect(atAaa(result).value).toBeCloseTo((1 - debt) / (0.63 - 0.13 * firstLien), 4);
      const { rating, span } = result.tranches[0]!;
      const notches = [span!.highest, rating, span!.lowest].map((one) => notchOf(result, one));
      expect(notches).toEqual(notches.toSorted((a, b) => a - b));
    }),
    { seed: 4, numRuns: 40 },
  );
});

import { checkConformance } from "@clo-ratings/methodology/conformance";
import { describe, expect, test } from "vitest";
import { scaledDiversities } from "../src/distributions/double-binomial.js";
import { simulateDefaults } from "../src/distributions/loan-simulation.js";
import { moodysBet, rate } from "../src/index.js";
import { codes, figures, levelRow, loansOf, rung, runOf, smallDeal } from "./deals.js";

const plain = rate(smallDeal());
const withOptions = (deal, options) => ({ ...deal, methodologies: { "moodys-bet": options } });

describe("the double binomial", () => {
  test("scales 48 and 6 to 44 and 6 (Appendix 9), and leaves no sub-pool empty", () => {
    expect(scaledDiversities(50, 48, 6)).toEqual([44, 6]);
    expect(scaledDiversities(10, 200, 1)).toEqual([9, 1]);
  });

  test("is the plain rating when the second pool is empty", () => {
    expect(rate(smallDeal(), { secondPool: { share: 0, currency: "GBP" } })).toEqual(plain);
  });

  test("is the single binomial when both pools are made of the same assets", () => {
    // With one year of defaults, neither pool's amortisation depends on its own count.
    const deal = smallDeal(
      { dates: { asOf: "2026-01-15", firstPayment: "2027-01-15", maturity: "2027-01-15" } },
      { wal: 1 },
    );
    expect(figures(rate(deal, { secondPool: { share: "25%", diversity: 5 } }))).toEqual(figures(rate(deal)));
  });

  test("gives the first pool what keeps the whole at its modelled figures", () => {
    const secondPool = { share: "20%", diversity: 2, warf: 4720, was: "5.5%", warr: "25%" };
    const { pool, scenario } = runOf(smallDeal(), { secondPool }, { defaults: "9", second: "2" });
    expect(pool).toMatchObject({ par: 80e6, was: expect.closeTo(0.03, 12), second: { par: 20e6, was: 0.055 } });
    expect(scenario).toMatchObject({
      defaults: { cumulative: 0.5 },
      recoveries: [{ carrying: expect.closeTo(0.5, 12) }],
      second: { defaults: { cumulative: 1 } },
    });
    const second = 0.2404 + ((4720 - 3490) / (4770 - 3490)) * (0.324788 - 0.2404);
    expect(levelRow(rate(smallDeal(), { secondPool }), "B1")["Default probability"]).toBeCloseTo(
      0.8 * 0.1385 + 0.2 * second,
      12,
    );
  });

  test("measures a tape's sub-pool", () => {
    const loans = loansOf(20, (at) =>
      at < 4 ? { sub_pool: "large", cfr: "B3", facility_rating: "B2", spread: "5%" } : {},
    );
    const { exhibits } = rate(smallDeal({ portfolio: { loans } }), { secondPool: { subPool: "large" } });
    const near = (row) => row.map((cell) => expect.closeTo(cell, 8));
    expect(exhibits[1].rows.map((row) => row.slice(1))).toEqual([
      near([0.8, 16, 16, 2720, 0.035, 0.45]),
      near([0.2, 4, 4, 3490, 0.05, 0.5]),
    ]);
  });
});

describe("the loan-by-loan simulation", () => {
  const deal = smallDeal({ portfolio: { loans: loansOf(20) } });

  test("agrees with the binomial on equal, independent loans, within its standard error", () => {
    const [simulated, binomial] = [rate(deal, { loanByLoan: { trials: 40_000 } }), rate(deal)];
    for (const [name, level] of [
      ["B", "Aaa"],
      ["C", "A2"],
      ["C", "B1"],
    ]) {
      const { value, standardError } = rung(simulated, name, level);
      expect(Math.abs(value - rung(binomial, name, level).value)).toBeLessThan(3 * standardError);
      expect(standardError).toBeLessThan(0.1 * value);
    }
    expect(simulated.indicative).toBe(true);
    expect(codes(simulated)).toContain("simulation-noise");
  });

  test("is not indicative on the user's correlations, and changes with the seed alone", () => {
    const run = (seed) => rate(deal, { loanByLoan: { trials: 1000, seed, sameIndustry: "20%", otherIndustry: "10%" } });
    expect(run(1).indicative).toBe(false);
    expect(figures(run(2))).not.toEqual(figures(run(1)));
  });

  // At a probability of a half, two defaults come together with 1/4 + asin(ρ)/2π.
  test.each([
    ["x", "1", 0.5],
    ["y", "1", 1 / 4 + Math.asin(0.5) / (2 * Math.PI)],
    ["y", "2", 1 / 4 + Math.asin(0.2) / (2 * Math.PI)],
  ])("a loan to x in industry 1 and one to %s in %s both default with probability %d", (obligor, industry, both) => {
    const byLevel = [{ probability: 0.5, weight: 0.5 }];
    const loans = [
      { obligor: "x", industry: "1", byLevel },
      { obligor, industry, byLevel },
    ];
    const [outcomes] = simulateDefaults(loans, { trials: 60_000, seed: 3, sameIndustry: 0.5, otherIndustry: 0.2 });
    expect(Math.abs(outcomes.at(-1).probability - both)).toBeLessThan(0.006);
  });

  test.each([
    [(at) => ({ par: at === 0 ? 24e6 : 76e6 / 55 }), /one obligor is 24.00%/],
    [(at) => ({ cfr: at % 4 ? "Baa3" : "Caa3" }), /either side of the WARF/],
  ])("is suggested for an uneven pool (%#)", (change, message) => {
    expect(rate(smallDeal({ portfolio: { loans: loansOf(56, change) } })).warnings).toContainEqual({
      code: "binomial-unsuitable",
      message: expect.stringMatching(message),
    });
  });
});

describe("simulated paths", () => {
  const secondPool = { share: "30%", diversity: 2 };
  const sterling = { secondPool: { ...secondPool, currency: "GBP" }, paths: { count: 100, rates: "scenarios" } };

  test("with still interest rates give the plain result", () => {
    const tables = { rateProcesses: { EUR: { alpha: 0.1, beta: "3%", sigma: 0 } } };
    const still = rate(smallDeal(), { paths: { count: 60 }, tables });
    expect(figures(still)).toEqual(figures(rate(smallDeal({ rates: { forward: "3%", volatility: 0 } }))));
    expect(rung(still, "C", "B1").standardError).toBeCloseTo(0, 12);
  });

  test("with a still exchange rate give the result in one currency", () => {
    const tables = { exchangeRateVolatilities: { "GBP/EUR": 0 } };
    expect(figures(rate(smallDeal(), { ...sterling, tables }))).toEqual(figures(rate(smallDeal(), { secondPool })));
  });

  test("add to a senior note's loss, with a standard error that matches the scatter between seeds", () => {
    const deal = smallDeal({}, { diversity: 5 });
    const runs = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
      rung(rate(deal, { ...sterling, paths: { ...sterling.paths, seed } }), "B", "Baa3"),
    );
    const mean = runs.reduce((sum, { value }) => sum + value, 0) / 8;
    const scatter = Math.sqrt(runs.reduce((sum, { value }) => sum + (value - mean) ** 2, 0) / 7);
    expect(mean).toBeGreaterThan(rung(rate(deal, { secondPool }), "B", "Baa3").value);
    expect(scatter / runs[0].standardError).toBeGreaterThan(0.4);
    expect(scatter / runs[0].standardError).toBeLessThan(2.5);
  });

  test("start each currency's rate at its own index", () => {
    const { scenario } = runOf(
      smallDeal(),
      { secondPool: { ...sterling.secondPool, forward: "5%" }, paths: { count: 60 } },
      { path: "3" },
    );
    expect([scenario.rates.path[0], scenario.second.indexPath[0]]).toEqual([0.03, 0.05]);
    expect(scenario.second.exchangeRates).toHaveLength(8);
  });

  test("ask for the parameters of a currency that Moody's does not list", () => {
    expect(rate(smallDeal({ currency: "JPY" }), { paths: {} }).reason).toMatch(/tables.rateProcesses/);
    expect(rate(smallDeal(), { secondPool: { ...secondPool, currency: "CHF" } }).reason).toMatch(/EUR\/CHF/);
  });
});

test("too many paths for the default scenarios are refused before any is run", () => {
  const options = { secondPool: { share: "50%", diversity: 250 }, paths: {} };
  expect(() => rate(smallDeal({}, { diversity: 500 }), options)).toThrow(/paths.count: 900 paths over/);
});

test("each distribution conforms to the contract", () => {
  const deals = [
    withOptions(smallDeal({}, { diversity: 6 }), {
      secondPool: { share: "30%", diversity: 2, currency: "USD" },
      paths: { count: 60 },
    }),
    withOptions(smallDeal({ portfolio: { loans: loansOf(8) } }), {
      loanByLoan: { trials: 1000 },
      mode: "monitoring",
      currentRatings: { B: "Aaa" },
    }),
  ];
  expect(checkConformance(moodysBet, deals)).toEqual([]);
});

test.each([
  [{ secondPool: { diversity: 3 } }, /secondPool.share: is missing/],
  [{ secondPool: { share: "10%" } }, /secondPool.diversity: is missing/],
  [{ secondPool: { subPool: "x" } }, /no performing loan has/],
  [{ secondPool: { share: "50%", diversity: 3, warf: 9000 } }, /secondPool.warf: is too high/],
  [{ loanByLoan: {} }, /needs the loans/],
  [{ loanByLoan: { otherIndustry: "50%" } }, /more correlation between industries/],
  [{ paths: { rates: "scenarios" } }, /nothing to simulate/],
])("%j is refused", (options, message) => {
  expect(() => rate(smallDeal(), options)).toThrow(message);
});

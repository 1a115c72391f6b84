import { correlations, idealisedDefaultRates } from "@clo-ratings/tables-dbrs";
import { describe, expect, test } from "vitest";
import { rate } from "../src/index.js";
import { bookOf } from "../src/simulation/book.js";
import { percentileOf, sampleOf } from "../src/simulation/estimate.js";
import { planOf } from "../src/simulation/plan.js";
import { simulate } from "../src/simulation/simulate.js";
import { runBlock } from "../src/simulation/trials.js";
import { plainPool, plainSimulation } from "./plain-simulation.js";
import { ask, codes, dealOf, equalLoans, lumpyLoans, modelFor, monthsOn, quickly, rowsOf, stated } from "./pools.js";

const bookFor = (loans) => bookOf(modelFor(dealOf(loans)).obligors);
const accuracy = (seed, precision = 0.005) => ({ seed, precision, maxTrials: 200_000 });
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe("1,000 equal obligors in one industry, with a PD of 2% and four-year bullets", () => {
  const result = rate(dealOf(equalLoans(1000)));

  // Exact, by quadrature.
  test.each([
    ["AAA", 0.632],
    ["AA", 0.525],
    ["A", 0.407],
    ["BBB", 0.277],
    ["BB", 0.172],
    ["B", 0.12],
  ])("the stressed default rate at %s is %f", (rating, exact) => {
    expect(Math.abs(ask(result, rating).defaultRate - exact)).toBeLessThan(0.0031);
  });

  test("every level meets the target standard error, and reports it", () => {
    const rows = rowsOf(result, "Stressed default rates");
    expect(rows).toHaveLength(19);
    for (const [, , , , stressed, error] of rows) expect(error).toBeLessThanOrEqual(0.005 * Math.max(0.15, stressed));
    expect(codes(result)).not.toContain("precision-not-reached");
  });

  test("a revolving period raises the AAA rate to that of a pool as long", () => {
    const revolving = quickly(
      dealOf(equalLoans(1000), { dates: { reinvestmentEnd: monthsOn(24) }, covenants: { maxWal: 4 } }),
    );
    const sixYears = quickly(dealOf(equalLoans(1000, { maturity: monthsOn(72) })));
    expect(stated(revolving, "Tenor")).toBeCloseTo(6, 9);
    expect(ask(revolving, "AAA").defaultRate).toBeGreaterThan(0.66);
    expect(ask(revolving, "AAA").defaultRate).toBeCloseTo(ask(sixYears, "AAA").defaultRate, 2);
  });
});

test.each([
  ["AAA", 120_000],
  ["BB", 20_000],
])("at %s a lumpy amortising pool agrees with a plain simulation", (rating, trials) => {
  const loans = lumpyLoans(150);
  const pool = plainPool(loans);
  const [year, byYear] = [Math.floor(pool.wal), idealisedDefaultRates.data[rating]];
  const tail = byYear[year - 1] + (pool.wal - year) * (byYear[year] - byYear[year - 1]);
  const result = rate(dealOf(loans), { precision: 0.003, maxTrials: 20_000, defaultTimings: [[1]], rateStresses: [0] });
  const plain = plainSimulation(pool, correlations.data[rating], trials);
  expect(stated(result, "WAL")).toBeCloseTo(pool.wal, 9);

  // The count of plain trials above a true percentile is binomial. Milder percentiles test the body more sharply.
  const milder = simulate(bookFor(loans), correlations.data[rating], [0.02, 0.3], accuracy(1, 0.002)).percentiles;
  const points = [
    [tail, ask(result, rating).defaultRate],
    [0.02, milder[0].rate],
    [0.3, milder[1].rate],
  ];
  for (const [probability, stressed] of points) {
    const above = plain.filter((each) => each > stressed).length;
    expect(Math.abs(above - probability * trials)).toBeLessThan(3.5 * Math.sqrt(probability * trials));
  }
});

test.each([
  ["AAA", 0.0006],
  ["BB", 0.06],
])("the reported standard error at %s matches the scatter over 80 seeds", (rating, tail) => {
  const book = bookFor(lumpyLoans(400, 12));
  const runs = Array.from({ length: 80 }, (_, seed) => {
    return simulate(book, correlations.data[rating], [tail], { seed, precision: 0.005, maxTrials: 640 }).percentiles[0];
  });
  const middle = mean(runs.map(({ rate }) => rate));
  const scatter = Math.sqrt(mean(runs.map(({ rate }) => (rate - middle) ** 2)));
  const reported = Math.sqrt(mean(runs.map(({ standardError }) => standardError ** 2)));
  expect(reported / scatter).toBeGreaterThan(0.8);
  expect(reported / scatter).toBeLessThan(1.25);
});

test.each([2, 3, 7])("sharing the blocks among %i threads changes nothing", (threads) => {
  const planned = () => planOf(bookFor(lumpyLoans(100)), correlations.data.AAA, [0.001], 5);
  const blocks = [];
  // Each thread has its own copy of the plan, and takes its blocks last to first.
  for (let thread = 0; thread < threads; thread++) {
    const plan = structuredClone(planned());
    for (let block = 19 - thread; block >= 0; block -= threads) blocks[block] = runBlock(plan, block);
  }
  const alone = simulate(planned().book, correlations.data.AAA, [0.001], { seed: 5, precision: 0.1, maxTrials: 640 });
  expect(percentileOf(sampleOf(planned(), blocks), 0.001)).toEqual(alone.percentiles[0]);
});

test("the seed moves the estimate, and the order of the tape does not", () => {
  const loans = lumpyLoans(200);
  const stressed = (tape, seed) => ask(quickly(dealOf(tape), { seed }), "AAA").defaultRate;
  expect(stressed(loans.toReversed(), 1)).toBeCloseTo(stressed(loans, 1), 9);
  expect(stressed(loans, 2)).not.toBeCloseTo(stressed(loans, 1), 6);
});

test("with no correlation, defaults are binomial", () => {
  // 100 obligors at 1 - 0.98^4: more than 17 default with probability 0.00066, and more than 16 with 0.0018.
  const [{ rate: stressed }] = simulate(
    bookFor(equalLoans(100)),
    { inter: 0, intra: 0 },
    [0.0011],
    accuracy(1),
  ).percentiles;
  expect(stressed).toBeCloseTo(0.17, 9);
});

test.each([10, 100])("an obligor's %i loans default together", (each) => {
  const split = equalLoans(2 * each).map((loan, at) => ({
    ...loan,
    obligor: `SME ${at % 2}`,
    industry: `${1 + (at % 2)}`,
  }));
  // Each defaults with probability 7.8%, so both do with 0.6% and at least one with 14.9%.
  const { percentiles } = simulate(bookFor(split), { inter: 0, intra: 0 }, [0.003, 0.012, 0.13, 0.17], accuracy(1));
  expect(percentiles.map(({ rate }) => Number(rate.toFixed(9)))).toEqual([1, 0.5, 0.5, 0]);
});

test("a loan that is sure to default does not hide the risk of the many joined with it", () => {
  const loans = equalLoans(40).map((loan, at) => (at === 0 ? { ...loan, days_past_due: 45 } : loan));
  const terms = { dates: { reinvestmentEnd: monthsOn(12) }, sme: { revolving: { defaultTrigger: true } } };
  const { obligors } = modelFor(dealOf(loans, { ...terms, covenants: { maxObligor: 1 } }), { delinquentPd: 1 });
  // The other 39 default together with probability 7.8%.
  const { percentiles } = simulate(bookOf(obligors), { inter: 0, intra: 0 }, [0.05, 0.11], accuracy(1));
  expect(percentiles.map(({ rate }) => Number(rate.toFixed(9)))).toEqual([1, 1 / 40]);
});

test("a large obligor's rare default is weighed exactly, even in a few trials", () => {
  // Half of the pool is rated AA, and so defaults within four years with probability 0.1442%.
  const [large] = equalLoans(1, { obligor: "Large", par: 1e7, dbrs_rating: "AA" });
  const book = bookFor([large, ...equalLoans(100, { pd: 0 })]);
  const { percentiles } = simulate(book, correlations.data.AAA, [0.0013, 0.0016], { ...accuracy(1), maxTrials: 1000 });
  expect(percentiles.map(({ rate }) => rate)).toEqual([0.5, 0]);
});

test("a rated obligor's exposure follows its idealised curve", () => {
  const loans = equalLoans(2000, {
    dbrs_rating: "B",
    amortisation: "linear",
    payments_per_year: 1,
    maturity: monthsOn(24),
  });
  const { histogram } = simulate(bookFor(loans), { inter: 0, intra: 0 }, [0.5], accuracy(1));
  const expected = histogram.reduce((sum, { defaultRate, probability }) => sum + defaultRate * probability, 0);
  expect(expected).toBeCloseTo(0.048503 + (0.097471 - 0.048503) / 2, 3);
  expect(histogram.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 12);
});

test("it says so when it runs out of trials", () => {
  expect(codes(quickly(dealOf(lumpyLoans(40)), { precision: 0.001 }))).toContain("precision-not-reached");
});

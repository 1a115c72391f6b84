import { normalCdf, normalQuantile } from "@clo-ratings/methodology";
import { correlations } from "@clo-ratings/tables-dbrs";
import { expect, test } from "vitest";
import { bookOf } from "../src/simulation/book.js";
import { simulate } from "../src/simulation/simulate.js";
import { ask, assumption, dealOf, equalLoans, lumpyLoans, modelFor, quickly } from "./pools.js";

const LIFETIME_PD = 1 - 0.98 ** 4;
const accuracy = (seed, precision) => ({ seed, precision, maxTrials: 20_000 });
const obligorsOf = (loans) => modelFor(dealOf(loans)).obligors;

test("a very granular pool in one industry has Vasicek's percentiles", () => {
  const book = bookOf(obligorsOf(equalLoans(20_000)), true);
  expect(book.thresholds.length).toBe(2000);
  const tails = [0.0007, 0.05, 0.7];
  const { intra } = correlations.data.AAA;
  const { percentiles } = simulate(book, correlations.data.AAA, tails, accuracy(1, 0.002));
  for (const [at, { rate, standardError }] of percentiles.entries()) {
    const stress = -Math.sqrt(intra) * normalQuantile(tails[at]);
    const exact = normalCdf((normalQuantile(LIFETIME_PD) + stress) / Math.sqrt(1 - intra));
    expect(Math.abs(rate - exact)).toBeLessThan(3 * standardError + 0.0001);
  }
});

test("independent obligors of uneven size keep their mean and variance", () => {
  const loans = equalLoans(8000).map((loan, at) => ({ ...loan, par: 1000 * (1 + (at % 40)) }));
  const par = loans.reduce((sum, loan) => sum + loan.par, 0);
  const squares = loans.reduce((sum, loan) => sum + (loan.par / par) ** 2, 0);
  const deviation = Math.sqrt(LIFETIME_PD * (1 - LIFETIME_PD) * squares);
  const [book, tails] = [bookOf(obligorsOf(loans), true), [normalCdf(-1), normalCdf(1)]];
  const [high, low] = simulate(book, { inter: 0, intra: 1e-10 }, tails, accuracy(1, 0.0003)).percentiles;
  expect((high.rate + low.rate) / 2).toBeCloseTo(LIFETIME_PD, 3.5);
  expect((high.rate - low.rate) / 2 / deviation).toBeCloseTo(1, 1);
});

test.each([
  ["AAA", [0.0005]],
  ["BB", [0.05, 0.7]],
])("at %s it agrees with drawing every obligor, in a pool of every kind of loan", (rating, tails) => {
  const loans = lumpyLoans(6000, 8).map((loan, at) => ({
    ...loan,
    ...(at % 3 === 0 && { dbrs_rating: ["BBB", "B", "CCC"][(at % 9) / 3] }),
    ...(at % 40 === 0 && { days_past_due: 45 }),
    ...(at % 7 === 0 && { amortisation: [{ date: "2026-12-15", amount: loan.par / 2 }] }),
    ...(at === 5 && { par: 2e7 }),
  }));
  const obligors = obligorsOf(loans);
  const [thin, full] = [true, false].map(
    (thinned, seed) =>
      simulate(bookOf(obligors, thinned), correlations.data[rating], tails, accuracy(seed, 0.003)).percentiles,
  );
  for (const [at, { rate, standardError }] of thin.entries()) {
    expect(Math.abs(rate - full[at].rate)).toBeLessThan(3 * Math.hypot(standardError, full[at].standardError));
  }
});

test("a result says when it is thinned, and drawEveryObligor turns it off", () => {
  const deal = dealOf(equalLoans(5000));
  const [thin, full] = [{}, { drawEveryObligor: true }].map((options) => quickly(deal, options));
  const name = "Obligors drawn in each trial";
  expect([assumption(thin, name)?.basis, assumption(full, name)]).toEqual(["interpreted", undefined]);
  // Only whole obligors default when each is drawn.
  const isWhole = (result) => Math.abs(((ask(result, "AAA").defaultRate * 5000 + 0.5) % 1) - 0.5) < 1e-6;
  expect([isWhole(thin), isWhole(full)]).toEqual([false, true]);
});

// The Diversity Model on 50,000 loans, against a plain simulation. Times are CPU seconds.
import { correlations, idealisedDefaultRates } from "@clo-ratings/tables-dbrs";
import { cumulativeRateAt } from "@clo-ratings/tables-moodys";
import { rate } from "../src/index.js";
import { bookOf } from "../src/simulation/book.js";
import { simulate } from "../src/simulation/simulate.js";
import { plainPool, plainSimulation } from "../test/plain-simulation.js";
import { dealOf, lumpyLoans, modelFor } from "../test/pools.js";

function timed(work) {
  const before = process.cpuUsage();
  const value = work();
  const { user, system } = process.cpuUsage(before);
  return [value, (user + system) / 1e6];
}

const loans = lumpyLoans(50_000, 30);
const [result, whole] = timed(() => rate(dealOf(loans)));
const memory = process.resourceUsage().maxRSS / 1024;
console.log(
  `Whole rating, 50,000 inline loans: ${whole.toFixed(2)} s, peak ${memory.toFixed(0)} MB (${result.status})`,
);

const model = modelFor(dealOf(loans));
const tail = cumulativeRateAt(idealisedDefaultRates.data.AAA, model.tenor);
const run = (book, tails) => simulate(book, correlations.data.AAA, tails, { seed: 1, precision: 0.01, maxTrials: 1e6 });
const [fast, ours] = timed(() => run(bookOf(model.obligors, true), [tail]));
const [{ rate: stressed, standardError }] = fast.percentiles;
const reached = `${(100 * stressed).toFixed(2)}% ± ${(100 * standardError).toFixed(2)}%`;
console.log(`AAA to a 1% relative standard error: ${ours.toFixed(2)} s, ${fast.trials} trials, ${reached}`);

// A plain percentile's error is sqrt(p (1 - p) / trials) times the slope of the default rate against p.
const [higher, lower] = run(bookOf(model.obligors, true), [tail / 2, tail * 2]).percentiles;
const slope = (higher.rate - lower.rate) / (tail * Math.log(4));
const needed = tail * (1 - tail) * (slope / (0.01 * stressed)) ** 2;
const [pool, trials] = [plainPool(loans), 400];
const [, plain] = timed(() => plainSimulation(pool, correlations.data.AAA, trials));
const scaled = (plain * needed) / trials;
const speed = `${((pool.thresholds.length * trials) / plain / 1e6).toFixed(0)} million obligor-trials a second`;
console.log(
  `Plain simulation: ${scaled.toFixed(0)} s for ${needed.toFixed(0)} trials, scaled from ${trials} at ${speed}`,
);
console.log(`Speed-up: ${(scaled / ours).toFixed(0)} times`);

const [, small] = timed(() => rate(dealOf(lumpyLoans(300, 30))));
console.log(`Whole rating, 300 loans: ${small.toFixed(2)} s`);

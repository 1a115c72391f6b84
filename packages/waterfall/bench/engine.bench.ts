// Runs a second on one thread, by CPU time, on the grid behind a Moody's ladder for us-reinvesting:
// 81 default levels x 6 timings x 5 rate paths, at three recovery rates.
import { createEngine, runBatch } from "../dist/index.js";
import { baseline } from "../test/baseline.js";
import { referenceDeal, US_POOL } from "../test/reference.js";

const ROUNDS = 5;
const deal = referenceDeal("us-reinvesting");

const timings = [0, 1, 2, 3, 4, 5].map((spike) => [0, 1, 2, 3, 4, 5].map((year) => (year === spike ? 0.5 : 0.1)));
const paths = [-2, -1, 0, 1, 2].map((omega) => ({ omega }));
const levels = Array.from({ length: 81 }, (_, defaulted) => ({ defaults: defaulted / 80 }));
const cases = [0.45, 0.53, 0.6].flatMap((carrying) => {
  const recoveries = [{ rate: carrying * 1.11, lag: 1.5, carrying }];
  return paths.flatMap((rates) =>
    timings.map((timing) => ({ defaults: { cumulative: 0, timing }, recoveries, rates })),
  );
});
const scenarios = cases.flatMap(({ defaults: { timing }, recoveries, rates }) =>
  levels.map(({ defaults }) => ({ defaults: { cumulative: defaults, timing }, recoveries, rates })),
);

/** As a loss grid hands them over: 18 cases at a time, each at every level. */
const batches = Array.from({ length: cases.length / 18 }, (_, at) => cases.slice(at * 18, (at + 1) * 18));

/** Each way of running gives the sum of every loss, as proof that all did the same work. */
function oneByOne(run) {
  return () => {
    let losses = 0;
    for (const scenario of scenarios) for (const note of run(scenario)) losses += note.loss;
    return losses;
  };
}

function stepByStep(structure) {
  const engine = createEngine(structure, US_POOL);
  return oneByOne((scenario) => engine.run(scenario).notes);
}

function inBatches(structure) {
  const engine = createEngine(structure, US_POOL);
  return () => {
    let losses = 0;
    for (const batch of batches) {
      const { loss } = runBatch(engine, batch, { levels });
      for (let at = 0; at < loss.length; at++) losses += loss[at];
    }
    return losses;
  };
}

const withFeatures = {
  ...deal,
  fees: { ...deal.fees, seniorExpenseCap: 300_000, incentive: { hurdle: 0.12, share: 0.2 } },
  reserves: [{ name: "Reserve", balance: 2e6 }],
  hedges: [{ name: "Cap", type: "cap", notional: 50e6, rate: 0.05 }],
  triggers: [{ name: "Defaults", cumulativeDefaults: 0.3, defers: "D" }],
  eventOfDefault: { oc: 1.025 },
};

const rows = [
  { name: "Baseline (test/baseline.ts)", run: oneByOne(baseline(deal, US_POOL)), passes: 1 },
  { name: "Batch, plain deal", run: inBatches(deal), passes: 20, target: 20 },
  { name: "Batch, six features", run: inBatches(withFeatures), passes: 20, target: 15 },
  { name: "Step by step, plain deal", run: stepByStep(deal), passes: 1 },
  { name: "Step by step, six features", run: stepByStep(withFeatures), passes: 1 },
].map((row) => ({ ...row, best: 0, losses: 0 }));

// The rows take turns, so that a slow spell of the machine falls on all of them.
for (let round = 0; round < ROUNDS; round++) {
  for (const row of rows) {
    const before = process.cpuUsage();
    for (let pass = 0; pass < row.passes; pass++) row.losses = row.run();
    const { user, system } = process.cpuUsage(before);
    row.best = Math.max(row.best, (row.passes * scenarios.length * 1e6) / (user + system));
  }
}
for (const { name, best, losses, target } of rows) {
  const rate = Math.round(best).toLocaleString("en-US").padStart(10);
  const ratio = `${(best / rows[0].best).toFixed(1).padStart(5)} x baseline${target ? ` (target ${target})` : ""}`;
  console.log(`${name.padEnd(28)}${rate} runs/s ${ratio.padEnd(29)} sum of losses ${losses.toFixed(6)}`);
}

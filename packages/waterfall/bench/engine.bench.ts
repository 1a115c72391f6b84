// Runs a second on one thread, by CPU time, on the grid behind a Moody's ladder for us-reinvesting:
// 81 default levels x 6 timings x 5 rate paths, at three recovery rates.
import { createEngine } from "../dist/index.js";
import { baseline } from "../test/baseline.js";
import { referenceDeal, US_POOL } from "../test/reference.js";

const ROUNDS = 5;
const deal = referenceDeal("us-reinvesting");

const scenarios = [0.45, 0.53, 0.6].flatMap((carrying) => {
  const recoveries = [{ rate: carrying * 1.11, lag: 1.5, carrying }];
  return [-2, -1, 0, 1, 2].flatMap((omega) =>
    [0, 1, 2, 3, 4, 5].flatMap((spike) => {
      const timing = [0, 1, 2, 3, 4, 5].map((year) => (year === spike ? 0.5 : 0.1));
      const rates = { omega };
      return Array.from({ length: 81 }, (_, defaulted) => ({
        defaults: { cumulative: defaulted / 80, timing },
        recoveries,
        rates,
      }));
    }),
  );
});

function runner(structure) {
  const engine = createEngine(structure, US_POOL);
  return (scenario) => engine.run(scenario).notes;
}

/** The best of several rounds, and the sum of every loss as proof that all did the same work. */
function measure(run, passes) {
  let [best, losses] = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    const before = process.cpuUsage();
    for (let pass = 0; pass < passes; pass++) {
      losses = 0;
      for (const scenario of scenarios) for (const note of run(scenario)) losses += note.loss;
    }
    const { user, system } = process.cpuUsage(before);
    best = Math.max(best, (passes * scenarios.length * 1e6) / (user + system));
  }
  return { perSecond: best, losses };
}

/** It changes no payment, but keeps the deal off the fused pass. */
const neverHit = { name: "never", cumulativeDefaults: 100 };
const withFeatures = {
  ...deal,
  fees: { ...deal.fees, seniorExpenseCap: 300_000, incentive: { hurdle: 0.12, share: 0.2 } },
  reserves: [{ name: "Reserve", balance: 2e6 }],
  hedges: [{ name: "Cap", type: "cap", notional: 50e6, rate: 0.05 }],
  triggers: [{ name: "Defaults", cumulativeDefaults: 0.3, defers: "D" }],
  eventOfDefault: { oc: 1.025 },
};

// The plain deal runs first and last: it must be no slower once the process has run every feature.
const engine = measure(runner(deal), 4);
const rows = {
  "Engine, plain deal": engine,
  "Baseline (test/baseline.ts)": measure(baseline(deal, US_POOL), 1),
  "Engine, step by step": measure(runner({ ...deal, triggers: [neverHit] }), 2),
  "Engine, six features in use": measure(runner(withFeatures), 2),
  "Engine, plain deal again": measure(runner(deal), 4),
};
for (const [name, { perSecond, losses }] of Object.entries(rows)) {
  const figures = [
    Math.round(perSecond).toLocaleString("en-US").padStart(9),
    (perSecond / engine.perSecond).toFixed(2),
  ];
  console.log(`${name.padEnd(30)}${figures[0]} runs/s  ${figures[1]} x   sum of losses ${losses.toFixed(6)}`);
}

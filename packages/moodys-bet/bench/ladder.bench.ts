// A full ladder for us-reinvesting against the baseline's, on one thread. The baseline is the plain
// waterfall in packages/waterfall/test/baseline.ts. It runs every scenario of the ladder once for each distinct
// recovery rate, and is charged nothing for weighting the losses.
import { readFileSync } from "node:fs";
import { parseDeal } from "@clo-ratings/deal";
import { rateDeal, scenarioGrid } from "@clo-ratings/methodology";
import { moodysBet } from "@clo-ratings/moodys-bet";
import { baseline } from "../../waterfall/test/baseline.js";

const WARM_UP = 3;
const ROUNDS = 9;
const file = new URL("../../../examples/cases/deals/us-reinvesting.json", import.meta.url);
const deal = parseDeal(JSON.parse(readFileSync(file, "utf8")));

function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** For each, the first round, which pays for compiling, and the median once that is done. */
function race(...works) {
  // They take turns, so that a slow spell of the machine falls on both.
  const rounds = Array.from({ length: WARM_UP + ROUNDS }, () => works.map(seconds));
  return works.map((_, at) => {
    const times = rounds.map((round) => round[at]);
    return { first: times[0], warm: times.slice(WARM_UP).sort((a, b) => a - b)[Math.floor(ROUNDS / 2)] };
  });
}

const grid = scenarioGrid(moodysBet, deal);
const diversity = grid.axes.find(({ name }) => name === "defaults").values.length - 1;
const choices = grid.axes
  .filter(({ name }) => name !== "defaults")
  .reduce((all, { name, values }) => all.flatMap((rest) => values.map((value) => ({ ...rest, [name]: value }))), [{}]);
const picks = choices.map((choice) => grid.pick({ ...choice, defaults: "0" }));
const distinct = new Map(picks.map(({ pool, scenario }) => [JSON.stringify([pool, scenario]), { pool, scenario }]));
const cases = [...distinct.values()].map(({ pool, scenario }) => ({ run: baseline(deal, pool), scenario }));

function baselineLadder() {
  for (const { run, scenario } of cases) {
    const { recoveries, rates } = scenario;
    for (let defaulted = 0; defaulted <= diversity; defaulted++) {
      run({ defaults: { cumulative: defaulted / diversity, timing: scenario.defaults.timing }, recoveries, rates });
    }
  }
}

const [ours, plain] = race(() => rateDeal(moodysBet, deal), baselineLadder);
const runs = (cases.length * (diversity + 1)).toLocaleString("en-US");
const shown = ({ warm, first }) =>
  `${warm.toFixed(3)} s (median of ${ROUNDS} after warm-up; the first took ${first.toFixed(3)} s)`;
console.log(`moodys-bet ladder: ${shown(ours)}`);
console.log(`baseline's ladder, ${runs} runs: ${shown(plain)}`);
console.log(`${(plain.warm / ours.warm).toFixed(1)} times faster once warm (target: 5 or more)`);

// What a result says about the simulation and the break-evens.

import type { Exhibit } from "@clo-ratings/deal";
import type { Distribution, Level as Rung } from "@clo-ratings/methodology";
import { correlations, idealisedDefaultRates, LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { createEngine, type Structure } from "@clo-ratings/waterfall";
import type { Run } from "./cash-flows/break-evens.js";
import type { Model } from "./model.js";
import type { Options } from "./options.js";
import { DRAWN, isThinned } from "./simulation/thinning.js";
import { accuracyOf, mayThin, type StressedRate } from "./stressed-rates.js";
import { exhibitOf, percent, type Workings } from "./workings.js";

export function explainSimulation(
  rates: ReadonlyMap<Level, StressedRate>,
  model: Model,
  options: Options,
  workings: Workings,
): void {
  workings.table("idealisedDefaultRates", idealisedDefaultRates, options.idealisedDefaultRates, "Years 1 to 10");
  const between = "Linear, and at the last year's slope beyond the table";
  workings.assume("Idealised rates between years", between, "text", "interpreted", "Table 2 has whole years only");
  const own = options.correlations;
  workings.table("correlations", correlations, own?.BB ? { ...own, B: own.B ?? own.BB } : own);
  workings.assume(
    "Notches",
    "Take their category's correlations and value declines",
    "text",
    "interpreted",
    "The tables go by category",
  );
  const { seed, precision } = accuracyOf(options);
  const ours = { basis: "interpreted", source: "The text does not say how its simulation is run" } as const;
  workings.choose("seed", options.seed?.toString(), { name: "Seed", value: String(seed), ...ours });
  const target = "Target standard error, as a share of each rate";
  workings.choose("precision", options.precision, { name: target, value: precision, unit: "rate", ...ours });
  if (
    isThinned(model.obligors.length) &&
    [...rates.values()].some(({ correlation }) => mayThin(options, correlation))
  ) {
    const source = "The rest enter by their mean and variance. Appendix B draws every loan, as drawEveryObligor does";
    workings.assume("Obligors drawn in each trial", DRAWN, "amount", "interpreted", source);
  }
  if (options.drawEveryObligor && !isThinned(model.obligors.length))
    workings.warnUnused("drawEveryObligor", "every obligor of a pool this small is drawn anyway");
  workings.exhibit(
    "Stressed default rates",
    {
      Rating: "text",
      "Exceeded with probability": "loss",
      "Inter-industry": "rate",
      "Intra-industry": "rate",
      "Stressed default rate": "rate",
      "Standard error": "loss",
      Trials: "amount",
      Recovery: "rate",
    },
    [...rates].map(([level, { tail, correlation, rate, standardError, simulation }]) => {
      const recovery = model.levels[LEVELS.indexOf(level)]?.rate ?? null;
      return [level, tail, correlation.inter, correlation.intra, rate, standardError, simulation.trials, recovery];
    }),
  );
  if ([...rates.values()].some(({ simulation }) => !simulation.settled)) {
    const [level, { rate, standardError }] = [...rates].reduce((a, b) =>
      b[1].standardError > a[1].standardError ? b : a,
    );
    const worst = `${percent(standardError)} on ${percent(rate)} at ${level}`;
    const cause = "A pool of few obligors has percentiles that jump. Raise maxTrials to settle them.";
    workings.warn(
      "precision-not-reached",
      `The simulation stopped short of its target, with a standard error of ${worst}. ${cause}`,
    );
  }
}

/** Warns when another seed could well change the rating: at the level that it has, or at one above. */
export function warnIfWithinError(
  name: string,
  rungs: readonly Rung[],
  rates: ReadonlyMap<Level, StressedRate>,
  workings: Workings,
): void {
  for (const { rating, value, hurdle, passes } of rungs) {
    const error = rates.get(rating as Level)?.standardError ?? 0;
    if (Math.abs(value - hurdle) < 2 * error) {
      const seen = `${name} ${passes ? "passes" : "fails"} ${rating} by less than two standard errors`;
      const figures = `${percent(value)} against ${percent(hurdle)} ± ${percent(error)}`;
      workings.warn(
        "within-simulation-error",
        `${seen} (${figures}), so another seed could change its rating. Set precision to a smaller error to settle it.`,
      );
      return;
    }
    if (passes) return;
  }
}

export function runsExhibit(level: Level, runs: readonly Run[], values: readonly number[]): Exhibit {
  return exhibitOf(
    `Break-even default rates at ${level}`,
    { "Default timing": "text", "Interest rates": "text", "Fixed-rate share": "rate", "Break-even": "rate" },
    runs.map(({ timing, rates, fixedRate }, at) => [timing, rates, fixedRate, values[at] ?? null]),
    `The lowest counts.${runs[0]?.pool.haircut ? " Each is run with the OC haircuts, and then without." : ""}`,
  );
}

/** The simulated defaults at a level, with the note's loss in the run that binds it. */
export function distributionOf(
  rating: Level,
  { simulation }: StressedRate,
  structure: Structure,
  run: Run,
  note: number,
): Distribution {
  const engine = createEngine(structure, run.pool);
  const points = simulation.histogram.map((point) => {
    return { ...point, loss: engine.run(run.scenarioAt(point.defaultRate)).notes[note]?.loss ?? 0 };
  });
  return { rating, points };
}

// The workings that `clo explain` prints.

import { type Exhibit, formatValue } from "@clo-ratings/deal";
import { defaultQuantile, type Outcome } from "@clo-ratings/expected-loss";
import type { Ask, Distribution } from "@clo-ratings/methodology";
import { defaultRateOfRating, LEVELS, type Level } from "@clo-ratings/tables-moodys";
import { curveTitle } from "./model/cases.js";
import type { Worst } from "./model/runs.js";
import type { Model } from "./model.js";
import { meanLoss, type Stratum, strataOf } from "./rating/dispersion.js";
import type { Assessment } from "./rating/rungs.js";
import { heaviestRun } from "./scenarios.js";
import { sumOf } from "./totals.js";
import { ID } from "./workings.js";

/** The share of the whole pool that defaults, where it is split in two. */
function poolDefaults(model: Model): (outcome: Outcome) => number {
  const [{ par = 1, second } = {}] = model.settingAt().pools;
  const share = second ? second.par / (par + second.par) : 0;
  return ({ defaults, secondDefaults = defaults }) => defaults + share * (secondDefaults - defaults);
}

export function recoveriesAt(model: Model, level: Level): { carrying: number; received: number } {
  const { pools, scenario } = model.settingAt(level);
  const [pool] = pools;
  const parts = [
    { par: pool?.par ?? 0, stages: scenario.recoveries },
    { par: pool?.second?.par ?? 0, stages: scenario.second?.recoveries },
  ];
  const par = sumOf(parts, (part) => part.par);
  const stages = parts.flatMap((part) => (part.stages ?? []).map((stage) => ({ ...stage, share: part.par / par })));
  return {
    carrying: sumOf(stages, ({ share, carrying, rate }) => share * (carrying ?? Number(rate))),
    received: sumOf(stages, ({ share, rate }) => share * Number(rate)),
  };
}

/** The default rate that the pool exceeds as seldom as a bond of each rating defaults. */
export function asksOf(model: Model): Ask[] {
  const { tables } = model.analysis;
  const defaultsOf = poolDefaults(model);
  return LEVELS.map((rating) => {
    const outcomes = model.outcomesAt(rating).map((outcome) => ({ ...outcome, defaults: defaultsOf(outcome) }));
    const tail = defaultRateOfRating(rating, model.collateral.wal, tables.idealisedDefaultRates.data);
    return {
      rating,
      defaultRate: defaultQuantile(outcomes, tail),
      recovery: recoveriesAt(model, rating).received,
      basis: "interpreted",
    };
  });
}

export function levelsExhibit(model: Model): Exhibit {
  const par = (level: Level): number => {
    const [pool] = model.settingAt(level).pools;
    return (pool?.par ?? 0) + (pool?.second?.par ?? 0);
  };
  const parVaries = par("Aaa") !== par("Caa3");
  const defaultsOf = poolDefaults(model);
  return {
    title: "What each level assumes",
    columns: [
      { name: "Level", unit: "text" },
      { name: "Stress", unit: "factor" },
      { name: "Default probability", unit: "rate" },
      { name: "Recovery", unit: "rate" },
      { name: "Grossed up", unit: "rate" },
      ...(parVaries ? [{ name: "Par after country haircut", unit: "amount" } as const] : []),
    ],
    rows: LEVELS.map((level) => {
      const { carrying, received } = recoveriesAt(model, level);
      const stress = model.analysis.tables.defaultStresses.data[level];
      const mean = sumOf(model.outcomesAt(level), (outcome) => outcome.probability * defaultsOf(outcome));
      return [level, stress, mean, carrying, received, ...(parVaries ? [par(level)] : [])];
    }),
  };
}

/** Says which way of running the pool counted, and how to open the run that adds most to the expected loss. */
function runNote(model: Model, level: Level, worst: Worst): string {
  const { fixedRate = 0, haircut = 0 } = worst.pool ?? {};
  const cut = haircut > 0 ? `, and an OC haircut of ${formatValue(haircut, "rate")}` : "";
  const pool = `In the worst of the pool's runs: ${formatValue(fixedRate, "rate")} of loans at a fixed rate${cut}. `;
  const run = `To open a run that weighs heavily: clo cashflows DEAL -m ${ID} --scenario ${heaviestRun(model, level, worst)}`;
  return (model.collateral.pools.length > 1 ? pool : "") + run;
}

/** The results behind one expected loss, by spike year and rate curve. */
export function casesExhibit(model: Model, { rating, worst }: Assessment): Exhibit {
  const strata = strataOf(model, worst);
  const years = [...new Set(strata.map(({ spikeYear }) => spikeYear))];
  const inYear = (year: number | undefined): Stratum[] => strata.filter(({ spikeYear }) => spikeYear === year);
  return {
    title: `Expected loss at ${rating}, by spike year and rate curve`,
    columns: [
      { name: "Spike year", unit: "number" },
      ...inYear(years[0]).map(({ curve }) => ({ name: curveTitle(curve), unit: "loss" as const })),
    ],
    rows: years.map((year) => [year, ...inYear(year).map(meanLoss)]),
    ...(worst.pool && { note: runNote(model, rating, worst) }),
  };
}

export function distributionOf(model: Model, { rating, worst }: Assessment): Distribution {
  const defaultsOf = poolDefaults(model);
  const points = worst.points.map(({ outcome, loss }) => ({
    defaultRate: defaultsOf(outcome),
    probability: outcome.probability,
    loss,
  }));
  return { rating, points: points.sort((a, b) => a.defaultRate - b.defaultRate) };
}

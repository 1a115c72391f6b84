// The workings that `clo explain` prints.
import { defaultQuantile, type Outcome } from "@clo-ratings/expected-loss";
import type { Ask, Distribution, Exhibit } from "@clo-ratings/methodology";
import { defaultRateOfRating, LEVELS, type Level } from "@clo-ratings/tables-moodys";
import { curveTitle } from "../model/cases.js";
import type { Model } from "../model/model.js";
import type { Assessment } from "./rungs.js";

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The share of the whole pool that defaults, where it is split in two. */
function poolDefaults({ collateral }: Model, { defaults, secondDefaults = defaults }: Outcome): number {
  const [{ par = 1, second } = {}] = collateral.pools;
  const share = second ? second.par / (par + second.par) : 0;
  return defaults + share * (secondDefaults - defaults);
}

function recoveriesAt(model: Model, level: Level): { carrying: number; received: number } {
  const { pools, scenario } = model.settingAt(level);
  const [pool] = pools;
  const parts = [
    { par: pool?.par ?? 0, stages: scenario.recoveries },
    { par: pool?.second?.par ?? 0, stages: scenario.second?.recoveries },
  ];
  const par = sum(parts.map((part) => part.par));
  const stages = parts.flatMap((part) => (part.stages ?? []).map((stage) => ({ ...stage, share: part.par / par })));
  return {
    carrying: sum(stages.map(({ share, carrying, rate }) => share * (carrying ?? Number(rate)))),
    received: sum(stages.map(({ share, rate }) => share * Number(rate))),
  };
}

/** The default rate that the pool exceeds as seldom as a bond of each rating defaults. */
export function asksOf(model: Model): Ask[] {
  const { tables } = model.analysis;
  return LEVELS.map((rating) => {
    const outcomes = model
      .outcomesAt(rating)
      .map((outcome) => ({ ...outcome, defaults: poolDefaults(model, outcome) }));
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
      return [level, stress, model.probabilityAt(level), carrying, received, ...(parVaries ? [par(level)] : [])];
    }),
  };
}

/** The results behind one expected loss, by spike year and rate curve. */
export function casesExhibit({ cases, collateral }: Model, { rating, worst }: Assessment): Exhibit {
  const curves = [...new Set(cases.map(({ curve }) => curve))];
  const years = [...new Set(cases.map(({ spikeYear }) => spikeYear))];
  const cell = (year: number, curve: string): number => {
    const losses = worst.byCase.filter((_, at) => cases[at]?.spikeYear === year && cases[at]?.curve === curve);
    return sum(losses) / losses.length;
  };
  const { fixedRate = 0, haircut = 0 } = worst.pool;
  const percent = (share: number): string => `${Number((share * 100).toFixed(2))}%`;
  const note = `The worst way of running the pool: ${percent(fixedRate)} at a fixed rate${haircut > 0 ? `, with an OC haircut of ${percent(haircut)}` : ""}.`;
  return {
    title: `Expected loss at ${rating}, by spike year and rate curve`,
    columns: [
      { name: "Spike year", unit: "number" },
      ...curves.map((curve) => ({ name: curveTitle(curve), unit: "loss" as const })),
    ],
    rows: years.map((year) => [year, ...curves.map((curve) => cell(year, curve))]),
    ...(collateral.pools.length > 1 && { note }),
  };
}

export function distributionOf(model: Model, { rating, worst }: Assessment): Distribution {
  const points = worst.points.map(({ outcome, loss }) => ({
    defaultRate: poolDefaults(model, outcome),
    probability: outcome.probability,
    loss,
  }));
  return { rating, points: points.sort((a, b) => a.defaultRate - b.defaultRate) };
}

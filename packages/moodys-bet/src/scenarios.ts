// Names for the runs behind a rating, so that `clo cashflows` can open any one of them.

import { type Deal, formatValue } from "@clo-ratings/deal";
import { type Outcome, scenarioOf } from "@clo-ratings/expected-loss";
import type { ScenarioGrid } from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import { analyse } from "./analysis.js";
import { type Case, curveTitle } from "./model/cases.js";
import { caseWith, type Worst } from "./model/runs.js";
import type { Model } from "./model.js";
import type { Options } from "./options.js";

type Axis = ScenarioGrid["axes"][number];

/** An axis along which the items of one list differ. */
interface Facet<T> {
  readonly name: string;
  readonly meaning: string;
  readonly of: (item: T) => string;
}

const percent = (share = 0): string => `${Number((share * 100).toFixed(4))}%`;

const POOL_FACETS: readonly Facet<Pool>[] = [
  { name: "fixed", meaning: "The share of loans at a fixed rate", of: ({ fixedRate }) => percent(fixedRate) },
  {
    name: "haircut",
    meaning: "The share of par that the OC tests do not count",
    of: ({ haircut }) => percent(haircut),
  },
];

const CASE_FACETS: readonly Facet<Case>[] = [
  { name: "spike", meaning: "The year in which defaults peak", of: ({ spikeYear }) => String(spikeYear) },
  { name: "rates", meaning: "Standard deviations from the forward curve", of: ({ curve }) => curve },
  {
    name: "path",
    meaning: "The simulated path, among those of its spike year and curve",
    of: ({ path = 1 }) => String(path),
  },
];

/** The k-th of n default rates is k ÷ n. */
function outcomeFacets(outcomes: readonly Outcome[]): Facet<Outcome>[] {
  const facet = (name: string, pool: string, rateOf: (outcome: Outcome) => number): Facet<Outcome> => {
    const steps = new Set(outcomes.map(rateOf)).size - 1;
    return {
      name,
      meaning: `How many of ${pool} ${steps} equal parts default`,
      of: (outcome) => String(Math.round(rateOf(outcome) * steps)),
    };
  };
  return [
    facet("defaults", "the pool's", ({ defaults }) => defaults),
    facet("second", "the second pool's", ({ secondDefaults = 0 }) => secondDefaults),
  ];
}

const ALWAYS_OFFERED: readonly string[] = ["defaults", "spike", "rates"];

function axesOf<T>(facets: readonly Facet<T>[], items: readonly T[], usual: T): Axis[] {
  return facets
    .map(({ name, meaning, of }) => ({ name, meaning, values: [...new Set(items.map(of))], default: of(usual) }))
    .filter(({ name, values }) => values.length > 1 || ALWAYS_OFFERED.includes(name));
}

/** Writes an item's part of a `--scenario`. */
function choiceOf<T>(facets: readonly Facet<T>[], items: readonly T[]): (item: T) => string {
  const offered = axesOf(facets, items, items[0] as T).map(({ name }) => name);
  const own = facets.filter(({ name }) => offered.includes(name));
  return (item) => own.map(({ name, of }) => `${name}=${of(item)}`).join(",");
}

export interface Choices {
  ofOutcome(outcome: Outcome): string;
  ofCase(gridCase: Case): string;
  ofPool(pool: Pool): string;
}

export function choicesOf(model: Model): Choices {
  const outcomes = model.outcomesAt("Aaa");
  return {
    ofOutcome: choiceOf(outcomeFacets(outcomes), outcomes),
    ofCase: choiceOf(CASE_FACETS, model.cases),
    ofPool: choiceOf(POOL_FACETS, model.collateral.pools),
  };
}

function gridOf(model: Model): ScenarioGrid {
  const { cases, collateral, structure } = model;
  const outcomes = model.outcomesAt("Aaa");
  const facets = outcomeFacets(outcomes);
  const likeliest = outcomes.reduce((best, next) => (next.probability > best.probability ? next : best));
  const usualCase = cases.find(({ curve }) => curve === "0") ?? (cases[0] as Case);
  // With its haircut, the first ledger's tests are those that the trustee reports.
  const usualPool = collateral.pools.reduce((most, next) => ((next.haircut ?? 0) > (most.haircut ?? 0) ? next : most));
  const axes: Axis[] = [
    { name: "level", meaning: "The rating whose recovery applies", values: LEVELS, default: "Aaa" },
    ...axesOf(facets, outcomes, likeliest),
    ...axesOf(CASE_FACETS, cases, usualCase),
    ...axesOf(POOL_FACETS, collateral.pools, usualPool),
  ];
  return {
    axes,
    pick(choice) {
      const chosen = new Map(axes.map((axis) => [axis.name, choice[axis.name] ?? axis.default]));
      const find = <T>(by: readonly Facet<T>[], items: readonly T[]): T => {
        const found = items.find((item) =>
          by.every(({ name, of }) => !chosen.has(name) || chosen.get(name) === of(item)),
        );
        if (found === undefined) throw new RangeError(`No scenario of moodys-bet is ${JSON.stringify(choice)}`);
        return found;
      };
      const level = find<Level>([{ name: "level", meaning: "", of: String }], LEVELS);
      const { pools, scenario } = model.settingAt(level);
      const outcome = find(facets, model.outcomesAt(level));
      const gridCase = find(CASE_FACETS, cases);
      const second =
        outcome.secondDefaults === undefined
          ? ""
          : ` and ${formatValue(outcome.secondDefaults, "rate")} of the second pool`;
      const description =
        `${level}: ${formatValue(outcome.defaults, "rate")} of par${second} defaults, with a probability of ${formatValue(outcome.probability, "loss")}; ` +
        `spike in year ${gridCase.spikeYear}; curve: ${curveTitle(gridCase.curve)}`;
      return {
        description,
        structure,
        pool: find(POOL_FACETS, pools),
        scenario: scenarioOf(caseWith(gridCase, scenario), outcome),
      };
    },
  };
}

/** The choice, written as axis=value, of the default scenario and the case that each add most to an expected loss. */
export function heaviestRun(model: Model, level: Level, { pool, points, byCase }: Worst): string {
  const most = <T>(items: readonly T[], weigh: (item: T, at: number) => number): T => {
    const weights = items.map(weigh);
    return items[weights.indexOf(weights.reduce((a, b) => Math.max(a, b)))] as T;
  };
  // Where nothing is lost, the likeliest will do.
  const lossless = points.every(({ loss }) => loss === 0);
  const { outcome } = most(points, (point) => point.outcome.probability * (lossless ? 1 : point.loss));
  const gridCase = most(model.cases, ({ weight }, at) => weight * (lossless ? 1 : (byCase[at] ?? 0)));
  const { ofOutcome, ofCase, ofPool } = choicesOf(model);
  const parts = [ofOutcome(outcome), ofCase(gridCase), ofPool(pool ?? (model.collateral.pools[0] as Pool))];
  return [`level=${level}`, ...parts.filter(Boolean)].join(",");
}

export function scenariosWith(deal: Deal, options: Options): ScenarioGrid {
  return gridOf(analyse(deal, options, {}).model);
}

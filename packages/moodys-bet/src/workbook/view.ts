// Expected losses, hurdles and caps on one set of assumptions: the usual ones, or section 8's for a downgrade.
import { type GridTerms, gridWorkings } from "@clo-ratings/expected-loss";
import { type Column, type Figure, type Table, textColumn, type YearTable } from "@clo-ratings/formulas";
import { LEVELS, RATINGS } from "@clo-ratings/tables-moodys";
import { isRepaid, years30E360 } from "@clo-ratings/waterfall";
import type { Runs } from "../model/runs.js";
import { currentRatingOf } from "../options.js";
import { longDatedCaps } from "../rating/caps.js";
import { maturityGrids, maturityTests } from "../rating/early-maturity.js";
import { choicesOf } from "../scenarios.js";
import { type PoolFigures, probabilities } from "./probabilities.js";
import { TO_DEFAULT } from "./tables.js";

/** A class's expected loss, or its chance of missing an early maturity, with the time at which its hurdle is read. */
interface Test {
  readonly note: string;
  readonly name: string;
  readonly grid: 0 | 1;
  readonly column: number;
  readonly years: number;
}

/** Each function gives a formula. Levels are counted from 0, and notches from 1. */
export interface View {
  readonly figures: readonly Figure[];
  readonly tables: readonly Table[];
  readonly grid: Table;
  readonly notes: readonly string[];
  /** Those that are not repaid. */
  readonly classes: readonly string[];
  /** Whether each test passes at each level. `best` and `cap` read it. */
  readonly verdicts: Table;
  readonly testsMaturity: boolean;
  value(note: string, level: number): string;
  hurdle(note: string, level: number): string;
  /** The first notch that passes, or else the last. */
  best(note: string): string;
  cap(note: string): string;
}

function testsOf(runs: Runs): Test[] {
  const { deal } = runs.model.analysis;
  const lives = runs.lives();
  const losses = deal.tranches
    .filter(({ equity }) => !equity)
    .flatMap((tranche, column): Test[] => {
      const { name } = tranche;
      return isRepaid(tranche, deal) ? [] : [{ note: name, name, grid: 0, column, years: lives[column] ?? 0 }];
    });
  const maturities = maturityTests(runs).map(({ name, maturity }): Test => {
    const own = losses.find(({ note }) => note === name) as Test;
    return { ...own, name: `${name} misses its maturity`, grid: 1, years: years30E360(deal.dates.asOf, maturity) };
  });
  return [...losses, ...maturities];
}

function gridTerms(runs: Runs, tests: readonly Test[], weightsAt?: (level: number) => string): GridTerms {
  const { model } = runs;
  const choices = choicesOf(model);
  const outcomes = model.outcomesAt("Aaa");
  const scores = model.split?.scores ?? [outcomes.length - 1];
  const missed = tests.some(({ grid }) => grid === 1);
  return {
    note: `Each is the share of a class's promised payments that is lost, discounted at its coupon (Formula 4).${missed ? " A missed maturity counts as 100%." : ""}`,
    columns: tests,
    cases: model.cases.map((one) => ({ weight: one.weight, choice: choices.ofCase(one) })),
    outcomes: outcomes.map((outcome) => {
      const rates = [outcome.defaults, outcome.secondDefaults ?? 0];
      return {
        outcome,
        counts: scores.map((score, at) => Math.round(score * (rates[at] ?? 0))),
        choice: choices.ofOutcome(outcome),
      };
    }),
    levels: LEVELS.map((rating, level) => {
      const { pools, scenario } = model.settingAt(rating);
      return {
        rating,
        weights: weightsAt?.(level) ?? model.outcomesAt(rating).map(({ probability }) => probability),
        blocks: pools.map((pool, at) => ({
          key: JSON.stringify([pool, scenario]),
          choice: choices.ofPool(pool),
          grids: () =>
            [runs.grids(rating), ...(missed ? [maturityGrids(runs, rating)] : [])].flatMap(
              (all) => all[at]?.grid ?? [],
            ),
        })),
      };
    }),
  };
}

export function viewOf(runs: Runs, { parts }: PoolFigures, idealised: YearTable, variant: string): View {
  const { model } = runs;
  const which = variant && `, ${variant}`;
  const tests = testsOf(runs);
  const chances = probabilities(model, parts, idealised, variant);
  const losses = gridWorkings({ ...gridTerms(runs, tests, parts.length > 0 ? chances.weightsAt : undefined), variant });
  const head = (id: string, title: string, note: string): Omit<Table, "columns"> => {
    return { id: id + variant, sheet: `Hurdles${which}`, title: title + which, note };
  };
  const lives: Table = {
    ...head("lives", "Lives", "A class's life is from the run with no defaults, on the forward curve."),
    columns: [
      textColumn(
        "name",
        "Class",
        tests.map(({ name }) => name),
      ),
      { key: "years", name: "Years", unit: "years", role: "engine", cells: tests.map(({ years }) => years) },
      { key: "year", name: "In year", unit: "number", formula: idealised.yearOf("{years}") },
    ],
  };
  const benchmarks: Table = {
    ...head(
      "benchmarks",
      "Idealised losses",
      "The idealised default rate at each life, times the severity. An outstanding rating, and each below it, holds up to the geometric mean of its own and the next (Formula 5).",
    ),
    columns: [
      textColumn("rating", "Rating", TO_DEFAULT),
      ...tests.map(({ name, grid }, at): Column => {
        const rates = LEVELS.map((_, row) =>
          idealised.rateAt(row, `{${lives.id}.years#${at}}`, `{${lives.id}.year#${at}}`),
        );
        const cells = [...rates, "1"].map((rate) => ({ formula: grid === 0 ? `Severity*${rate}` : rate }));
        return { key: `c${at}`, name, unit: "loss", cells };
      }),
    ],
  };
  const valueAt = (test: number, level: number): string => `{${losses.expected}.c${test}#${level}}`;
  const hurdleAt = (test: number, level: number): string => {
    const current = currentRatingOf(model.analysis.options, tests[test]?.note ?? "");
    const [own, next] = [level, level + 1].map((row) => `{${benchmarks.id}.c${test}#${row}}`);
    return current === undefined || level < RATINGS.indexOf(current) ? `${own}` : `SQRT(${own}*${next})`;
  };
  const verdicts: Table = {
    ...head(
      "verdicts",
      "Levels that pass",
      "1 where the expectation is below its hurdle. The caps are read from these.",
    ),
    columns: [
      textColumn("level", "Level", LEVELS),
      ...tests.map(({ name }, at): Column => {
        const cells = LEVELS.map((_, level) => ({ formula: `IF(${valueAt(at, level)}<${hurdleAt(at, level)},1,0)` }));
        return { key: `c${at}`, name, unit: "number", cells };
      }),
    ],
  };
  const testOf = (name: string, wanted = 0): number =>
    tests.findIndex(({ note, grid }) => note === name && grid === wanted);
  const first = (test: number): string =>
    `IF(SUM({${verdicts.id}.c${test}})=0,${LEVELS.length},MATCH(1,{${verdicts.id}.c${test}},0))`;
  const longDated = longDatedCaps(model);
  return {
    figures: chances.figures,
    tables: [...chances.tables, ...losses.tables, lives, benchmarks],
    ...{ grid: losses.grid, notes: losses.notes, verdicts },
    classes: tests.flatMap(({ note, grid }) => (grid === 0 ? note : [])),
    testsMaturity: tests.some(({ grid }) => grid === 1),
    value: (note, level) => valueAt(testOf(note), level),
    hurdle: (note, level) => hurdleAt(testOf(note), level),
    best: (note) => first(testOf(note)),
    cap(note) {
      const sale = LEVELS.indexOf(longDated.get(note)?.rating ?? "Aaa") + 1;
      return testOf(note, 1) < 0 ? `${sale}` : `MAX(${sale},${first(testOf(note, 1))})`;
    },
  };
}

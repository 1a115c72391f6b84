// The rating as formulas. The WARS only weighs the engine's runs, so a workbook can follow any change in it.
import { type GridWorkings, gridWorkings } from "@clo-ratings/expected-loss";
import {
  agrees,
  type Column,
  cited,
  type Figure,
  interpolated,
  type Table,
  textColumn,
  type Workings,
  yearTable,
} from "@clo-ratings/formulas";
import { isRepaid } from "@clo-ratings/waterfall";
import { type Losses, lossesOf } from "./losses.js";
import { type Model, outcomesAt, type Rung } from "./model.js";
import type { Options } from "./options.js";
import { LEVELS } from "./scale.js";
import { poolChoices } from "./scenarios.js";
import { FACTORS, scoreOfWarf } from "./wars.js";

const TO_DEFAULT = [...LEVELS, "Defaulted"];

/** The cells from the WARF to the WARS, and what a reader must know of them. */
function scoreFigures(
  { warf, wars, rungs, assumptions }: Model,
  options: Options,
): { figures: Figure[]; note: string } {
  const stated = assumptions.some(({ name }) => name === "WARF");
  const origin = stated ? {} : ({ basis: "user", source: "The pool" } as const);
  const typed = (role: Figure["role"]): Figure[] =>
    warf === undefined
      ? []
      : [{ name: "WARF", label: "WARF", value: warf, unit: "number", role, within: [1, 10_000], ...origin }];
  if (options.wars === undefined && warf !== undefined && agrees(scoreOfWarf(warf, rungs, options), wars)) {
    const source = `The WARF, carried notch for notch to the rating scores${options.oneNotchStress ? ", one notch lower" : ""}`;
    const steps = interpolated(
      { name: "WARS", label: "WARS", unit: "number", source },
      "WARF",
      "{scores.factor}",
      "{scores.carried}",
    );
    const note =
      "Type a new WARF on the Inputs sheet, and the ratings follow. It stands for both the pool's WARF and its covenant.";
    return { figures: [...typed("input"), ...steps], note };
  }
  const own: Figure = { name: "WARS", label: "WARS", value: wars, unit: "number", role: "input", within: [0, 10_000] };
  const why = options.wars === undefined ? "The WARS is averaged loan by loan" : "The option wars is given";
  const note = `${why}, so the WARF does not set it. Type a new WARS on the Inputs sheet, and the ratings follow.`;
  // Beside the option, a new WARF leaves the product's ratings as they are.
  return { figures: [own, ...typed(options.wars === undefined ? "fixed" : "input")], note };
}

interface Note {
  readonly name: string;
  readonly column: number;
  readonly life: number;
}

function gridOf(model: Model, losses: Losses, notes: readonly Note[]): GridWorkings {
  const top = model.rungs[0] as Rung;
  return gridWorkings({
    note: "Each is the share of a class's claim that is lost, with its cash discounted at the risk-free rate (section VIII).",
    columns: notes.map((note) => ({ ...note, grid: 0 })),
    cases: top.cases.map(({ weight }, at) => ({ weight, choice: `spike=${at + 1}` })),
    outcomes: outcomesAt(model, top).map((outcome, count) => ({
      outcome,
      counts: [count],
      choice: `defaults=${count}`,
    })),
    levels: model.rungs.map((rung, level) => ({
      rating: rung.rating,
      weights: `BINOMDIST({count0},Diversity,{levels.probability#${level}},FALSE)`,
      blocks: rung.pools.map((pool, at) => ({
        key: JSON.stringify([at, pool, rung.cases]),
        choice: poolChoices(rung)[at] ?? "",
        grids: () => [losses.grid(rung, pool)],
      })),
    })),
  });
}

function levelsTable({ rungs }: Model): Table {
  const fixed = (key: string, name: string, of: (rung: Rung) => number): Column => {
    return { key, name, unit: "rate", role: "fixed", cells: rungs.map(of) };
  };
  return {
    ...{ id: "levels", sheet: "Levels", title: "What each level assumes" },
    note: "The stresses and recoveries have the bases and sources on the Assumptions sheet.",
    columns: [
      textColumn("level", "Level", LEVELS),
      { key: "stress", name: "Stress", unit: "factor", role: "input", cells: rungs.map(({ stress }) => stress) },
      {
        ...{ key: "probability", name: "Stressed default probability", unit: "loss" },
        ...{ formula: "MIN(1,DefaultProbability*{stress})", product: rungs.map(({ probability }) => probability) },
      },
      fixed("firstLien", "First lien", ({ recoveries }) => recoveries.firstLien),
      fixed("secondLien", "Second lien", ({ recoveries }) => recoveries.secondLien),
      fixed("subordinated", "Subordinated", ({ recoveries }) => recoveries.subordinated),
      fixed("carrying", "Pool's recovery", ({ carrying }) => carrying),
      fixed("received", "Grossed up", ({ received }) => received),
    ],
  };
}

export function workingsOf(model: Model, options: Options, cache?: Map<string, unknown>): Workings {
  const { deal, rungs, assumptions } = model;
  const losses = lossesOf(model, cache);
  const unstressed = losses.unstressed();
  const notes = deal.tranches
    .filter(({ equity }) => !equity)
    .flatMap((tranche, column): Note[] =>
      isRepaid(tranche, deal) ? [] : [{ name: tranche.name, column, life: unstressed[column]?.life ?? 0 }],
    );
  const [defaults, hurdles] = (
    [
      ["defaultRates", "Default probability table"],
      ["lossRates", "Estimated loss table"],
    ] as const
  ).map(([id, title]) => {
    const note = assumptions.filter(({ name }) => name === title).map((one) => `For ${one.value}. ${cited(one)}`);
    return yearTable(
      { id, sheet: "Tables", title, note: note.join(" ") },
      LEVELS,
      rungs.map((rung) => rung[id]),
    );
  }) as [ReturnType<typeof yearTable>, ReturnType<typeof yearTable>];
  const down = Number(options.oneNotchStress);
  const scores: Table = {
    ...{ id: "scores", sheet: "Levels", title: "Rating scores, and default rates at the WAL" },
    note: "Section I: a score is the ten-year default rate times 10,000. The factors are Moody's, on which a WARF is stated.",
    columns: [
      textColumn("rating", "Rating", TO_DEFAULT),
      { key: "factor", name: "Factor", unit: "number", role: "fixed", cells: FACTORS },
      {
        key: "score",
        name: "Score",
        unit: "number",
        cells: [...LEVELS.map((_, row) => ({ formula: `10000*{defaultRates.y10#${row}}` })), 10_000],
      },
      {
        ...{ key: "carried", name: "Score that the factor is carried to", unit: "number" },
        cells: TO_DEFAULT.map((_, row) => ({ formula: `{score#${Math.min(row + down, LEVELS.length)}}` })),
      },
      {
        key: "rate",
        name: "Default rate",
        unit: "loss",
        cells: [...LEVELS.map((_, row) => ({ formula: defaults.rateAt(row, "WAL", "YearOfWAL") })), 1],
      },
    ],
  };
  const lives: Table = {
    ...{
      id: "lives",
      sheet: "Levels",
      title: "Lives",
      note: "From the run with no defaults. Each hurdle is read at the class's life.",
    },
    columns: [
      textColumn(
        "name",
        "Class",
        notes.map(({ name }) => name),
      ),
      { key: "years", name: "Years", unit: "years", role: "engine", cells: notes.map(({ life }) => life) },
      { key: "year", name: "In year", unit: "number", formula: hurdles.yearOf("{years}") },
    ],
  };
  const [score, grid] = [scoreFigures(model, options), gridOf(model, losses, notes)];
  const probability = { name: "DefaultProbability", label: "Default probability", unit: "loss" } as const;
  const source = "Rates are linear between whole years";
  return {
    figures: [
      ...score.figures,
      { name: "Diversity", label: "Diversity score", value: model.diversity, unit: "number" },
      { name: "WAL", label: "WAL", value: model.wal, unit: "years" },
      {
        name: "YearOfWAL",
        label: "Year in which the WAL falls",
        value: { formula: defaults.yearOf("WAL") },
        unit: "number",
        source,
      },
      ...interpolated(probability, "WARS", "{scores.score}", "{scores.rate}"),
    ],
    tables: [levelsTable(model), scores, lives, ...grid.tables, grid.grid, defaults.table, hurdles.table],
    ladders: notes.map(({ name }, at) => ({
      name,
      levels: LEVELS.map((_, level) => ({
        value: { formula: `{${grid.expected}.c${at}#${level}}` },
        hurdle: { formula: hurdles.rateAt(level, `{lives.years#${at}}`, `{lives.year#${at}}`) },
      })),
    })),
    notes: [score.note, ...grid.notes],
    loans: model.loans,
  };
}

// The binomial expansion as a workbook's tables: the engine's losses as values, and everything after them as formulas.
import { type Cell, type Column, type Table, textColumn } from "@clo-ratings/formulas";
import type { Outcome } from "./binomial.js";
import type { LossGrid } from "./grid.js";

/** One way of running the pool at one recovery. Levels that have the same `key` share its runs. */
export interface GridBlock {
  readonly key: string;
  /** What it adds to a run's `--scenario`, if the pool is run in several ways. */
  readonly choice: string;
  /** One for each measure. It is called once, so a large grid need not be kept. */
  grids(): readonly LossGrid[];
}

export interface GridTerms {
  /** Added to each table's id and sheet, where a workbook has two grids. */
  readonly variant?: string;
  readonly cases: readonly { readonly weight: number; readonly choice: string }[];
  /** Every outcome, however unlikely, with how many assets default in each sub-pool. */
  readonly outcomes: readonly {
    readonly outcome: Outcome;
    readonly counts: readonly number[];
    readonly choice: string;
  }[];
  readonly levels: readonly {
    readonly rating: string;
    /** A formula for the probability of `{count0}` and `{count1}` defaults, or else simulated probabilities. */
    readonly weights: string | readonly number[];
    /** The worst counts. */
    readonly blocks: readonly GridBlock[];
  }[];
  /** What is read off each run: a column of one of a block's grids. */
  readonly columns: readonly { readonly name: string; readonly grid: number; readonly column: number }[];
  /** What a loss is, for the grid's note. */
  readonly note: string;
}

export interface GridWorkings {
  /** Those of formulas, and the grid of values. */
  readonly tables: readonly Table[];
  readonly grid: Table;
  /** The id of a table with a row for each level, in which `c0`, `c1` and so on are the expectations of `columns`. */
  readonly expected: string;
  readonly notes: readonly string[];
}

/** With more runs, a workbook is too slow to open, and each row is an average over the cases. */
const MOST_RUNS = 160_000;

const joined = (...choices: readonly string[]): string => choices.filter(Boolean).join(",");

export function gridWorkings({ variant = "", cases, outcomes, levels, columns, note }: GridTerms): GridWorkings {
  const head = (id: string, sheet: string, title: string): Omit<Table, "columns"> => {
    return {
      id: id + variant,
      sheet: variant ? `${sheet}, ${variant}` : sheet,
      title: variant ? `${title}, ${variant}` : title,
    };
  };
  const shared = new Map<string, { at: number; block: GridBlock; ratings: string[] }>();
  for (const { rating, blocks } of levels) {
    for (const block of blocks) {
      if (!shared.get(block.key)?.ratings.push(rating))
        shared.set(block.key, { at: shared.size, block, ratings: [rating] });
    }
  }
  const runs = shared.size * outcomes.length * cases.length;
  const byRun = runs <= MOST_RUNS;
  const points = [...shared.values()].flatMap(({ block, ratings }) => {
    const rows = block
      .grids()
      .map((grid) => ({ width: grid.columns, rows: grid.rows(outcomes.map((one) => one.outcome)) }));
    return outcomes.map(({ counts, choice }, at) => ({
      levels: ratings.length > 1 ? `${ratings[0]} to ${ratings.at(-1)}` : `${ratings[0]}`,
      pool: block.choice,
      counts,
      choice: joined(`level=${ratings[0]}`, choice),
      losses: columns.map(({ grid, column }) => {
        const { width = 0, rows: own = [] } = rows[grid] ?? {};
        return byRun ? cases.map((_, run) => own[at]?.byCase[run * width + column] ?? 0) : [own[at]?.mean[column] ?? 0];
      }),
    }));
  });
  const pooled = points.some(({ pool }) => pool);
  const countColumns = (rows: readonly { readonly counts: readonly number[] }[]): Column[] =>
    (outcomes[0]?.counts ?? []).map((_, part) => {
      const name = part === 0 ? "Defaults" : "Defaults in the second sub-pool";
      return { key: `count${part}`, name, unit: "number", cells: rows.map(({ counts }) => counts[part] ?? 0) };
    });
  const textOf = <T>(rows: readonly T[], key: string, name: string, of: (row: T) => string): Column =>
    textColumn(key, name, rows.map(of));
  const labels = (rows: typeof points): Column[] => [
    textOf(rows, "levels", "Levels", (row) => row.levels),
    ...(pooled ? [textOf(rows, "pool", "Pool", ({ pool }) => pool)] : []),
    ...countColumns(rows),
  ];
  const figures = (cellsOf: (column: number) => Cell[], role?: "engine"): Column[] =>
    columns.map(({ name }, at) => ({ key: `c${at}`, name, unit: "loss", role, cells: cellsOf(at) }));

  const shownCases = byRun ? cases : [{ choice: "" }];
  const gridRows = points.flatMap((point) => shownCases.map(() => point));
  const averaged = `Its ${runs.toLocaleString("en-GB")} runs are over the limit of ${MOST_RUNS.toLocaleString("en-GB")}, so each row is the product's weighted average over its ${cases.length} cases, and the command opens one of them.`;
  const grid: Table = {
    ...head("grid", "Loss grid", "The engine's losses, as values"),
    note: `${note} They do not depend on the default probability. ${byRun ? "Each row is one run of the waterfall." : averaged}`,
    columns: [
      ...labels(gridRows),
      ...(byRun
        ? [
            textColumn(
              "case",
              "Case",
              points.flatMap(() => cases.map(({ choice }) => choice)),
            ),
          ]
        : []),
      ...figures((at) => points.flatMap(({ losses }) => losses[at] ?? []), "engine"),
      {
        ...{ key: "run", name: "The command that opens the run", unit: "scenario" },
        cells: points.flatMap((point) => shownCases.map(({ choice }) => joined(point.choice, choice, point.pool))),
      },
    ],
  };
  const block = (table: string, column: number, at: number, size: number): string =>
    `{${table}.c${column}#${at * size}:${(at + 1) * size - 1}}`;
  const caseWeights: Table = {
    ...head("cases", "Weights", "Weights of the cases"),
    columns: [
      textOf(cases, "case", "Case", ({ choice }) => choice),
      { key: "weight", name: "Weight", unit: "loss", role: "fixed", cells: cases.map(({ weight }) => weight) },
    ],
  };
  const means: Table = {
    ...head("means", "Mean losses", "Loss at each number of defaults"),
    note: "The grid's losses, averaged by the weights of the cases.",
    columns: [
      ...labels(points),
      ...figures((column) =>
        points.map((_, at) => ({
          formula: `SUMPRODUCT({${caseWeights.id}.weight},${block(grid.id, column, at, cases.length)})`,
        })),
      ),
    ],
  };
  const weights: Table = {
    ...head("weights", "Weights", "Probability of each number of defaults"),
    columns: [
      ...countColumns(outcomes),
      ...levels.map(({ rating, weights: own }, at): Column => {
        const cells = typeof own === "string" ? { formula: own } : ({ role: "engine", cells: own } as const);
        return { key: `l${at}`, name: rating, unit: "loss", ...cells };
      }),
    ],
  };
  const ways = levels.flatMap(({ rating, blocks }, level) => blocks.map((one) => ({ rating, level, ...one })));
  const expectations = figures((column) =>
    ways.map(({ level, key }) => {
      const losses = block(byRun ? means.id : grid.id, column, shared.get(key)?.at ?? 0, outcomes.length);
      return { formula: `SUMPRODUCT({${weights.id}.l${level}},${losses})` };
    }),
  );
  const levelColumn = (rows: readonly { rating: string }[]): Column =>
    textOf(rows, "level", "Level", (row) => row.rating);
  const how = "The sum, over every number of defaults, of its probability times the loss.";
  const byPool: Table = {
    ...head("byPool", "Expected loss", "Expected loss in each way of running the pool"),
    note: how,
    columns: [levelColumn(ways), ...expectations, textOf(ways, "pool", "Pool", ({ choice }) => choice)],
  };
  const worst = (column: number): Cell[] =>
    levels.map((_, at) => {
      const rows = [ways.findIndex(({ level }) => level === at), ways.findLastIndex(({ level }) => level === at)];
      return { formula: `MAX({${byPool.id}.c${column}#${rows.join(":")}})` };
    });
  const several = ways.length > levels.length;
  const expected: Table = {
    ...head("expected", "Expected loss", "Expected loss"),
    note: several ? "The worst of the ways of running the pool, which are below." : how,
    columns: [levelColumn(levels), ...(several ? figures(worst) : expectations)],
  };
  return {
    tables: [expected, ...(several ? [byPool] : []), weights, ...(byRun ? [caseWeights, means] : [])],
    grid,
    expected: expected.id,
    notes: byRun ? [] : [`The loss grid is averaged. ${averaged}`],
  };
}

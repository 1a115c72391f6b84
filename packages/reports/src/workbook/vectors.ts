// What goes into the engine on each payment date, read from the runs that a methodology names.
import type { Deal } from "@clo-ratings/deal";
import type { Column } from "@clo-ratings/formulas";
import { fullChoice, type ScenarioGrid } from "@clo-ratings/methodology";
import { createEngine, defaultShares, extended, repaymentShares } from "@clo-ratings/waterfall";
import type { ShownTable } from "./parts.js";

/** An axis with more values counts defaults or paths. */
const MOST_VALUES = 12;

/** These choose a level or a size of stress, and no vector's shape. */
const NO_VECTOR: readonly string[] = ["level", "defaults", "second", "class", "cdr"];

type Vectors = Readonly<Record<string, readonly number[]>>;

export function vectorTables(deal: Deal, grid: ScenarioGrid): ShownTable[] {
  const usual = fullChoice(grid, {});
  const read = (choice: Readonly<Record<string, string>>): { dates: readonly string[]; vectors: Vectors } => {
    const { structure = extended(deal), pool, scenario } = grid.pick({ ...usual, ...choice });
    const engine = createEngine(structure, pool);
    const { periods } = engine;
    const { defaults = { cdr: 0 } } = scenario;
    const vectors = {
      "Repaid, share of par": Array.from(repaymentShares(pool, periods)),
      ["cdr" in defaults ? "Defaults, share of par left" : "Share of defaults"]: Array.from(
        defaultShares(defaults, periods),
      ),
      Index: Array.from(engine.flows({ ...scenario, defaults: undefined }).index.subarray(0, periods.count)),
    };
    return { dates: periods.dates, vectors };
  };
  const { dates, vectors } = read({});
  const varied = grid.axes
    .filter(({ name, values }) => values.length <= MOST_VALUES && !NO_VECTOR.includes(name))
    .map(({ name, values }) => values.map((value) => ({ choice: `${name}=${value}`, ...read({ [name]: value }) })));
  const columns = Object.entries(vectors).flatMap(([what, cells]) => {
    const moving = varied.filter((runs) => runs.some((run) => `${run.vectors[what] ?? cells}` !== `${cells}`)).flat();
    if (moving.length === 0) return [{ name: what, cells }];
    return moving.map((run) => ({ name: `${what}: ${run.choice}`, cells: run.vectors[what] ?? [] }));
  });
  const run = Object.entries(usual).map(([name, value]) => `${name}=${value}`);
  return [
    {
      id: "dealVectors",
      sheet: "Vectors",
      title: "Repayments, defaults and rates by payment date",
      note: `Repayments are those due with no defaults. A heading names what differs from the run ${run.join(",")} of clo cashflows --scenario.`,
      columns: [
        { key: "date", name: "Payment date", unit: "date", cells: dates },
        ...columns.map((column, at): Column => ({ ...column, key: `v${at}`, unit: "loss", role: "fixed" })),
      ],
    },
  ];
}

// The recoveries as formulas, and the simulated defaults with their errors.
import { groupBy } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { type Column, type Table, textColumn, type Workings, yearTable } from "@clo-ratings/formulas";
import type { RateContext } from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { preparedModel } from "../ladders.js";
import type { Options } from "../options.js";
import { type StressedRate, stressedRates } from "../stressed-rates.js";
import { idealisedRates } from "../tables.js";
import { recoveryWorkings } from "./recoveries.js";

/** One for each set of correlations. */
function distributions(rates: ReadonlyMap<Level, StressedRate>): Table[] {
  return Array.from(
    groupBy(LEVELS, (level) => rates.get(level)?.simulation),
    ([simulation, levels], at): Table => {
      const { histogram = [], trials = 0 } = simulation ?? {};
      const beyond = histogram.map((_, row) => ({ formula: `SUM({probability#${row}:${histogram.length - 1}})` }));
      return {
        ...{ id: `simulated${at}`, sheet: "Distribution", title: `Simulated defaults at ${levels.join(", ")}` },
        note: `From ${trials.toLocaleString("en-GB")} weighted trials, gathered into whole percentage points. The stressed rates are read from the trials themselves.`,
        columns: [
          {
            key: "rate",
            name: "Default rate",
            unit: "rate",
            role: "engine",
            cells: histogram.map(({ defaultRate }) => defaultRate),
          },
          {
            key: "probability",
            name: "Probability",
            unit: "loss",
            role: "engine",
            cells: histogram.map(({ probability }) => probability),
          },
          { key: "beyond", name: "This or more", unit: "loss", cells: beyond },
        ],
      };
    },
  );
}

export function workingsOf(deal: Deal, options: Options, context: RateContext): Workings | undefined {
  const model = preparedModel(deal, options, context);
  if ("status" in model) return undefined;
  const rates = stressedRates(model, model.digest, options, LEVELS, { cache: context.cache ?? new Map() });
  const of = (figure: (rate: StressedRate) => number): number[] =>
    LEVELS.map((level) => figure(rates.get(level) as StressedRate));
  const values = (key: string, name: string, unit: Column["unit"], role: Column["role"], cells: number[]): Column => {
    return { key, name, unit, role, cells };
  };
  const head = {
    id: "idealised",
    sheet: "Tables",
    title: "Idealised default rates",
    note: "Table 2, with any rows of the deal's own.",
  };
  const idealised = yearTable(
    head,
    LEVELS,
    LEVELS.map((level) => idealisedRates(options, level)),
    "fixed",
  );
  const tails = LEVELS.map((_, row) => ({ formula: idealised.rateAt(row, "Tenor", "YearOfTenor") }));
  const stressed: Table = {
    ...{ id: "stressed", sheet: "Levels", title: "Stressed default rates" },
    note: "Each is the simulated default rate that is exceeded as seldom as debt of that rating defaults over the tenor.",
    columns: [
      textColumn("level", "Level", LEVELS),
      { key: "tail", name: "Exceeded with probability", unit: "loss", cells: tails, product: of(({ tail }) => tail) },
      values(
        "inter",
        "Correlation between industries",
        "rate",
        "fixed",
        of(({ correlation }) => correlation.inter),
      ),
      values(
        "intra",
        "Correlation within an industry",
        "rate",
        "fixed",
        of(({ correlation }) => correlation.intra),
      ),
      values(
        "rate",
        "Stressed default rate",
        "rate",
        "engine",
        of(({ rate }) => rate),
      ),
      values(
        "error",
        "Standard error",
        "loss",
        "engine",
        of(({ standardError }) => standardError),
      ),
      { key: "low", name: "Two errors below", unit: "rate", formula: "MAX(0,{rate}-2*{error})" },
      { key: "high", name: "Two errors above", unit: "rate", formula: "MIN(1,{rate}+2*{error})" },
      values(
        "trials",
        "Trials",
        "amount",
        "engine",
        of(({ simulation }) => simulation.trials),
      ),
    ],
  };
  const recoveries = recoveryWorkings(model, options);
  // As in the ladder, a break-even of zero passes no level.
  const levels = LEVELS.map((_, row) => ({ hurdle: { formula: `MAX({stressed.rate#${row}},1e-15)` } }));
  const source = "Rates are linear between whole years";
  return {
    figures: [
      { name: "Tenor", label: "Tenor", value: model.tenor, unit: "years" },
      {
        name: "YearOfTenor",
        label: "Year in which the tenor falls",
        value: { formula: idealised.yearOf("Tenor") },
        unit: "number",
        source,
      },
      ...recoveries.figures,
    ],
    tables: [stressed, ...recoveries.tables, ...distributions(rates), idealised.table],
    ladders: deal.tranches.filter(({ equity }) => !equity).map(({ name }) => ({ name, levels })),
    notes: [
      "The hurdles are simulated and the break-evens are the engine's, so no input can move a rating here. The formulas rebuild the recoveries and the probabilities that go into them.",
      ...(deal.portfolio.summary ? ["The deal has no tape, so the loans here are made up to match its summary."] : []),
    ],
  };
}

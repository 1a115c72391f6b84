// The required enhancement as formulas, from each loan. What the structure adds or saves is the engine's.
import type { Deal } from "@clo-ratings/deal";
import {
  type Cell,
  type Column,
  type Figure,
  type Role,
  type Table,
  textColumn,
  type Workings,
} from "@clo-ratings/formulas";
import { allHurdles } from "../hurdles.js";
import { ADJUSTMENTS, type Model, type ModelLevel } from "../model.js";
import { atNotch, SCALE } from "../scale.js";
import { loanWorkings } from "./loans.js";

const levelColumn = (): Column =>
  textColumn(
    "level",
    "Level",
    SCALE.map(({ rating }) => rating),
  );

/** Step Seven. A pool that reaches every threshold has no weights or slope, since it takes none. */
function diversityWorkings({ diversity, factors, workings }: Model, role: Role): { figures: Figure[]; table: Table } {
  const rows = diversity.rows.slice(0, -1);
  const column = (key: string, at: number): Column => {
    const { name = "", unit = "number" } = diversity.columns[at] ?? {};
    return { key, name, unit, ...(at > 0 && { role: "fixed" }), cells: rows.map((row) => row[at] ?? null) };
  };
  const reached: Column = {
    key: "reached",
    name: "Reached",
    unit: "rate",
    formula: "IF({count}+1e-9>={threshold},1,{count}/{threshold})",
  };
  const columns = [column("factor", 0), column("count", 1), column("threshold", 2), reached, column("weight", 4)];
  const slope = workings.assumptions.find(({ name }) => name === "Diversity slope");
  const formula = slope ? "1+DiversitySlope*(1-MIN(1,SUMPRODUCT({diversity.reached},{diversity.weight})))" : "1";
  const source = "Step Seven: 1, plus the slope times what the blended score lacks";
  return {
    table: { id: "diversity", sheet: "Steps", title: "Diversity", columns },
    figures: [
      ...(slope
        ? [{ name: "DiversitySlope", label: slope.name, value: Number(slope.value), unit: "number", role } as const]
        : []),
      {
        name: "DiversityFactor",
        label: "Diversity factor",
        value: { formula },
        unit: "factor",
        product: factors[0],
        source,
      },
    ],
  };
}

/** The pool's default probability and losses: the loans', or the user's own by level. */
function baseColumns({ workings: { options } }: Model, levels: readonly ModelLevel[], role: Role): Column[] {
  const loans = levels[0]?.modelled ?? [];
  const rates = (key: string, name: string, of: (row: number) => Cell, more: Partial<Column> = {}): Column => {
    return { key, name, unit: "rate", cells: levels.map((_, row) => of(row)), ...more };
  };
  const mean =
    (key: string, by: "performing" | "defaulted") =>
    (row: number): Cell => {
      if (!loans.some(({ loan }) => loan.defaulted === (by === "defaulted"))) return 0;
      const own = `{stressed.${key}#${row * loans.length}:${(row + 1) * loans.length - 1}}`;
      return { formula: `SUMPRODUCT({loans.${by}},${own})/SUM({loans.${by}})` };
    };
  const { baseEnhancement: loss, defaultProbability: probability } = options;
  const given = (key: string, name: string, table: NonNullable<typeof loss>): Column =>
    rates(key, name, (row) => atNotch(table, SCALE[row]?.notch ?? 0), { role });
  const ofLoans = [
    rates("loansProbability", "The loans' default probability", mean("probability", "performing")),
    rates("loansLoss", "The loans' loss", mean("loss", "performing")),
  ];
  const scaled = "IF({loansProbability}>0,{probability}*{loansLoss}/{loansProbability},0)";
  const inDefault = (row: number): string => {
    const cell =
      loss && probability
        ? { formula: "IF({loss}>0,{loss}/MAX({loss},{probability}),0)" }
        : mean("loss", "defaulted")(row);
    return typeof cell === "object" && cell ? cell.formula : "0";
  };
  return [
    ...(loans.length > 0 ? ofLoans : []),
    ...(probability ? [given("probability", "Default probability given", probability)] : []),
    loss
      ? given("loss", "Loss given", loss)
      : rates("loss", "Loss of performing par", () => ({ formula: probability ? scaled : "{loansLoss}" })),
    rates("inDefault", "Loss of par in default", (row) => ({ formula: `MAX(StatedLoss,${inDefault(row)})` })),
  ];
}

function enhancementTable(model: Model, levels: readonly ModelLevel[], role: Role): Table {
  const after = (key: string, name: string, factor: string, product: number[]): Column => {
    const formula = `(ParAtRisk*MIN(1,{loss}${factor})+ParInDefault*MIN(1,{inDefault}${factor}))/AllCollateral`;
    return { key, name, unit: "rate", formula, product };
  };
  return {
    ...{ id: "enhancement", sheet: "Enhancement", title: "From the pool's loss to the model's enhancement" },
    note: "Shares of the collateral. No factor takes a loss past the whole par.",
    columns: [
      levelColumn(),
      ...baseColumns(model, levels, role),
      after(
        "base",
        "Base enhancement",
        "",
        levels.map(({ walk }) => walk[0] ?? 0),
      ),
      after(
        "model",
        "With the four factors",
        "*AllFactors",
        levels.map(({ enhancement }) => enhancement),
      ),
    ],
  };
}

export function workingsOf(deal: Deal, model: Model): Workings {
  const { collateral, factors, terms, statedLoss } = model;
  // The waterfall is run on each level's stress, so with it no input can move a hurdle alone.
  const role = terms ? "fixed" : "input";
  const levels = SCALE.map(({ notch }) => model.at(notch));
  const names = deal.tranches.filter(({ equity }) => !equity).map(({ name }) => name);
  const [loans, diversity] = [
    loanWorkings(
      levels.map(({ modelled }) => modelled),
      role,
    ),
    diversityWorkings(model, role),
  ];
  const hurdleOf = allHurdles(model);
  const benefits = (): Table => ({
    ...{ id: "benefits", sheet: "Enhancement", title: "Benefit of the structure" },
    note: "The model's enhancement, less what the waterfall shows that the class needs at this level and at every lower one.",
    columns: [
      levelColumn(),
      ...names.map((name, at): Column => {
        const cells = SCALE.map(({ notch }) => model.at(notch).enhancement - hurdleOf(notch, name));
        return { key: `c${at}`, name, unit: "rate", role: "engine", cells };
      }),
    ],
  });
  const amount = (
    name: string,
    label: string,
    value: number,
    source: string,
    unit: Figure["unit"] = "amount",
  ): Figure => {
    return { name, label, value, unit, basis: "user", source };
  };
  const judged = ADJUSTMENTS.slice(1).map((step, at): Figure => {
    const label = `${step} factor`;
    const stated = model.workings.assumptions.find(
      ({ name }) => name === (step === "Extra" ? "Extra concentration penalty" : label),
    );
    const { basis, source } = stated ?? ({ basis: "interpreted", source: "Nothing calls for one" } as const);
    return { name: `${step}Factor`, label, value: factors[at + 1] ?? 1, unit: "factor", role, basis, source };
  });
  // Rounded, since a class that was sized to its hurdle meets it exactly.
  const hurdleAt = (note: number, row: number): string =>
    terms ? `ROUND({enhancement.model#${row}}-{benefits.c${note}#${row}},13)` : `{enhancement.model#${row}}`;
  const formula = ADJUSTMENTS.map((step) => `${step}Factor`).join("*");
  return {
    figures: [
      ...loans.figures,
      ...judged,
      amount("ParAtRisk", "Par at risk", collateral.atRisk, "Performing par, fully ramped"),
      amount("ParInDefault", "Par in default", collateral.defaultedPar, "The pool, at face value"),
      amount("AllCollateral", "All collateral", collateral.total, "Those two, and cash that will repay notes"),
      amount(
        "StatedLoss",
        "Least loss of par in default",
        statedLoss,
        "portfolio.summary.defaulted, if it is given",
        "rate",
      ),
      ...diversity.figures,
      { name: "AllFactors", label: "The four factors", value: { formula }, unit: "factor", source: "Their product" },
    ],
    tables: [diversity.table, enhancementTable(model, levels, role), ...(terms ? [benefits()] : []), ...loans.tables],
    ladders: names.map((name, at) => ({
      name,
      levels: SCALE.map((_, row) => ({ hurdle: { formula: hurdleAt(at, row) } })),
    })),
    notes: [
      terms
        ? "Formulas rebuild the model's enhancement from each loan. The benefit of the structure is the engine's and depends on it, so no input can move a rating here."
        : "The benefit of the structure is turned off, so the whole hurdle is a formula, and the ratings follow the yellow inputs.",
    ],
    loans: collateral.resolved,
  };
}

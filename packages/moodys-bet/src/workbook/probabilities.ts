// From the WARF to the probability of each number of defaults (sections 2.2.1 and 2.3.2).
import { type Column, type Figure, interpolated, type Table, textColumn, type YearTable } from "@clo-ratings/formulas";
import { defaultRateOfWarf, LEVELS } from "@clo-ratings/tables-moodys";
import { stressedProbability } from "../distributions/distribution.js";
import { recoveriesAt } from "../exhibits.js";
import type { Model } from "../model.js";
import { TO_DEFAULT } from "./tables.js";

/** Assets that default alike: the pool, or one of two sub-pools. Each field but `warf` and `label` names a cell. */
interface Part {
  readonly label: string;
  readonly name: string;
  readonly warfCell: string;
  readonly diversityCell: string;
  readonly warf: number;
}

export interface PoolFigures {
  readonly figures: readonly Figure[];
  /** None where the defaults are simulated. */
  readonly parts: readonly Part[];
}

const SCALE = [1, 10_000] as const;

function warfFigures({ collateral: { warf, basket }, analysis }: Model): { figures: Figure[]; cell: string } {
  const typed = { name: "WARF", unit: "number", within: SCALE } as const;
  const role = analysis.options.loanByLoan ? "fixed" : "input";
  if (!basket) return { figures: [{ ...typed, label: "WARF", value: warf, role }], cell: "WARF" };
  const { rating } = analysis.tables.otherAgencyBasket.data;
  const source = "Section 2.2.1.2";
  const row = rating === "C" ? LEVELS.length : TO_DEFAULT.indexOf(rating);
  const filled = `WARF+BasketUsed*({factors.factor#${row}}-WARF)`;
  const figures: Figure[] = [
    { ...typed, label: "WARF before the basket", value: basket.warf, role, basis: "user", source: basket.source },
    {
      name: "BasketUsed",
      label: `Share of par taken to be ${rating}`,
      value: basket.share,
      unit: "rate",
      basis: "interpreted",
      source,
    },
    {
      name: "ModelledWARF",
      label: "WARF",
      value: { formula: `MAX(WARF,${filled})` },
      unit: "number",
      product: warf,
      source,
    },
  ];
  return { figures, cell: "ModelledWARF" };
}

export function poolFigures(model: Model): PoolFigures {
  const { collateral, split, analysis } = model;
  const { figures, cell } = warfFigures(model);
  figures.push({ name: "Diversity", label: "Diversity score", value: collateral.diversity, unit: "number" });
  const whole = { label: "", name: "", warfCell: cell, diversityCell: "Diversity", warf: collateral.warf };
  if (!split) return { figures, parts: analysis.options.loanByLoan ? [] : [whole] };

  const { share, warf, scores } = split;
  const parts = ["First", "Second"].map((name): Part => {
    return { ...whole, name, label: `, ${name.toLowerCase()} sub-pool`, diversityCell: `${name}Diversity` };
  }) as [Part, Part];
  const given = (name: string, label: string, value: number, unit: Figure["unit"]): Figure => {
    return { name, label, value, unit, basis: "user", source: "The option secondPool, and Appendix 9" };
  };
  figures.push(
    ...parts.map((part, at) => given(part.diversityCell, `Diversity${part.label}`, scores[at] ?? 0, "number")),
  );
  if (warf === undefined) return { figures, parts };
  const first = (collateral.warf - share * warf) / (1 - share);
  figures.push(
    given("SecondShare", "Share of par, second sub-pool", share, "rate"),
    given("SecondWARF", "WARF, second sub-pool", warf, "number"),
    {
      ...{
        name: "FirstWARF",
        label: "WARF, first sub-pool",
        unit: "number",
        within: [1 - 1e-9, 10_000 + 1e-9],
        product: first,
      },
      value: { formula: `(${cell}-SecondShare*SecondWARF)/(1-SecondShare)` },
      source: "What keeps the whole pool at its WARF. It must lie between 1 and 10,000",
    },
  );
  return {
    figures,
    parts: [
      { ...parts[0], warfCell: "FirstWARF", warf: first },
      { ...parts[1], warfCell: "SecondWARF", warf },
    ],
  };
}

/** `variant` tells one set of assumptions from another. The cell `WAL` with it must exist. */
export function probabilities(
  model: Model,
  parts: readonly Part[],
  idealised: YearTable,
  variant: string,
): { figures: Figure[]; tables: Table[]; weightsAt(level: number): string } {
  const { tables } = model.analysis;
  const { wal } = model.collateral;
  const which = variant && `, ${variant}`;
  const [life, year] = [`WAL${variant}`, `YearOfWAL${variant}`];
  const rates = LEVELS.map((_, row) => ({ formula: idealised.rateAt(row, life, year) }));
  const atWal: Table = {
    ...{ id: `atWal${variant}`, sheet: "Steps", title: `Idealised default rates at the WAL${which}` },
    columns: [
      textColumn("rating", "Rating", TO_DEFAULT),
      { key: "rate", name: "Default rate", unit: "loss", cells: [...rates, 1] },
      { key: "factor", name: "Rating factor", unit: "number", formula: "{factors.factor@}" },
    ],
  };
  const steps = parts.flatMap(({ name, label, warf, warfCell }) =>
    interpolated(
      {
        ...{ name: `${name}DefaultProbability${variant}`, label: `Default probability${label}${which}`, unit: "loss" },
        source: "Section 2.2.1.1: linear in WARF between ratings",
        product: defaultRateOfWarf(warf, wal, tables.idealisedDefaultRates.data, tables.ratingFactors.data),
      },
      warfCell,
      `{${atWal.id}.factor}`,
      `{${atWal.id}.rate}`,
    ),
  );
  const stressed = parts.map(({ name, label, warf }, at): Column => {
    const formula = `MIN(1,${name}DefaultProbability${variant}*{stresses.stress@})`;
    const product = LEVELS.map((level) => stressedProbability(tables, level, warf, wal));
    return { key: `p${at}`, name: `Stressed default probability${label}`, unit: "loss", formula, product };
  });
  const recoveries = LEVELS.map((level) => recoveriesAt(model, level));
  const levels: Table = {
    ...{ id: `levels${variant}`, sheet: "Levels", title: `What each level assumes${which}` },
    columns: [
      textColumn("level", "Level", LEVELS),
      { key: "stress", name: "Stress", unit: "factor", formula: "{stresses.stress@}" },
      ...stressed,
      { key: "carrying", name: "Recovery", unit: "rate", role: "fixed", cells: recoveries.map((one) => one.carrying) },
      {
        key: "received",
        name: "Grossed up",
        unit: "rate",
        role: "fixed",
        cells: recoveries.map((one) => one.received),
      },
    ],
  };
  const inYear: Figure = {
    ...{ name: year, label: `Year in which the WAL falls${which}`, unit: "number" },
    value: { formula: idealised.yearOf(life) },
    source: "Rates are linear between whole years",
  };
  return {
    figures: parts.length > 0 ? [inYear, ...steps] : [],
    tables: parts.length > 0 ? [atWal, levels] : [levels],
    weightsAt: (level) =>
      parts
        .map((part, at) => `BINOMDIST({count${at}},${part.diversityCell},{${levels.id}.p${at}#${level}},FALSE)`)
        .join("*"),
  };
}

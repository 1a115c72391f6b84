// Section 3's adjusted targets as formulas. The break-evens depend on none of their inputs, so they stay as values.
import { instrumentsOf } from "@clo-ratings/deal";
import { type Cell, type Column, type Figure, type Table, textColumn, type Workings } from "@clo-ratings/formulas";
import { CATEGORIES, LEVELS, type Level } from "@clo-ratings/tables-morningstar";
import { rangesNote } from "./exhibits.js";
import type { Model, Rung } from "./model.js";
import { parameter } from "./parameters.js";
import { byNotch, categoryOf } from "./scale.js";
import { rangeOf } from "./targets.js";

function figuresOf({ options, collateral, targets: { adjustments, adjustment } }: Model): Figure[] {
  const input = (
    name: string,
    label: string,
    value: number,
    unit: Figure["unit"],
    within: Figure["within"],
  ): Figure => {
    return { name, label, value, unit, role: "input", within };
  };
  const published = (
    name: string,
    key: Parameters<typeof parameter>[1],
    unit: Figure["unit"],
    within: Figure["within"],
  ): Figure => {
    const { value, assumption } = parameter(options, key, unit);
    return { ...input(name, assumption.name, value, unit, within), basis: assumption.basis, source: assumption.source };
  };
  const step = (name: string, label: string, formula: string, product: number, source: string): Figure => {
    return { name, label, value: { formula }, unit: "rate", product, source: `Section 3: ${source}` };
  };
  const product = "WARFAdjustment*DiversityAdjustment*ManagerAdjustment*AdditionalAdjustment";
  // A pool's diversity score is a whole number.
  const diversity = "(BaseDiversity/INT(Diversity))^DiversityExponent";
  return [
    input("WARF", "WARF", collateral.warf, "number", [1, 10_000]),
    input("Diversity", "Diversity score", collateral.diversity, "number", [1, 1_000_000]),
    input("ManagerAdjustment", "Manager adjustment", adjustments.manager, "rate", [0.01, 100]),
    input("AdditionalAdjustment", "Additional adjustment", adjustments.additional, "rate", [0.01, 100]),
    published("RangePosition", "rangePosition", "rate", [0, 1]),
    published("BaseWARF", "baseWarf", "number", [1, 10_000]),
    published("BaseDiversity", "baseDiversity", "number", [1, 1_000_000]),
    published("DiversityExponent", "diversityExponent", "number", [0, 100]),
    step("WARFAdjustment", "WARF adjustment", "WARF/BaseWARF", adjustments.warf, "the WARF over the base WARF"),
    step(
      "DiversityAdjustment",
      "Diversity adjustment",
      diversity,
      adjustments.diversity,
      "the base diversity over the pool's, to a power",
    ),
    step("Adjustment", "All four adjustments", product, adjustment, "their product"),
  ];
}

/** A level lies on the line through the points of two categories, and within its own category's range. */
function baseOf(level: Level): Cell {
  const terms = CATEGORIES.flatMap((category, row) => {
    const weight = byNotch(level, (other) => Number(other === category), "line");
    return weight === 0 ? [] : `{ranges.point#${row}}${weight === 1 ? "" : `*${Math.round(weight * 6)}/6`}`;
  });
  const row = CATEGORIES.indexOf(categoryOf(level));
  return { formula: `MIN({ranges.top#${row}},MAX({ranges.bottom#${row}},ROUND(${terms.join("+")},4)))` };
}

function tablesOf({ options, rungs }: Model): Table[] {
  const rates = (key: string, name: string, role: Column["role"], cells: readonly Cell[]): Column => {
    return { key, name, unit: "rate", role, cells };
  };
  const of = (figure: (rung: Rung) => number): number[] => rungs.map(figure);
  const ranges = CATEGORIES.map((category) => rangeOf(category, options));
  const bases = LEVELS.map((level) => options.tables.targetCdrs?.[level] ?? baseOf(level));
  return [
    {
      ...{ id: "targets", sheet: "Targets", title: "Target CDRs and recoveries" },
      note: "A base case is linear by notch between the categories' points, to a hundredth of a percent, unless the deal gives its own.",
      columns: [
        textColumn("level", "Level", LEVELS),
        { ...rates("base", "Base case", "input", bases), product: of(({ base }) => base) },
        { key: "adjusted", name: "Adjusted target", unit: "rate", formula: "MIN(1,{base}*Adjustment)" },
        rates(
          "firstLien",
          "First-lien recovery",
          "fixed",
          of(({ recoveries }) => recoveries.firstLien),
        ),
        rates(
          "secondLien",
          "Second-lien recovery",
          "fixed",
          of(({ recoveries }) => recoveries.secondLien),
        ),
        rates(
          "recovery",
          "Pool's recovery",
          "fixed",
          of(({ recovery }) => recovery),
        ),
      ],
    },
    {
      ...{ id: "ranges", sheet: "Targets", title: "Ranges of the target CDR", note: rangesNote(options) },
      columns: [
        textColumn("category", "Category", CATEGORIES),
        rates(
          "bottom",
          "Bottom",
          "input",
          ranges.map(({ bottom }) => bottom),
        ),
        rates(
          "top",
          "Top",
          "input",
          ranges.map(({ top }) => top),
        ),
        { key: "point", name: "Point in the range", unit: "rate", formula: "{bottom}+RangePosition*({top}-{bottom})" },
      ],
    },
  ];
}

export function workingsOf(model: Model): Workings {
  const { deal, collateral } = model;
  const notes = [...deal.tranches.filter(({ equity }) => !equity), ...instrumentsOf(deal).flatMap((one) => one.notes)];
  const levels = LEVELS.map((_, row) => ({ hurdle: { formula: `{targets.adjusted#${row}}` } }));
  return {
    figures: figuresOf(model),
    tables: tablesOf(model),
    ladders: notes.map(({ name }) => ({ name, levels })),
    notes: [
      "Type a new WARF or diversity score on the Inputs sheet, and the ratings follow. Each stands for both the pool's figure and its covenant.",
      "Each break-even is the engine's. To open its run: clo cashflows DEAL -m dbrs-cdr --scenario level=LEVEL,cdr=break-even,class=CLASS",
    ],
    loans: collateral.loans,
  };
}

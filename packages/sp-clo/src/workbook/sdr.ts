// The scenario default rates as formulas: the published one at AAA, the stand-in below it, and any of the user's.
import { type Cell, type Column, type Figure, type Table, textColumn } from "@clo-ratings/formulas";
import { LEVELS, sdrFormula } from "@clo-ratings/tables-sp";
import { BENCHMARKS, type Benchmark, isComplete, NAMES } from "../benchmarks.js";
import type { Model } from "../model.js";
import { LEAST_SDR, PIVOT_IDM, SIGNS, shapeOf } from "../sdr.js";
import { tableOf } from "../tables.js";

export const cellOf = (key: Benchmark): string => key.toUpperCase();

/** The user's SDRs, joined and continued downwards in the fixed steps of `shape`. */
function through(given: readonly (number | undefined)[], shape: readonly number[], at: number): Cell {
  const known = given.flatMap((sdr, row) => (sdr === undefined ? [] : row));
  const [above, below] = [known.findLast((row) => row <= at), known.find((row) => row >= at)];
  if (above === at || above === undefined) return { formula: above === at ? "{given}" : "{curve}" };
  const fall = (row: number): number => (shape[above] as number) - (shape[row] as number);
  if (below === undefined || fall(below) <= 0) return { formula: `{given#${above}}-(${fall(at)})` };
  return { formula: `{given#${above}}+({given#${below}}-{given#${above}})*(${Math.min(1, fall(at) / fall(below))})` };
}

function curveColumns({ options }: Model): Column[] {
  const gaps = tableOf(options, "sdrGaps");
  const rows = LEVELS.map((level) => (level === "AAA" ? undefined : gaps[level]));
  const spread = `MAX(IDM,${PIVOT_IDM})`;
  const industries = `MAX({idm}/${spread},{idm}/${PIVOT_IDM}-(${spread}-${PIVOT_IDM})/{aaa.divisor#${BENCHMARKS.indexOf("idm")}})`;
  const gap = { formula: `{constant}+{spwarf}*SPWARF/10000+{wal}*WAL+${industries}` };
  return [
    ...(["constant", "spwarf", "wal", "idm"] as const).map((key): Column => {
      const name = `Gap: ${key === "constant" ? key : cellOf(key)}`;
      return { key, name, unit: "number", role: "input", cells: rows.map((row) => row?.[key] ?? null) };
    }),
    { key: "gap", name: "Gap below AAA", unit: "rate", cells: rows.map((row) => (row ? gap : 0)) },
    { key: "curve", name: "By formula", unit: "rate", formula: "SdrAtAAA-{gap}" },
  ];
}

export function sdrWorkings(model: Model): { figures: Figure[]; tables: Table[] } {
  const { options, benchmarks } = model;
  const given = LEVELS.map((level) => options.sdr?.[level]);
  const byFormula = isComplete(benchmarks) && given[0] === undefined;
  const held = given.map((sdr, at) => ({
    formula: `MIN(1,MAX(${Math.min(sdr ?? 1, LEAST_SDR)},{joined#${at}:${LEVELS.length - 1}}))`,
  }));
  const own: Column = {
    key: "given",
    name: "Given",
    unit: "rate",
    role: "input",
    cells: given.map((sdr) => sdr ?? null),
  };
  const levels: Table = {
    ...{ id: "sdrs", sheet: "SDRs", title: "Scenario default rate at each level" },
    note: "The gaps below AAA are our stand-in, and not S&P's. No level's rate is below that of a lower level.",
    columns: [
      textColumn("level", "Level", LEVELS),
      ...(byFormula ? curveColumns(model) : []),
      ...(options.sdr ? [own] : []),
      {
        key: "joined",
        name: "With any given",
        unit: "rate",
        cells: given.map((_, at) => through(given, shapeOf(options), at)),
      },
      { key: "sdr", name: "SDR", unit: "rate", cells: held },
      textColumn(
        "basis",
        "Basis",
        model.rungs.map(({ basis }) => basis),
      ),
    ],
  };
  if (!byFormula) return { figures: [], tables: [levels] };
  const formula = tableOf(options, "sdrFormula");
  const terms: Table = {
    ...{ id: "aaa", sheet: "SDRs", title: "Terms of the formula at AAA" },
    columns: [
      textColumn(
        "name",
        "Benchmark",
        BENCHMARKS.map((key) => NAMES[key]),
      ),
      { key: "value", name: "Value", unit: "factor", cells: BENCHMARKS.map((key) => ({ formula: cellOf(key) })) },
      { key: "sign", name: "Sign", unit: "number", cells: BENCHMARKS.map((key) => SIGNS[key]) },
      { key: "divisor", name: "Divisor", unit: "number", role: "input", cells: BENCHMARKS.map((key) => formula[key]) },
      { key: "term", name: "Term", unit: "rate", formula: "{sign}*{value}/{divisor}" },
    ],
  };
  const { basis, source } = options.tables.sdrFormula
    ? ({ basis: "user", source: "The option tables.sdrFormula" } as const)
    : sdrFormula;
  const figures: Figure[] = [
    {
      name: "SdrConstant",
      label: "Constant of the SDR formula",
      value: formula.constant,
      unit: "number",
      role: "input",
      basis,
      source,
    },
    {
      name: "SdrAtAAA",
      label: "SDR at AAA, by formula",
      value: { formula: "SdrConstant+SUM({aaa.term})" },
      unit: "rate",
      source,
    },
  ];
  return { figures, tables: [terms, levels] };
}

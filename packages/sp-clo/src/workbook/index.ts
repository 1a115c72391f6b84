// The hurdles as formulas, from each loan. The break-evens and the supplemental tests are the engine's.
import { totalPar } from "@clo-ratings/core-portfolio";
import { type Figure, type Table, textColumn, type Workings } from "@clo-ratings/formulas";
import { LEVELS, RATINGS } from "@clo-ratings/tables-sp";
import { BENCHMARKS, NAMES, unitOf } from "../benchmarks.js";
import { capOf, verdictsOf } from "../ladders.js";
import type { Model } from "../model.js";
import { searchOf } from "../search.js";
import { TESTS } from "../supplemental.js";
import { averaged, loanTables, OF_LOANS } from "./loans.js";
import { cellOf, sdrWorkings } from "./sdr.js";

function benchmarkFigures({ deal, quality: { assets }, options, benchmarks }: Model): Figure[] {
  const step = (name: string, label: string, formula: string, unit: Figure["unit"]): Figure => {
    return { name, label, value: { formula }, unit, source: "The loans, on the sheet Benchmarks" };
  };
  const ofLoans = assets && [
    {
      ...step("PerformingPar", "Par rated CCC- or better", "SUM({assets.par})", "amount"),
      product: totalPar(assets.performing),
    },
    step("AverageFactor", "The loans' average factor", OF_LOANS.spwarf, "number"),
  ];
  const own = BENCHMARKS.flatMap((key): Figure[] => {
    const [name, label, unit, value] = [cellOf(key), NAMES[key], unitOf(key), benchmarks[key]];
    if (value === undefined) return [];
    if (assets && options[key] === undefined) return [step(name, label, OF_LOANS[key], unit)];
    // The WAL sets the cash flows too, unless a summary has another for them.
    const runs = key === "wal" && (options.wal === undefined || deal.portfolio.summary?.wal === undefined);
    return [{ name, label, unit, value, role: runs ? "fixed" : "input", within: [0, 10_000] }];
  });
  return [...(ofLoans ?? []), ...own];
}

function recoveriesTable({ tiers, quality, options }: Model): Table {
  const product = tiers.map(({ recovery }) => recovery);
  const byLoan = quality.assets && options.warr === undefined;
  const cells = byLoan ? tiers.map(({ category }) => ({ formula: averaged(category) })) : product;
  return {
    ...{ id: "recoveries", sheet: "Tests", title: "Recoveries at which the break-evens are run" },
    columns: [
      textColumn(
        "category",
        "Category",
        tiers.map(({ category }) => category),
      ),
      { key: "rate", name: "Recovery", unit: "rate", cells, ...(byLoan ? { product } : { role: "fixed" }) },
    ],
  };
}

export function workingsOf(model: Model, cache?: Map<string, unknown>): Workings {
  const { assets } = model.quality;
  const search = searchOf(model, cache);
  const verdicts = verdictsOf(model, search);
  const supplemental: Table = {
    ...{ id: "supplemental", sheet: "Tests", title: "Supplemental tests" },
    note: "Each loss is written off at once and run through the waterfall. A class that is not whole is capped under that category, unless it survives the other industry test.",
    columns: [
      textColumn(
        "test",
        "Test",
        verdicts.map(({ tier, test, loss }) => `${tier.category}, ${TESTS[test]}: ${loss.what}`),
      ),
      {
        key: "par",
        name: "Par that defaults",
        unit: "amount",
        role: "engine",
        cells: verdicts.map(({ loss }) => loss.par),
      },
      { key: "loss", name: "Loss", unit: "amount", role: "engine", cells: verdicts.map(({ loss }) => loss.loss) },
      ...search.names.map((name, note) =>
        textColumn(
          `c${note}`,
          name,
          verdicts.map(({ whole }) => (whole[note] ? "whole" : "short")),
        ),
      ),
    ],
  };
  const sdrs = sdrWorkings(model);
  const levels = LEVELS.map((_, row) => ({ hurdle: { formula: `{sdrs.sdr#${row}}` } }));
  return {
    figures: [...benchmarkFigures(model), ...sdrs.figures],
    tables: [
      ...sdrs.tables,
      recoveriesTable(model),
      ...(assets ? [supplemental, ...loanTables(assets.performing, model.options)] : []),
    ],
    // A result leaves out a cap that does not bind, but a lower hurdle could make it.
    ladders: search.names.map((name, note) => {
      const cap = capOf(model, verdicts, note)?.rating ?? "AAA";
      return { name, levels, cap: (RATINGS as readonly string[]).indexOf(cap) + 1 };
    }),
    notes: [
      "The hurdles are formulas, and the break-evens are the engine's. S&P does not use the WARF: its own measure is the SPWARF.",
    ],
    loans: assets?.pool,
  };
}

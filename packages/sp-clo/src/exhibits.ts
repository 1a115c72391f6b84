// The workings that `clo explain` prints.
import { type Exhibit, formatValue, type Unit } from "@clo-ratings/deal";
import { BENCHMARKS, isComplete, NAMES } from "./benchmarks.js";
import type { Model, Run, Rung, Tier } from "./model.js";
import { monitorOf } from "./monitor.js";
import { PIVOT_IDM, SIGNS, sdrOf } from "./sdr.js";
import { type Loss, type Losses, TESTS } from "./supplemental.js";
import { tableOf } from "./tables.js";

/** One supplemental loss, and whether each class survives it. */
export interface Verdict {
  readonly tier: Tier;
  readonly test: keyof Losses;
  readonly loss: Loss;
  readonly whole: readonly boolean[];
}

const columns = (units: Readonly<Record<string, Unit>>): Exhibit["columns"] =>
  Object.entries(units).map(([name, unit]) => ({ name, unit }));

function formulaExhibit({ benchmarks, options }: Model): Exhibit[] {
  if (!isComplete(benchmarks)) return [];
  const formula = tableOf(options, "sdrFormula");
  const terms = BENCHMARKS.map((key) => {
    return [NAMES[key], benchmarks[key], String(formula[key]), (SIGNS[key] * benchmarks[key]) / formula[key]];
  });
  return [
    {
      title: "The SDR formula at AAA",
      columns: columns({ Term: "text", Benchmark: "number", Divisor: "text", "Adds to the SDR": "rate" }),
      rows: [["Constant", null, null, formula.constant], ...terms, ["SDR", null, null, sdrOf(benchmarks, formula)]],
    },
  ];
}

function levelsExhibit({ rungs }: Model): Exhibit {
  const note = `A stand-in is ours and not S&P's. Its industry term is held at an IDM of ${PIVOT_IDM} or more, so that concentration never lowers an SDR.`;
  return {
    title: "SDRs and recoveries",
    columns: columns({ Level: "text", SDR: "rate", Basis: "text", Recovery: "rate" }),
    rows: rungs.map(({ rating, sdr, basis, tier }) => [rating, sdr, basis, tier.recovery]),
    ...(rungs.some(({ basis }) => basis === "stand-in") && { note }),
  };
}

function monitorExhibit({ deal, quality, options }: Model): Exhibit[] {
  if (!options.monitor) return [];
  const { figures, sdr, adjustedBdr, lacks = "monitor.c0, c1 and c2" } = monitorOf(deal, quality, options);
  const verdict =
    sdr && adjustedBdr
      ? `The test ${adjustedBdr.value >= sdr.value ? "passes" : "fails"}.`
      : `The test needs ${sdr ? lacks : "the six benchmarks"}.`;
  return [
    {
      title: "CDO Monitor test",
      columns: columns({ Figure: "text", Value: "text", Basis: "text" }),
      rows: figures
        .slice(figures.findIndex(({ key }) => key === "warr"))
        .map(({ name, value, unit, basis }) => [name, formatValue(value, unit), basis]),
      note: `${verdict} It governs trading, and does not move these ratings.`,
    },
  ];
}

export function sharedExhibits(model: Model): Exhibit[] {
  return [...formulaExhibit(model), levelsExhibit(model), ...monitorExhibit(model)];
}

/** The run as `clo cashflows --scenario` names it. */
export const choiceOf = ({ timing, rates, holding }: Run): Record<string, string> => {
  return { timing: timing.name, rates: rates.name, ...holding.choice };
};

export function breakEvensExhibit(
  { tiers, holdings }: Model,
  name: string,
  valuesAt: (tier: Tier) => readonly number[],
  rung: Rung,
): Exhibit {
  const rows = new Map<string, [string, string, ...(number | null)[]]>();
  for (const [column, tier] of tiers.entries()) {
    for (const [at, { timing, rates }] of tier.runs.entries()) {
      const key = `${timing.name} ${rates.name}`;
      const row = rows.get(key) ?? [timing.name, rates.name, ...tiers.map(() => null)];
      row[column + 2] = Math.min((row[column + 2] as number | null) ?? 1, valuesAt(tier)[at] ?? 0);
      rows.set(key, row);
    }
  }
  const values = valuesAt(rung.tier);
  const worst = rung.tier.runs[values.indexOf(Math.min(...values))] as Run;
  const choice = Object.entries({ level: rung.rating, defaults: "break-even", class: name, ...choiceOf(worst) });
  const pools = holdings.length > 1 ? `Each is the worst of ${holdings.length} pools that may be held. ` : "";
  return {
    title: "Break-even default rate in each scenario",
    columns: [
      ...columns({ Timing: "text", Rates: "text" }),
      ...tiers.map(({ category }) => ({ name: category, unit: "rate" as const })),
    ],
    rows: [...rows.values()],
    note: `${pools}The least in a column counts. For the ledger of the least at ${rung.rating}: clo cashflows -m sp-clo --scenario ${choice.map((pair) => pair.join("=")).join(",")}`,
  };
}

export function supplementalExhibit(verdicts: readonly Verdict[], note: number): Exhibit {
  return {
    title: "Supplemental tests",
    columns: columns({
      Category: "text",
      Test: "text",
      Defaults: "text",
      Par: "amount",
      Loss: "amount",
      Class: "text",
    }),
    rows: verdicts.map(({ tier, test, loss: { what, par, loss }, whole }) => {
      return [tier.category, TESTS[test].replace(" test", ""), what, par, loss, whole[note] ? "whole" : "not whole"];
    }),
    note: "The class must be whole in the obligor test and, at AAA and AA, in one of the two industry tests.",
  };
}

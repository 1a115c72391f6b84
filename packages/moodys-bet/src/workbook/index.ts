// The rating as formulas. The WARF only weighs the engine's runs, so a workbook can follow any change in it.
import { type Deal, instrumentsOf, type Refusal } from "@clo-ratings/deal";
import type { Figure, LadderWorkings, Workings } from "@clo-ratings/formulas";
import type { RateContext } from "@clo-ratings/methodology";
import { LEVELS, RATINGS } from "@clo-ratings/tables-moodys";
import { analyse } from "../analysis.js";
import type { Runs } from "../model/runs.js";
import { currentRatingOf, type Options } from "../options.js";
import { isKinder } from "../rating/upgrades.js";
import { orRefusal } from "../workings.js";
import { poolFigures } from "./probabilities.js";
import { idealisedTable, otherTables } from "./tables.js";
import { type View, viewOf } from "./view.js";

const [USUAL, DOWNGRADE] = ["Usual", "Downgrade"];

/**
 * The usual assumptions and those for a downgrade, where they differ and the WARF can decide between them. A deal may
 * lack what the second need.
 */
function bothWays(
  deal: Deal,
  options: Options,
  context: RateContext,
): [usual: Runs, downgrade: Runs] | Refusal | undefined {
  const held = deal.tranches.some(({ name }) => LEVELS.some((level) => level === currentRatingOf(options, name)));
  if (options.expectDowngrade !== undefined || !held) return undefined;
  const both = orRefusal(() =>
    [false, true].map((expectDowngrade) => analyse(deal, { ...options, expectDowngrade }, context)),
  );
  if ("status" in both) return both;
  const [usual, downgrade] = both.map(({ model: { collateral, cases, settingAt } }) =>
    JSON.stringify([collateral.wal, cases, LEVELS.map(settingAt)]),
  );
  return usual === downgrade ? undefined : (both as [Runs, Runs]);
}

function walFigure({ model: { collateral, analysis } }: Runs, variant: string, asRated: boolean): Figure {
  const { basis, source } = analysis.workings.assumptions.find(({ name }) => name === "WAL") ?? {};
  const label = asRated ? "WAL" : `WAL, ${variant}`;
  return { name: `WAL${variant}`, label, value: collateral.wal, unit: "years", basis, source };
}

function ladderOf(name: string, pick: (of: (view: View) => string) => string, cap?: string): LadderWorkings {
  const levels = LEVELS.map((_, level) => ({
    value: { formula: pick((view) => view.value(name, level)) },
    hurdle: { formula: pick((view) => view.hurdle(name, level)) },
  }));
  return { name, levels, ...(cap && { cap: { formula: cap } }) };
}

const notchOf = (options: Options, name: string): number => RATINGS.indexOf(currentRatingOf(options, name) ?? "C") + 1;

function downgradeFigure(usual: View, options: Options, asRated: boolean, refusal?: Refusal): Figure {
  const failing = usual.classes.flatMap((name) => {
    const notch = notchOf(options, name);
    if (notch > LEVELS.length) return [];
    return [`${usual.value(name, notch - 1)}>=${usual.hurdle(name, notch - 1)}`, `${usual.cap(name)}>${notch}`];
  });
  const source = "Section 8: 1 if a class fails at its current rating, or is capped below it, on the usual assumptions";
  return {
    ...{ name: "DowngradeExpected", label: "Downgrade expected", unit: "number", product: Number(asRated), source },
    value: { formula: `IF(OR(${failing.join(",") || "FALSE"}),1,0)` },
    ...(refusal && { within: [0, 0], source: `${source}. The deal then has no rating. ${refusal.reason}` }),
  };
}

/** Section 8's assumptions for a downgrade are no ground for an upgrade. */
function eitherWay(usual: View, downgrade: View, { model }: Runs): LadderWorkings[] {
  const either = (ofDowngrade: string, ofUsual: string): string => `IF(DowngradeExpected=1,${ofDowngrade},${ofUsual})`;
  return usual.classes.map((name) => {
    const noUpgrade = isKinder(model) ? `MIN(${usual.best(name)},${notchOf(model.analysis.options, name)})` : "1";
    const cap = either(`MAX(${downgrade.cap(name)},${noUpgrade})`, usual.cap(name));
    return ladderOf(name, (of) => either(of(downgrade), of(usual)), cap);
  });
}

function notesOn({ model: { analysis, simulatesPaths } }: Runs, twoWays: boolean): string[] {
  const { deal, options, downgrade } = analysis;
  return [
    options.loanByLoan
      ? "Defaults are simulated loan by loan, so their probabilities are values, and the WARF cannot move a rating here."
      : "Type a new WARF on the Inputs sheet, and the ratings follow. It stands for both the pool's WARF and its covenant.",
    simulatesPaths && "The paths of rates are simulated once, so the standard errors are those of the deal as rated.",
    twoWays &&
      `The WARF can decide whether a downgrade is expected, so both sets of assumptions are worked through, on the sheets marked ${USUAL} and ${DOWNGRADE}. The commands on the grid marked ${downgrade ? USUAL : DOWNGRADE} need the option expectDowngrade: ${!downgrade} in the deal.`,
    (instrumentsOf(deal).length > 0 || options.rateFacility) &&
      "Notes built on the classes, and any liquidity facility, are shown as values. They lose their ratings when an input is changed.",
  ].filter((note) => typeof note === "string");
}

export function workingsWith(deal: Deal, options: Options, context: RateContext): Workings {
  const rated = analyse(deal, options, context);
  const { tables, downgrade } = rated.model.analysis;
  const choice = bothWays(deal, options, context);
  const [both, refusal] = Array.isArray(choice) ? [choice] : [undefined, choice];
  const ways = both?.map((runs, at) => ({
    runs,
    variant: at ? DOWNGRADE : USUAL,
    asRated: downgrade === (at === 1),
  })) ?? [{ runs: rated, variant: "", asRated: true }];
  const [pool, idealised] = [poolFigures(rated.model), idealisedTable(tables)];
  const views = ways.map(({ runs, variant }) => viewOf(runs, pool, idealised, variant));
  const [first, second] = views as [View, View | undefined];
  const ladders =
    both && second
      ? eitherWay(first, second, both[1])
      : first.classes.map((name) =>
          ladderOf(name, (of) => of(first), first.testsMaturity ? first.cap(name) : undefined),
        );
  const { name: label, data: value } = tables.idealisedSeverity;
  return {
    figures: [
      ...pool.figures,
      { name: "Severity", label, value, unit: "rate", role: "input", within: [0.01, 1] } as const,
      ...ways.map(({ runs, variant, asRated }) => walFigure(runs, variant, asRated)),
      ...views.flatMap(({ figures }) => figures),
      ...(choice ? [downgradeFigure(first, options, downgrade, refusal)] : []),
    ],
    tables: [
      ...views.flatMap((view) => [...view.tables, ...(both || view.testsMaturity ? [view.verdicts] : [])]),
      ...views.map(({ grid }) => grid),
      idealised.table,
      ...otherTables(tables),
    ],
    ladders,
    notes: [...notesOn(rated, both !== undefined), ...new Set(views.flatMap(({ notes }) => notes))],
    loans: rated.model.collateral.loans,
  };
}

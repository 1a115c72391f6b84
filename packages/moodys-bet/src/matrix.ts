// The collateral quality matrix (footnote 28): the most WARF that the targets allow at each spread and diversity.
import { notchOf, WORST_WARF } from "@clo-ratings/core-portfolio";
import {
  type Assumption,
  type Deal,
  faultAt,
  formatValue,
  InputError,
  indentureLimits,
  onMatrixCase,
  targetOf,
  type Warning,
} from "@clo-ratings/deal";
import { staysBelow } from "@clo-ratings/expected-loss";
import { optionsOf } from "@clo-ratings/methodology";
import { LEVELS } from "@clo-ratings/tables-moodys";
import { extended } from "@clo-ratings/waterfall";
import { analyse } from "./analysis.js";
import { hurdleOf, idealisedLosses } from "./hurdles.js";
import { moodysBet } from "./methodology.js";
import type { Runs } from "./model/runs.js";
import { currentRatingOf, type OptionsInput } from "./options.js";
import { longDatedCaps } from "./rating/caps.js";
import { maturityTests } from "./rating/early-maturity.js";
import { levelAt } from "./scale.js";
import { orRefusal } from "./workings.js";

export interface MatrixPoint {
  readonly was: number;
  readonly diversity: number;
}

export interface MatrixCell extends MatrixPoint {
  /** The highest whole WARF at which every tranche keeps its target; null if there is none. */
  readonly maxWarf: number | null;
  /** The most senior tranche that misses its target one point higher; null if none does even at 10,000. */
  readonly binding: string | null;
  /** With `covenants.matrix`: the WARF that the indenture allows here, or null if it has no such case. */
  readonly indenture?: number | null;
  /** `maxWarf` less `indenture`. Below zero, the indenture allows a pool on which a target is missed. */
  readonly headroom?: number | null;
}

export interface MatrixAxes {
  readonly was: readonly number[];
  readonly diversity: readonly number[];
}

export interface CellSettings {
  /** On top of the options in the deal. */
  readonly options?: OptionsInput;
  /** A factor on recoveries, as in a what-if. */
  readonly recovery?: number;
  /** Cells with the same spread reuse runs through it. */
  readonly cache?: Map<string, unknown>;
}

export interface MatrixSettings extends Partial<MatrixAxes>, CellSettings {
  /** Called after each cell with the share done. */
  readonly onProgress?: (done: number) => void;
}

/** What all the cells of a matrix rest on. */
export interface MatrixBasis {
  readonly indicative: boolean;
  /** Why the deal lies outside the text's scope, if it does. It is also the first warning. */
  readonly outOfScope?: string;
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

export interface Matrix extends MatrixBasis {
  /** By spread, then by diversity. */
  readonly cells: readonly MatrixCell[];
}

const MOST_CELLS = 2500;
const MOST_DIVERSITY = 500;

const refusal = (key: string, message: string, fix: string): InputError =>
  new InputError([faultAt([key], message, fix)]);

function checkPoint({ was, diversity }: MatrixPoint): void {
  if (!(was >= 0 && was <= 0.3))
    throw refusal("was", `${was} is out of range`, "Give a spread from 0% to 30%, such as 3.4%.");
  if (!Number.isInteger(diversity) || diversity < 1 || diversity > MOST_DIVERSITY) {
    throw refusal(
      "diversity",
      `${diversity} is not a diversity score`,
      `Give a whole number from 1 to ${MOST_DIVERSITY}.`,
    );
  }
}

function runsOf(written: Deal, { options: overrides, recovery, cache }: CellSettings, point?: MatrixPoint): Runs {
  if (point) checkPoint(point);
  const deal = onMatrixCase(written);
  const options = optionsOf(moodysBet, deal, overrides);
  const applicability = moodysBet.applies(deal, options);
  const runs =
    applicability.status === "applies"
      ? orRefusal(() => analyse(extended(deal), options, { shock: { recovery }, cache }, point))
      : applicability;
  if ("status" in runs) throw new InputError([{ message: `moodys-bet cannot model this deal. ${runs.reason}` }]);
  return runs;
}

interface Test {
  readonly name: string;
  passes(warf: number): boolean;
}

function testsOf(runs: Runs): Test[] {
  const { model } = runs;
  const { deal, options, tables } = model.analysis;
  const lives = runs.lives();
  const caps = longDatedCaps(model);
  const maturities = maturityTests(runs);
  const notes = deal.tranches.filter(({ equity }) => !equity);
  return notes.flatMap((tranche, note) => {
    const { name } = tranche;
    const target = targetOf(tranche, { id: "moodys-bet", scale: LEVELS.map((rating) => ({ rating })) });
    if (target === undefined) return [];
    const level = levelAt(notchOf(target) ?? 0);
    const hurdle = hurdleOf(idealisedLosses(tables, lives[note] ?? 0), level, currentRatingOf(options, name));
    if (LEVELS.indexOf(caps.get(name)?.rating ?? "Aaa") > LEVELS.indexOf(level)) return [{ name, passes: () => false }];
    const grids = runs.grids(level);
    const early = maturities.find((test) => test.name === name);
    const passes = (warf: number): boolean => {
      const outcomes = model.outcomesAt(level, warf);
      if (early && early.probabilityAt(level, warf) >= early.hurdleAt(level)) return false;
      return grids.every(({ grid }) => staysBelow(grid, outcomes, note, hurdle));
    };
    return [{ name, passes }];
  });
}

/** One cell, which needs no other, so that cells can be solved on several threads. Throws an `InputError`. */
export function matrixCell(deal: Deal, { was, diversity }: MatrixPoint, settings: CellSettings = {}): MatrixCell {
  const tests = testsOf(runsOf(deal, settings, { was, diversity }));
  if (tests.length === 0)
    throw refusal("tranches", "none has a target", "Give at least one tranche a target, such as target: Aaa.");
  let [passing, failing] = [0, WORST_WARF + 1];
  // The tranche that failed last is tried first: one failure spares the runs of all the others.
  let suspect = tests.slice(-1);
  while (failing - passing > 1) {
    const warf = Math.floor((passing + failing) / 2);
    const failed = [...new Set([...suspect, ...tests])].find(({ passes }) => !passes(warf));
    if (failed) [failing, suspect] = [warf, [failed]];
    else passing = warf;
  }
  const binding = failing > WORST_WARF ? undefined : tests.find(({ passes }) => !passes(failing));
  const cell = { was, diversity, maxWarf: passing > 0 ? passing : null, binding: binding?.name ?? null };
  if (!deal.covenants.matrix) return cell;
  const indenture = indentureLimits(deal)({ was, diversity }) ?? null;
  return { ...cell, indenture, headroom: indenture === null ? null : Number((passing - indenture).toFixed(6)) };
}

/** The indenture's own; or seven spreads 20bp apart and four diversities 10 apart, around the figures that the deal is modelled on. */
export function matrixAxes(deal: Deal, settings: CellSettings = {}): MatrixAxes {
  const { was: spreads, diversity: scores } = deal.covenants.matrix ?? {};
  if (spreads && scores) return { was: spreads, diversity: scores };
  const { was, diversity } = runsOf(deal, settings).model.collateral;
  const middle = Math.min(2940, Math.max(60, Math.round(was * 10_000)));
  const step = diversity < 30 ? 5 : 10;
  const least = Math.min(MOST_DIVERSITY - 3 * step, diversity - step * Math.min(2, Math.ceil(diversity / step) - 1));
  return {
    was: [-60, -40, -20, 0, 20, 40, 60].map((basisPoints) => (middle + basisPoints) / 10_000),
    diversity: [0, 1, 2, 3].map((steps) => least + steps * step),
  };
}

/** How solved cells stand against the indenture's, in words. Undefined if they have none of its cases. */
export function matrixVerdict(cells: readonly MatrixCell[]): string | undefined {
  const compared = cells.flatMap(({ headroom, ...cell }) =>
    typeof headroom === "number" ? { ...cell, headroom } : [],
  );
  const [least] = compared.sort((a, b) => a.headroom - b.headroom);
  if (!least) return undefined;
  const short = compared.filter(({ headroom }) => headroom < 0).length;
  const place = `${Math.abs(Math.round(least.headroom))} points, at ${formatValue(least.was, "rate")} and diversity ${least.diversity}`;
  return short > 0
    ? `In ${short} of ${compared.length} cases the indenture allows more WARF than the targets can bear. The most is ${place}.`
    : `The targets hold in all ${compared.length} of the indenture's cases shown. The least headroom is ${place}.`;
}

/** The assumptions and warnings of any cell, without the figures that the cell sets or solves for. */
export function matrixBasis(deal: Deal, point: MatrixPoint, settings: CellSettings = {}): MatrixBasis {
  const runs = runsOf(deal, settings, point);
  // Setting up the tests states what they rest on.
  testsOf(runs);
  const { workings, options } = runs.model.analysis;
  const { assumptions, warnings } = workings;
  const fit = moodysBet.applies(deal, options);
  const outOfScope = fit.status === "applies" ? fit.outOfScope : undefined;
  const scope = outOfScope ? [{ code: "out-of-scope", message: `Outside the text's scope. ${outOfScope}` }] : [];
  return {
    indicative: assumptions.some(({ basis }) => basis === "stand-in"),
    assumptions: assumptions.filter(({ name }) => !["WARF", "WAS", "Diversity score"].includes(name)),
    warnings: [...scope, ...warnings],
    ...(outOfScope && { outOfScope }),
  };
}

/** Every cell, on one thread. An axis that is left out comes from `matrixAxes`. Throws an `InputError`. */
export function matrix(deal: Deal, settings: MatrixSettings = {}): Matrix {
  const usual = settings.was && settings.diversity ? undefined : matrixAxes(deal, settings);
  const { was: spreads = usual?.was ?? [], diversity: scores = usual?.diversity ?? [] } = settings;
  const count = spreads.length * scores.length;
  if (count < 1 || count > MOST_CELLS)
    throw new InputError([{ message: `The matrix would have ${count} cells`, fix: `Give from 1 to ${MOST_CELLS}.` }]);
  const rows = spreads.map((was) => scores.map((diversity) => ({ was, diversity })));
  rows.flat().forEach(checkPoint);
  let solved = 0;
  const cells = rows.flatMap((row) => {
    const { options, recovery, cache = new Map() } = settings;
    return row.map((point) => {
      const cell = matrixCell(deal, point, { options, recovery, cache });
      settings.onProgress?.(++solved / count);
      return cell;
    });
  });
  return { cells, ...matrixBasis(deal, cells[0] as MatrixCell, settings) };
}

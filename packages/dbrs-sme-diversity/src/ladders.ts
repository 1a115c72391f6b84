import { atExpenseCap, collateralIn, type Deal, type Refusal, type Warning } from "@clo-ratings/deal";
import {
  type Ladder,
  type RateContext,
  type Rating,
  type Level as Rung,
  shortfallWarnings,
} from "@clo-ratings/methodology";
import { LEVELS, type Level } from "@clo-ratings/tables-dbrs";
import { createEngine, noteLives, type Structure } from "@clo-ratings/waterfall";
import { digestOf, remember, rememberLatest } from "./cache.js";
import { breakEvensOf, type Run, runsAt, structureOf } from "./cash-flows/break-evens.js";
import { distributionOf, explainSimulation, runsExhibit, warnIfWithinError } from "./exhibits.js";
import { type Model, modelInputs, modelOf } from "./model.js";
import type { Options } from "./options.js";
import { type StressedRate, stressedRates } from "./stressed-rates.js";
import { Workings } from "./workings.js";

/** One level's hurdle, and each note's break-even in each of its runs. */
interface Test {
  readonly level: Level;
  readonly stressed: StressedRate;
  readonly runs: readonly Run[];
  readonly breakEvens: readonly (readonly number[])[];
}

/** The simulation's part of the progress that is shown. */
const SIMULATING = 0.8;

/** `digest` is empty when the caller keeps no cache, since one call meets only one pool. */
export function preparedModel(
  deal: Deal,
  options: Options,
  { cache, shock, downgrade }: RateContext,
): (Model & { digest: string }) | Refusal {
  const prepare = (): (Model & { digest: string }) | Refusal => {
    const model = modelOf(deal, options, shock, downgrade);
    return "status" in model ? model : { ...model, digest: cache ? digestOf(model.obligors) : "" };
  };
  return cache
    ? rememberLatest(cache, "model", [options, shock ?? {}, downgrade ?? {}, ...modelInputs(deal)], prepare)
    : prepare();
}

const valuesOf = ({ breakEvens }: Test, note: number): number[] => breakEvens.map((notes) => notes[note] ?? 0);

function rungOf(test: Test, note: number): Rung {
  const values = valuesOf(test, note);
  const [value, hurdle] = [Math.min(...values), test.stressed.rate];
  // A break-even of zero is also what a note gets that is not whole with no defaults, so it must not pass.
  const asked = Math.max(hurdle, Number.EPSILON);
  return {
    rating: test.level,
    value,
    hurdle: asked,
    passes: value >= asked,
    range: { min: value, max: Math.max(...values) },
    survives: value,
  };
}

function ladderOf(name: string, note: number, tests: readonly Test[], structure: Structure, detail = false): Ladder {
  const levels = tests.map((test) => rungOf(test, note));
  const binding = tests.at(levels.findIndex(({ passes }) => passes));
  if (!binding) return { name, levels };
  const values = valuesOf(binding, note);
  const worst = binding.runs[values.indexOf(Math.min(...values))] as Run;
  return {
    name,
    levels,
    exhibits: [runsExhibit(binding.level, binding.runs, values)],
    ...(detail && { distribution: distributionOf(binding.level, binding.stressed, structure, worst, note) }),
  };
}

/** Says why a note breaks even at zero, as when loans pay too rarely to meet its interest. */
function shortfallsIn(structure: Structure, { runs, breakEvens }: Test): Warning[] {
  const outcomes = (breakEvens[0] ?? []).flatMap((_, note) => {
    const run = runs[breakEvens.findIndex((notes) => notes[note] === 0)];
    return (run && createEngine(structure, run.pool).run(run.scenarioAt(0)).notes[note]) ?? [];
  });
  return shortfallWarnings(outcomes);
}

export function rateSme(deal: Deal, options: Options, context: RateContext): Rating | Refusal {
  const { focus, onProgress, cache = new Map<string, unknown>() } = context;
  const model = preparedModel(deal, options, context);
  if ("status" in model) return model;
  const names = deal.tranches.filter(({ equity }) => !equity).map(({ name }) => name);
  const notesAt = (level: Level): number[] =>
    [...names.keys()].filter(
      (note) => focus?.some(({ tranche, notch }) => tranche === names[note] && LEVELS[notch - 1] === level) ?? true,
    );
  const wanted = LEVELS.filter((level) => notesAt(level).length > 0);
  const rates = stressedRates(model, model.digest, options, wanted, {
    cache,
    onProgress: (done) => onProgress?.(SIMULATING * done),
  });

  const structure = structureOf(deal, model);
  // Levels with the same recoveries and losses have the same break-evens.
  const solved = new Map<string, unknown>();
  const tests = wanted.map((level, at): Test => {
    const [runs, only] = [runsAt(model, level), notesAt(level)];
    const breakEvens = remember(solved, [model.levels[LEVELS.indexOf(level)], only], () =>
      breakEvensOf(structure, runs, only),
    );
    onProgress?.(SIMULATING + ((1 - SIMULATING) * (at + 1)) / wanted.length);
    return { level, stressed: rates.get(level) as StressedRate, runs, breakEvens };
  });

  const workings = new Workings();
  workings.assumptions.push(...atExpenseCap(deal).assumptions);
  explainSimulation(rates, model, options, workings);
  const lives = noteLives(createEngine(structure, (runsAt(model, "AAA")[0] as Run).pool));
  const tranches = names.map((name, note) => {
    const own = tests.filter(({ level }) => notesAt(level).includes(note));
    const ladder = ladderOf(name, note, own, structure, context.detail);
    warnIfWithinError(name, ladder.levels, rates, workings);
    return { ...ladder, wal: lives[note] };
  });
  return {
    tranches: tranches.filter(({ levels }) => levels.length > 0),
    collateral: collateralIn(deal, model),
    assumptions: [...model.workings.assumptions, ...workings.assumptions],
    warnings: [
      ...model.workings.warnings,
      ...workings.warnings,
      ...(focus ? [] : shortfallsIn(structure, tests.at(-1) as Test)),
    ],
    asks: tests.map(({ level, stressed }) => ({
      rating: level,
      defaultRate: stressed.rate,
      recovery: model.levels[LEVELS.indexOf(level)]?.rate ?? 0,
      basis: model.recoveryBasis,
    })),
    exhibits: [...workings.exhibits, ...model.workings.exhibits],
  };
}

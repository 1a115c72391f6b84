import { gainsFromBatches, runBatch } from "./batch.js";
import type { Engine } from "./outcome.js";
import type { Scenario } from "./scenario.js";

type ScenarioAt = (level: number) => Scenario;

const SCAN_STEPS = 100;
/** Ten halvings of a one-point step leave under 0.001 of a point. */
const HALVINGS = 10;
/** How many steps of a scan go in one batch. */
const STRIDE = 16;
/** With fewer brackets than this, a batch has room for both of the levels that may be halved next. */
const FEW = 16;

/** Levels at which a note is whole and broken, in one search. Its answer goes in `levels[note]`. */
interface Bracket {
  readonly scenarioAt: ScenarioAt;
  readonly levels: number[];
  readonly note: number;
  whole: number;
  broken: number;
}

interface Scan {
  readonly scenarioAt: ScenarioAt;
  readonly levels: number[];
  /** The notes that have been whole at every level so far. Unknown before the first run. */
  open: readonly number[] | undefined;
  readonly brackets: Bracket[];
}

/** Scans up from zero until each note of each search has broken. */
function scan(engine: Engine, scans: readonly Scan[], only: readonly number[] | undefined, stride: number): void {
  let going = scans;
  for (let from = 0; from <= SCAN_STEPS && going.length > 0; from += stride) {
    const steps = Math.min(stride, SCAN_STEPS + 1 - from);
    const scenarios: Scenario[] = [];
    for (const { scenarioAt } of going)
      for (let step = from; step < from + steps; step++) scenarios.push(scenarioAt(step / SCAN_STEPS));
    const { notes, whole } = runBatch(engine, scenarios);
    going = going.filter((search, at) => {
      const { scenarioAt, levels, brackets } = search;
      if (from === 0) for (let note = 0; note < notes; note++) levels[note] = (only?.includes(note) ?? true) ? 1 : 0;
      search.open = (search.open ?? [...levels.keys()].filter((note) => levels[note] === 1)).filter((note) => {
        let step = from;
        while (step < from + steps && whole[(at * steps + step - from) * notes + note] === 1) step++;
        if (step === from + steps) return true;
        if (step === 0) levels[note] = 0;
        else brackets.push({ scenarioAt, levels, note, whole: (step - 1) / SCAN_STEPS, broken: step / SCAN_STEPS });
        return false;
      });
      return search.open.length > 0;
    });
  }
}

/** Halves every bracket once, or twice by also running the middle of each half. */
function halve(engine: Engine, brackets: readonly Bracket[], twice: boolean): void {
  const scenarios: Scenario[] = [];
  for (const { scenarioAt, whole, broken } of brackets) {
    const middle = (whole + broken) / 2;
    scenarios.push(scenarioAt(middle));
    if (twice) scenarios.push(scenarioAt((whole + middle) / 2), scenarioAt((middle + broken) / 2));
  }
  const { notes, whole } = runBatch(engine, scenarios);
  const narrow = (bracket: Bracket, run: number): boolean => {
    const holds = whole[run * notes + bracket.note] === 1;
    bracket[holds ? "whole" : "broken"] = (bracket.whole + bracket.broken) / 2;
    return holds;
  };
  for (const [at, bracket] of brackets.entries()) {
    if (twice) narrow(bracket, 3 * at + (narrow(bracket, 3 * at) ? 2 : 1));
    else narrow(bracket, at);
  }
}

/** A function that changes and returns one scenario, again and again, cannot fill a batch. */
function reusesScenario(scenarioAt: ScenarioAt): boolean {
  const first = scenarioAt(0);
  const before = JSON.stringify(first);
  scenarioAt(1 / SCAN_STEPS);
  return JSON.stringify(first) !== before;
}

function search(
  engine: Engine,
  searches: readonly ScenarioAt[],
  only: readonly number[] | undefined,
  batched: boolean,
): number[][] {
  const scans = searches.map((scenarioAt): Scan => ({ scenarioAt, levels: [], open: undefined, brackets: [] }));
  scan(engine, scans, only, batched ? STRIDE : 1);
  const brackets = scans.flatMap((one) => one.brackets);
  const twice = batched && brackets.length < FEW;
  for (const group of batched ? [brackets] : brackets.map((bracket) => [bracket]))
    for (let done = 0; done < HALVINGS && group.length > 0; done += twice ? 2 : 1) halve(engine, group, twice);
  for (const { levels, note, whole } of brackets) levels[note] = whole;
  return scans.map(({ levels }) => levels);
}

/** The `breakEvens` of several searches on one engine, which share their batches. */
export function breakEvensOfEach(
  engine: Engine,
  searches: readonly ((level: number) => Scenario)[],
  only?: readonly number[],
): number[][] {
  if (gainsFromBatches(engine) && !searches.some(reusesScenario)) return search(engine, searches, only, true);
  return searches.flatMap((scenarioAt) => search(engine, [scenarioAt], only, false));
}

/**
 * For each note, the default level from 0 to 1 up to which it stays whole. Loss is not always monotone, because
 * tests divert cash, so this scans up from zero before it refines. With `only` (positions in `outcome.notes`), the
 * other notes are not searched and come back as 0.
 */
export function breakEvens(
  engine: Engine,
  scenarioAt: (level: number) => Scenario,
  only?: readonly number[],
): number[] {
  return breakEvensOfEach(engine, [scenarioAt], only)[0] as number[];
}

/** Each note's life in years: no defaults, on the forward curve. */
export function noteLives(engine: Engine): number[] {
  return engine.run({}).notes.map((note) => note.life);
}

import type { Engine } from "./outcome.js";
import type { Scenario } from "./scenario.js";

const SCAN_STEPS = 100;
/** Ten halvings of a one-point step leave under 0.001 of a point. */
const HALVINGS = 10;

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
  const isWhole = (note: number, level: number): boolean => engine.run(scenarioAt(level)).notes[note]?.whole === true;
  const refine = (note: number, step: number): number => {
    let [whole, broken] = [(step - 1) / SCAN_STEPS, step / SCAN_STEPS];
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (whole + broken) / 2;
      if (isWhole(note, middle)) whole = middle;
      else broken = middle;
    }
    return whole;
  };

  const atZero = engine.run(scenarioAt(0)).notes;
  const levels = atZero.map((note, at): number => (note.whole && (only?.includes(at) ?? true) ? 1 : 0));
  let open = levels.flatMap((level, at) => (level === 1 ? [at] : []));
  for (let step = 1; step <= SCAN_STEPS && open.length > 0; step++) {
    const { notes } = engine.run(scenarioAt(step / SCAN_STEPS));
    const broken = open.filter((at) => !notes[at]?.whole);
    open = open.filter((at) => !broken.includes(at));
    for (const at of broken) levels[at] = refine(at, step);
  }
  return levels;
}

/** Each note's life in years: no defaults, on the forward curve. */
export function noteLives(engine: Engine): number[] {
  return engine.run({}).notes.map((note) => note.life);
}

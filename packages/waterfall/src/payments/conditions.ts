// A step's conditions, with their dates as periods and their names resolved.
import { isFailing } from "./coverage.js";
import type { Note } from "./note.js";
import type { State } from "./state.js";

export interface Watched {
  readonly name: string;
  readonly hit: boolean;
  readonly curable: boolean;
}

/** Holds when all of its parts do. */
export interface Test {
  /** Its first and last periods. */
  readonly from: number;
  readonly until: number;
  /** One of these is hit. */
  readonly triggers: readonly Watched[] | null;
  readonly failing: Note | null;
}

/** A step that buys loans is shut for good after `until`, or from `from` on once any of its `triggers` is hit. */
export type Shutter = Omit<Test, "failing">;

function anyHit(triggers: Test["triggers"]): boolean {
  return triggers === null || triggers.some(({ hit }) => hit);
}

export function holds(state: State, { from, until, triggers, failing }: Test): boolean {
  const { period } = state;
  return period >= from && period <= until && anyHit(triggers) && (failing === null || isFailing(state, failing));
}

export function isShut({ from, until, triggers }: Shutter, period: number): boolean {
  return period > until || (period >= from && anyHit(triggers));
}

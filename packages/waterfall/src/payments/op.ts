// A step with its names resolved.
import type { ListName, Step } from "../steps.js";
import type { Test, Watched } from "./conditions.js";
import type { Note } from "./note.js";
import type { Account, Payable, State } from "./state.js";

/** What the names in steps refer to. */
export interface Names {
  readonly fees: readonly Payable[];
  readonly hedges: readonly Payable[];
  readonly facility: readonly Payable[];
  /** What each reserve lacks of its target. */
  readonly reserves: readonly Payable[];
  readonly accounts: readonly Account[];
  readonly triggers: readonly Watched[];
}

export interface Op {
  readonly step: Step;
  readonly list: ListName;
  /** Its place in its list, from 1. */
  readonly number: number;
  readonly act: (state: State, op: Op) => void;
  readonly notes: readonly Note[];
  readonly payables: readonly Payable[];
  /** Null where the step has no such condition, or the phase alone settles it. */
  readonly when: Test | null;
  readonly unless: Test | null;
  readonly source: Account | null;
  /** It has no condition left to check, no limit and no source. */
  readonly plain: boolean;
  /** This step or a later one has a source, so the list goes on even with no cash. */
  readonly drawsAhead: boolean;
  readonly next: Op | null;
}

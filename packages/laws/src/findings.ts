import type { Deal } from "@clo-ratings/deal";

/** What one check found wrong. */
export interface Breach {
  readonly message: string;
  /** The deal that was checked, where it is not the generated one as it stands. */
  readonly deal?: Deal;
  /** The deal that it was set against. */
  readonly changed?: Deal;
  /** The names of the methodology's exceptions that were confirmed as its cause. */
  readonly excusedBy?: readonly string[];
}

export interface LawFinding extends Breach {
  /** The law's number, from 1 to 6. */
  readonly law: number;
  /** With the seed, the deal's number brings the same deal back. */
  readonly number?: number;
  readonly mode?: string;
}

export interface LawReport {
  readonly seed: number;
  /** How many generated deals were rated. */
  readonly deals: number;
  /** How many times a deal was made worse and rated again. */
  readonly worsenings: number;
  /** Empty when the methodology obeys the laws. */
  readonly failures: readonly LawFinding[];
  readonly excused: readonly LawFinding[];
}

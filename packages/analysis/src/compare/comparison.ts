// What a comparison says. Everything here is plain JSON, and a notch is 1 for Aaa or AAA on every scale.
import type { Basis } from "@clo-ratings/deal";
import type { Result } from "@clo-ratings/methodology";

export interface ComparedMethodology
  extends Pick<Result, "methodology" | "name" | "status" | "reason" | "indicative" | "outOfScope"> {
  /** Its ratings enter `lowest`, `spread` and `level`. */
  readonly counted: boolean;
}

/** One methodology's test of a tranche at the level at which all are compared. */
export interface LevelTest {
  /** The level, as this methodology spells it. */
  readonly rating: string;
  /** By the methodology's own value and hurdle, which need not agree with `asked` and `survives`. */
  readonly passes: boolean;
  /** A ceiling that keeps the rating below this level, whether or not it passes. */
  readonly cappedAt?: string;
  readonly cushion: number | null;
  readonly recovery: number | null;
  /** The lifetime default rate that the level asks the tranche to survive, at that recovery. */
  readonly asked: number | null;
  readonly askedBasis: Basis | null;
  /** The share of the pool that is then lost: `asked` × (1 − `recovery`). */
  readonly lossAsked: number | null;
  /** The lifetime default rate that leaves the tranche whole, at that recovery. */
  readonly survives: number | null;
}

/** One methodology's view of one tranche. */
export interface Opinion {
  readonly methodology: string;
  /** Null, as is `notch`, when no level passes. */
  readonly rating: string | null;
  readonly notch: number | null;
  /** The rating as it is shown: `below B-` when no level passes, then * if indicative and † if out of scope. */
  readonly label: string;
  /** At its own rating. */
  readonly cushion: number | null;
  readonly meetsTarget?: boolean;
  /** Null when the methodology's scale lacks the tranche's `level`. */
  readonly atLevel: LevelTest | null;
}

export interface ComparedTranche {
  readonly name: string;
  readonly balance: number | null;
  readonly subordination: number | null;
  // As in a result.
  readonly subordinationWithoutClassX?: number | null;
  readonly repaid?: boolean;
  readonly interestOnly?: boolean;
  readonly target?: string;
  /** One for each methodology that rates it, counted or not. */
  readonly opinions: readonly Opinion[];
  /** The lowest counted rating; the first, where several tie. */
  readonly lowest: Pick<Opinion, "methodology" | "rating" | "notch" | "label">;
  /** Notches from the highest counted rating to the lowest. Null when only one is counted. */
  readonly spread: number | null;
  /** A counted methodology passes it at no level, so the spread is at least that. */
  readonly spreadIsMinimum: boolean;
  /** Where the methodologies are set against each other: its target, or else its highest counted rating. */
  readonly level: { readonly rating: string; readonly notch: number };
}

export interface Comparison {
  /** Every methodology that was tried, with the reason where it gave no rating. */
  readonly methodologies: readonly ComparedMethodology[];
  readonly tranches: readonly ComparedTranche[];
  /** Notes built on tranches, such as combination notes. */
  readonly instruments: readonly ComparedTranche[];
}

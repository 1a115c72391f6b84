import type { Fault } from "@clo-ratings/deal";
import type { Result } from "@clo-ratings/methodology";

/** One methodology's column of the page. */
export interface Column {
  readonly id: string;
  readonly name: string;
  readonly outOfScope: boolean;
  /** The latest to arrive, which while `busy` is of an earlier what-if. */
  readonly result?: Result;
  readonly pinned?: Result;
  /** The what-if differs from the base case. */
  readonly moved?: boolean;
  readonly asWritten?: Result;
  readonly faults?: readonly Fault[];
  readonly busy?: boolean;
  readonly progress?: number;
}

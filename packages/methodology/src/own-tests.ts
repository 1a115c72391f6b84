// What a methodology reports of a pool, beside its ratings.
import type { ComplianceTest } from "@clo-ratings/compliance";
import type { Pool } from "@clo-ratings/core-portfolio";
import type { Basis, Deal, Refusal, Unit, Warning } from "@clo-ratings/deal";

/** One of the two is always given. */
export interface PoolSubject {
  /** Undefined for a tape alone. After trades that cost more than there was, its principal cash is negative. */
  readonly deal?: Deal;
  /** The loans, resolved. Undefined for a deal with only a summary. */
  readonly pool?: Pool;
}

interface Sourced {
  readonly basis?: Basis;
  /** The section or exhibit, the deal's key, or why we chose it. */
  readonly source?: string;
}

export interface OwnMeasure extends Sourced {
  /** Its name in JSON. */
  readonly key: string;
  readonly name: string;
  /** Null when the pool lacks the data. */
  readonly value: number | null;
  readonly unit: Unit;
}

/**
 * The limit may move with the pool. A failing test is maintained or improved when its level is no further from its
 * limit than it was.
 */
export interface OwnTest
  extends Sourced,
    Pick<ComplianceTest, "key" | "name" | "subject" | "kind" | "unit" | "level" | "limit" | "note"> {}

export interface Findings {
  readonly measures?: readonly OwnMeasure[];
  readonly tests?: readonly OwnTest[];
  readonly warnings?: readonly Warning[];
}

/** One methodology's findings, as `clo portfolio --json` prints them. */
export interface OwnCompliance {
  readonly name: string;
  readonly status: "measured" | Refusal["status"];
  readonly reason?: string;
  /** Those of `figures` that have a value, by key. */
  readonly measures: Readonly<Record<string, number>>;
  readonly figures: readonly OwnMeasure[];
  readonly tests: readonly (ComplianceTest & Sourced)[];
  readonly warnings: readonly Warning[];
}

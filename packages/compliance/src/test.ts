import type { Unit } from "@clo-ratings/deal";

/** One of the deal's tests, at `asOf`. */
export interface ComplianceTest {
  /** The deal's key that sets the limit. It is unique, and does not change when the pool does. */
  readonly key: string;
  readonly name: string;
  /** The obligor, industry or counterparty that now sets the level. */
  readonly subject?: string;
  readonly group: "quality" | "concentration" | "coverage";
  readonly kind: "min" | "max";
  readonly unit: Unit;
  /** Null, like `cushion` and `passes`, when the deal lacks the data; `note` says what. */
  readonly level: number | null;
  readonly limit: number;
  /** How far the level is inside the limit, in the level's unit. Negative when it fails. */
  readonly cushion: number | null;
  readonly passes: boolean | null;
  readonly note?: string;
}

export interface Limit extends Omit<ComplianceTest, "level" | "limit" | "cushion" | "passes"> {
  readonly level: number | null | undefined;
  readonly limit: number | undefined;
}

/** No test where the deal sets no limit. A level exactly on its limit passes. */
export function tested({ level = null, limit, ...test }: Limit): ComplianceTest[] {
  if (limit === undefined) return [];
  if (level === null) return [{ ...test, level, limit, cushion: null, passes: null }];
  const gap = test.kind === "min" ? level - limit : limit - level;
  const cushion = Math.abs(gap) <= 1e-12 * Math.max(1, limit) ? 0 : gap;
  return [{ ...test, level, limit, cushion, passes: cushion >= 0 }];
}

// The OC test of a class that matures before some of the loans (Moody's 3.3).
import { type Periods, periodUntil } from "../periods.js";
import type { Tranche } from "../structure.js";

export interface ShortDatedTest {
  readonly name: string;
  readonly trigger: number;
  /** The period in which the class falls due, and the test ends. */
  readonly until: number;
  /** After each date before that, the share of performing par that is scheduled to be repaid in time. */
  readonly dueInTime: Float64Array;
}

export function shortDatedTests(
  rank: readonly Tranche[],
  periods: Periods,
  amortisation: Float64Array,
): ShortDatedTest[] {
  return rank.flatMap(({ name, shortDatedOc: trigger, maturity }) => {
    if (!trigger || maturity === undefined) return [];
    const until = periodUntil(periods, maturity);
    const dueInTime = new Float64Array(periods.count);
    let late = 1;
    for (let p = until; p > 0; p--) {
      late *= 1 - (amortisation[p] as number);
      dueInTime[p - 1] = 1 - late;
    }
    return { name, trigger, until, dueInTime };
  });
}

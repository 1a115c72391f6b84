// Says where the cash flows fall short of what the text asks, for the deals in which it matters.
import type { Deal } from "@clo-ratings/deal";
import { years30E360 } from "@clo-ratings/waterfall";
import type { LevelRecovery } from "../recovery/recoveries.js";
import { percent, sumOf, type Workings } from "../workings.js";
import type { Stresses } from "./runs.js";

const LEAST_LATE_SHARE = 0.01;

/** A recovery that Recovery Delay puts after the notes' maturity is counted at that date all the same. */
export function reviewLateRecoveries(
  { dates }: Deal,
  { rate, stages }: LevelRecovery,
  { timings }: Stresses,
  workings: Workings,
): void {
  workings.assume(
    "Defaulted loans",
    "Carried at the level's recovery in tests, and sold for it when the notes mature",
    "text",
    "interpreted",
    "The text is silent",
  );
  const end = years30E360(dates.asOf, dates.maturity);
  const lateShares = timings.map(({ spans }) => {
    const after = (time: number): number =>
      sumOf(spans, ({ from, to, share }) => share * Math.min(1, Math.max(0, (to - time) / (to - from))));
    return sumOf(stages, (stage) => (stage.lag > 0 ? stage.rate * after(end - stage.lag) : 0)) / rate;
  });
  const late = Math.max(...lateShares);
  if (!(late >= LEAST_LATE_SHARE)) return;
  const message = `Up to ${percent(late)} of AAA recoveries are due after the notes mature, and count as if sold in full then, which flatters the notes. Check dates.maturity.`;
  workings.warn("late-recoveries", message);
}

// Says where the cash flows fall short of what the text asks, for the deals in which it matters.
import type { Holding } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/methodology";
import { forwardRate, years30E360 } from "@clo-ratings/waterfall";
import type { Options } from "../options.js";
import type { LevelRecovery } from "../recovery/recoveries.js";
import { parOf, percent, sumOf, type Workings } from "../workings.js";
import type { Stresses } from "./runs.js";

const LEAST_LATE_SHARE = 0.01;
const LEAST_RATE_RISE = 0.005;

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

/** The stand-in multiplies the index, so it does nothing to one near zero. */
export function reviewRateStresses({ rates, dates }: Deal, tenor: number, options: Options, workings: Workings): void {
  if (options.rateStresses) return;
  const index = Math.max(...[dates.asOf, dates.maturity].map((date) => forwardRate(rates.forward, date)));
  if (index * Math.expm1(2 * rates.volatility * Math.sqrt(Math.max(1, tenor))) >= LEAST_RATE_RISE) return;
  const message =
    "The index or its volatility is so low that the stand-in stresses raise it by under half a point. Give rateStresses as shifts, such as { shift: 300bp }.";
  workings.warn("weak-rate-stresses", message);
}

export function reviewCurrencies({ currency }: Deal, performing: readonly Holding[], workings: Workings): void {
  const foreign = performing.filter(({ loan }) => (loan.currency ?? currency) !== currency && !loan.hedged);
  const says = "another currency and no hedge. The agency stresses exchange rates, and this model holds them fixed.";
  workings.warnOf("no-currency-stress", foreign, parOf(performing), says);
}

// Certainty-equivalent recoveries (section 2.2.3 and Appendix 2).
import { interpolate, type Level, recoveryGrossUp, recoveryOfNotches } from "@clo-ratings/tables-moodys";
import type { RecoveryStage } from "@clo-ratings/waterfall";
import { cite, type Tables } from "../tables.js";
import type { Analysis } from "../workings.js";

/** Shares of defaulted par, before any gross-up. */
export interface Recovery {
  readonly rate: number;
  /** The part of `rate` that arrives at once. */
  readonly immediate?: number;
}

export const bounded = (rate: number): number => Math.min(1, Math.max(0, rate));

/**
 * Appendix 2's four steps. All that is not first lien takes Table 2's column for -1 notch, and the first liens take
 * the blend of Table 1's columns that makes up the WARR at Aaa.
 */
export function recoveryOfWarr(level: Level, warr: number, firstLien: number, tables: Tables): number {
  if (firstLien === 0) return warr;
  const other = (target: Level): number =>
    (1 - firstLien) * recoveryOfNotches(target, -1, tables.otherSecuredRecoveries.data);
  const columns = tables.firstLienRecoveries.data;
  return bounded(
    other(level) + firstLien * interpolate(columns.Aaa, columns[level], (warr - other("Aaa")) / firstLien),
  );
}

/** Turns a recovery into what the engine pays, after the lag and with its gross-up. */
export function recoveryStages({
  options,
  tables,
  shock,
  workings,
}: Analysis): (recovery: Recovery) => RecoveryStage[] {
  const timing = tables.recoveryTiming;
  const lag = options.recoveryLag ?? timing.data.lag;
  const grossUp = recoveryGrossUp(lag, timing.data);
  const factor = shock.recovery ?? 1;
  const chosen = options.recoveryLag !== undefined && ({ basis: "user", source: "The option recoveryLag" } as const);
  const between = lag >= timing.data.grossUpFrom && lag < timing.data.grossUpTo && !timing.replaced;
  const compounded =
    between && ({ basis: "interpreted", source: "Section 2.2.3.2, compounded as in footnote 24" } as const);
  workings.state(
    { ...cite(timing, lag, "years"), name: "Recovery lag", ...chosen },
    { ...cite(timing, grossUp, "factor"), name: "Recovery gross-up", ...compounded },
  );
  if (factor !== 1)
    workings.state({
      name: "Factor on recoveries",
      value: factor,
      unit: "factor",
      basis: "user",
      source: "The stress",
    });
  return ({ rate, immediate = 0 }) => {
    const atOnce = bounded(immediate * factor);
    const carrying = bounded(rate * factor) - atOnce;
    const lagged = { rate: Math.min(1 - atOnce, carrying * grossUp), lag, carrying };
    return atOnce > 0 ? [{ rate: atOnce, lag: 0 }, lagged] : [lagged];
  };
}

// The default timings and rate curves over which each default scenario is run (sections 2.3.3.5 and 2.3.3.6).

import { formatValue } from "@clo-ratings/deal";
import type { GridCase } from "@clo-ratings/expected-loss";
import { type SpikeTiming, spikeTimings } from "@clo-ratings/tables-moodys";
import { years30E360 } from "@clo-ratings/waterfall";
import { cite } from "../tables.js";
import type { Analysis } from "../workings.js";
import type { Collateral } from "./collateral.js";

export interface Case extends GridCase {
  readonly spikeYear: number;
  /** Its rate curve: `-2` to `+2` standard deviations, or `simulated`. */
  readonly curve: string;
  /** Counted from 1 among the simulated paths of its spike year and curve. */
  readonly path?: number;
}

export const SIMULATED = "simulated";

const MIDDLE_VOLATILITY = 0.175;

export function timingsOf({ deal, tables, workings }: Analysis, { wal, lastRepayment }: Collateral): SpikeTiming[] {
  const table = tables.defaultTiming;
  const timings = spikeTimings(wal, years30E360(deal.dates.asOf, deal.dates.maturity), table.data, lastRepayment);
  workings.state(
    { ...cite(table, table.data.spike, "rate"), name: "Share of defaults in the spike year" },
    { ...cite(table, table.data.weights, "rate"), name: "Weights of the spike years" },
  );
  if (timings.length < table.data.weights.length) {
    const source =
      "Section 2.3.3.5 may truncate the timing. It ends with the pool's amortisation or the deal, and its weights are rescaled";
    const weights = timings.map(({ weight }) => weight);
    const value = `${timings.length}, with spikes weighted ${formatValue(weights, "rate")}`;
    workings.state({
      name: "Years of defaults",
      value: timings.length > 1 ? value : "1, with no spike",
      basis: "interpreted",
      source,
    });
  }
  if (timings[0]?.spans) {
    const source =
      "Section 2.3.2.2: no loan outlasts the pool's own schedule, so each year of the timing is shortened alike";
    workings.state({ name: "End of defaults", value: lastRepayment ?? 0, unit: "years", basis: "interpreted", source });
  }
  return timings;
}

function curveName(deviations: number): string {
  return deviations > 0 ? `+${deviations}` : String(deviations);
}

/** Every timing on every rate curve, with Appendix 10's weights. */
export function scenarioCases({ deal, tables, workings }: Analysis, timings: readonly SpikeTiming[]): Case[] {
  const curves = tables.rateScenarios;
  const { volatility } = deal.rates;
  const origin =
    volatility === MIDDLE_VOLATILITY
      ? ({ basis: "interpreted", source: "The middle of footnote 37's range; rates.volatility sets another" } as const)
      : ({ basis: "user", source: "rates.volatility" } as const);
  const weights = Object.fromEntries(
    curves.data.map(({ deviations, weight }) => [`${curveName(deviations)}σ`, weight]),
  );
  workings.state(
    { ...cite(curves, weights, "rate"), name: "Weights of the rate curves" },
    { name: "Interest rate volatility", value: volatility, unit: "rate", ...origin },
  );
  const paths = curves.data.map(({ deviations, weight }) => ({
    weight,
    curve: curveName(deviations),
    rates: { omega: deviations },
  }));
  return timings.flatMap(({ spikeYear, shares, spans, weight }) =>
    paths.map(({ curve, rates, ...path }) => ({
      spikeYear,
      curve,
      weight: weight * path.weight,
      timing: shares,
      spans,
      scenario: { rates },
    })),
  );
}

export function curveTitle(curve: string): string {
  if (curve === SIMULATED) return "Simulated rates";
  return curve === "0" ? "Forward" : `${curve}σ`;
}

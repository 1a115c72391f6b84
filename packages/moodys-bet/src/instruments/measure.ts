// What is read off a run for an instrument that has its own waterfall (section 3.6 and Appendix 14).

import { type Instrument, type InstrumentOutcome, type InstrumentStress, instrumentPayer } from "@clo-ratings/deal";
import { type LossMeasure, riskFreeDiscounts } from "@clo-ratings/expected-loss";
import type { Periods } from "@clo-ratings/waterfall";
import type { Refinancing } from "./refinancing.js";

/** Formulas 14-1 to 14-3: the promise is what was paid plus what was not, all discounted at the risk-free rate. */
function againstPromise(
  { cash, unpaid }: Pick<InstrumentOutcome, "cash" | "unpaid">,
  discounts: Float64Array,
  times: Float64Array,
): { loss: number; life: number } {
  let [promise, shortfall, timed] = [0, 0, 0];
  for (let period = 0; period < discounts.length; period++) {
    const discount = discounts[period] ?? 0;
    const promised = discount * ((cash[period] ?? 0) + (unpaid[period] ?? 0));
    promise += promised;
    timed += promised * (times[period] ?? 0);
    shortfall += discount * (unpaid[period] ?? 0);
  }
  return promise > 0 ? { loss: shortfall / promise, life: timed / promise } : { loss: 0, life: times.at(-1) ?? 0 };
}

/**
 * Two columns for each note: its loss, then its life or, for a non-standard promise, its duration. Each blends the
 * base case with the refinancing scenario.
 */
export function instrumentMeasure(
  instrument: Instrument,
  periods: Periods,
  equityHaircut: number,
  refinancing?: Refinancing,
): LossMeasure {
  const pay = instrumentPayer(instrument, periods);
  const discounts = new Float64Array(periods.count);
  const columns = 2 * instrument.notes.length;
  const scenarios: (InstrumentStress & { weight: number })[] = [
    { equityHaircut, weight: 1 - (refinancing?.probability ?? 0) },
  ];
  if (refinancing) scenarios.push({ equityHaircut, refinancedAt: refinancing.period, weight: refinancing.probability });
  return {
    columns,
    read(engine, scenario, into, at) {
      const flows = engine.flows(scenario);
      riskFreeDiscounts(flows.index, periods, discounts);
      into.fill(0, at, at + columns);
      for (const stress of scenarios) {
        for (const [note, outcome] of pay(flows, stress).entries()) {
          const { loss, life } =
            instrument.notes[note]?.promise === "standard"
              ? outcome
              : againstPromise(outcome, discounts, periods.times);
          const column = at + 2 * note;
          into[column] = (into[column] ?? 0) + stress.weight * loss;
          into[column + 1] = (into[column + 1] ?? 0) + stress.weight * life;
        }
      }
    },
  };
}

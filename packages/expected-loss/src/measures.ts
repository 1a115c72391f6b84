import { claimOf, type Engine, type Periods, type Scenario, type Structure } from "@clo-ratings/waterfall";

/** What is read off each run: one figure for each column, such as the loss of each note. */
export interface LossMeasure {
  readonly columns: number;
  /** Runs the scenario and writes its figures from `into[at]` on. */
  read(engine: Engine, scenario: Scenario, into: Float64Array, at: number): void;
}

const notesOf = ({ tranches }: Structure): Structure["tranches"] => tranches.filter((tranche) => !tranche.equity);

/** Each note's shortfall, discounted at its own coupon. */
export function lossAtCoupon(structure: Structure): LossMeasure {
  return {
    columns: notesOf(structure).length,
    read(engine, scenario, into, at) {
      const { notes } = engine.run(scenario);
      for (let note = 0; note < notes.length; note++) into[at + note] = notes[note]?.loss ?? 0;
    },
  };
}

/** Discount factors from the first period's start at the risk-free rate: the index with no floor, actual/360. */
export function riskFreeDiscounts(
  index: ArrayLike<number>,
  { count, accrual: { actual360 } }: Periods,
  into: Float64Array = new Float64Array(count),
): Float64Array {
  let discount = 1;
  for (let period = 0; period < count; period++) {
    discount /= 1 + (index[period] ?? 0) * (actual360[period] ?? 0);
    into[period] = discount;
  }
  return into;
}

/**
 * Each note's cash, discounted at the risk-free rate, against its par and any interest owed. A gain counts as no loss.
 * An interest-only class has no par, so its loss is the share of its coupons that it does not get.
 */
export function lossAtRiskFree(structure: Structure): LossMeasure {
  const notes = notesOf(structure);
  const claims = notes.map(claimOf);
  let discounts: Float64Array | undefined;
  return {
    columns: notes.length,
    read(engine, scenario, into, at) {
      const { paid, index, periodsRun, notes: outcomes } = engine.receipts(scenario);
      discounts = riskFreeDiscounts(index, engine.periods, discounts);
      for (let note = 0; note < notes.length; note++) {
        if (notes[note]?.notional !== undefined) {
          into[at + note] = outcomes[note]?.loss ?? 0;
          continue;
        }
        const balance = claims[note] as number;
        const cash = paid[note] as Float64Array;
        let value = 0;
        for (let period = 0; period < periodsRun; period++) {
          value += (cash[period] ?? 0) * (discounts[period] ?? 0);
        }
        into[at + note] = balance > 0 ? Math.max(0, 1 - value / balance) : 0;
      }
    },
  };
}

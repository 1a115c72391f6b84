import { type Batch, claimOf, type Structure } from "@clo-ratings/waterfall";
import { batchMeasure, type LossMeasure } from "./batches.js";

const notesOf = ({ tranches }: Structure): Structure["tranches"] => tranches.filter((tranche) => !tranche.equity);

/** Each note's shortfall, discounted at its own coupon. */
export function lossAtCoupon(structure: Structure): LossMeasure {
  return batchMeasure(notesOf(structure).length, ({ loss }) => loss);
}

/**
 * Each note's cash, discounted at the risk-free rate, against its par and any interest owed. A gain counts as no loss.
 * An interest-only class has no par, so its loss is the share of its coupons that it does not get.
 */
export function lossAtRiskFree(structure: Structure): LossMeasure {
  const notes = notesOf(structure);
  const figuresOf = ({ loss, presentValue }: Batch): Float64Array => {
    for (const [position, note] of notes.entries()) {
      if (note.notional !== undefined) continue;
      const claim = claimOf(note);
      for (let at = position; at < loss.length; at += notes.length)
        loss[at] = claim > 0 ? Math.max(0, 1 - (presentValue[at] as number) / claim) : 0;
    }
    return loss;
  };
  return batchMeasure(notes.length, figuresOf, { presentValue: true });
}

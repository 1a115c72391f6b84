// A static pool is modelled at one fixed-rate share and WAC, and outside section 8.2.3 at one WAS.
import type { Holding } from "@clo-ratings/core-portfolio";
import { formatValue } from "@clo-ratings/methodology";
import type { Adjustment } from "../model/collateral.js";
import { sumOf } from "../totals.js";

/** The text gives no threshold. This one is ours. */
const MATERIAL = 0.001;

function average(holdings: readonly Holding[], of: (one: Holding) => number, weight: (one: Holding) => number): number {
  return sumOf(holdings, (one) => of(one) * weight(one)) / (sumOf(holdings, weight) || 1);
}

/** Warns where the loans that pay most mature first, so that today's averages overstate the interest to come. */
export const checkYield: Adjustment = (collateral, { options, cell, workings }) => {
  const { loans, reinvesting, pools } = collateral;
  if (!loans || reinvesting || cell || options.wasHaircut !== undefined) return collateral;
  const { performing, settings } = loans;
  const pays = ({ fixed, margin = 0 }: Holding): number => margin + (fixed ? 0 : (settings.index ?? 0));
  const today = ({ par }: Holding): number => par;
  const overLife = ({ par, life = 0 }: Holding): number => par * life;
  const [{ was, fixedRate = 0 } = {}] = pools;
  const [fixed, floating] = [true, false].map((kind) => performing.filter((one) => one.fixed === kind));
  const modelled =
    fixedRate * average(fixed ?? [], pays, today) +
    (1 - fixedRate) * average(floating ?? [], pays, typeof was === "number" ? today : overLife);
  const excess = modelled - average(performing, pays, overLife);
  if (excess > MATERIAL && collateral.actual.wal) {
    const message = `The loans that pay most mature first, so the model overstates the pool's interest by about ${formatValue(excess, "rate")} a year. Allow for it with the option wasHaircut.`;
    workings.warn({ code: "yield-falls", message });
  }
  return collateral;
};

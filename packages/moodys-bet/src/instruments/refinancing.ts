// The refinancing scenario of Appendix 14.
import { formatValue, type Instrument, isReinvesting } from "@clo-ratings/deal";
import { addMonths, periodsOf } from "@clo-ratings/waterfall";
import { cite } from "../tables.js";
import { sumOf } from "../totals.js";
import type { Analysis } from "../workings.js";

export interface Refinancing {
  readonly probability: number;
  /** At whose end the notes held are repaid. */
  readonly period: number;
}

/** A refinancing hurts an instrument that counts on its tranches' coupons, and not merely on their par. */
function reliesOnCoupons({ holdings, notes }: Instrument): boolean {
  const debt = sumOf(holdings, ({ face, equity }) => (equity ? 0 : face));
  const beyondPar = holdings.some(({ equity }) => equity) || sumOf(notes, ({ balance }) => balance) > debt + 0.005;
  return debt > 0 && (beyondPar || notes.some(({ promise }) => promise === "non-standard"));
}

/** Undefined where the scenario has no weight. */
export function refinancingOf(instrument: Instrument, { deal, tables, workings }: Analysis): Refinancing | undefined {
  const { asOf, nonCallEnd, reinvestmentEnd } = deal.dates;
  const amortising = reinvestmentEnd !== undefined && !isReinvesting(deal.dates);
  if (amortising || !reliesOnCoupons(instrument)) return undefined;
  if (nonCallEnd === undefined) {
    const message = `The deal has no dates.nonCallEnd, so ${instrument.name} is rated with no refinancing scenario. Add that date if the notes can be refinanced.`;
    workings.warn({ code: "no-refinancing-scenario", message });
    return undefined;
  }
  const table = tables.refinancingProbabilities;
  const early = addMonths(nonCallEnd, 12);
  const [date, probability] =
    asOf <= early ? [early, table.data.afterNonCall] : [reinvestmentEnd, table.data.atReinvestmentEnd];
  const { dates } = periodsOf(deal);
  const period = date === undefined ? -1 : dates.findIndex((payment) => payment >= date);
  // At maturity there is nothing left to refinance.
  if (period < 0 || period === dates.length - 1) return undefined;
  workings.state(
    {
      ...cite(table, `${formatValue(probability, "rate")} on ${dates[period]}`),
      name: "Refinancing scenario",
    },
    {
      name: "Blend of the refinancing scenario",
      value: "expected losses and lives, at those probabilities",
      basis: "interpreted",
      source:
        "Appendix 14 does not say which results it combines. The notes held are repaid at par. With no equity held, the blend counts only where it is worse",
    },
  );
  return { probability, period };
}

// The WAS where it departs from the rule at inception (sections 4.2.7.4 and 8.2.3).
import { type Holding, type Pool as LoanPool, measuresOf } from "@clo-ratings/core-portfolio";
import { periodsOf } from "@clo-ratings/waterfall";
import { type Adjustment, type Collateral, mapSpreads, withPools } from "../model/collateral.js";
import { sumOf } from "../totals.js";
import { type Analysis, optionError } from "../workings.js";
import { FOUR_MONTHS, yearsOfReinvestment } from "./life.js";

/** The WAS of the floating-rate loans that have not matured by the start of each period. */
function spreadVector(floating: readonly Holding[], starts: readonly string[]): number[] {
  const income = ({ par, funded, margin = 0, loan }: Holding): number =>
    funded * margin + (par - funded) * (loan.commitment_fee ?? 0);
  const outstanding = starts.map((start, period) =>
    floating.filter(({ maturity = "9999" }) => period === 0 || maturity > start),
  );
  return outstanding
    .filter((some) => some.length > 0)
    .map((some) => sumOf(some, income) / sumOf(some, ({ par }) => par));
}

function withSpreadVector(collateral: Collateral, loans: LoanPool, { deal, workings }: Analysis): Collateral {
  const { starts } = periodsOf(deal);
  const was = spreadVector(
    loans.performing.filter(({ fixed }) => !fixed),
    starts,
  );
  const { floor = 0 } = measuresOf(loans);
  const [opening] = was;
  if (opening === undefined || collateral.actual.was === undefined) return collateral;
  workings.state(
    {
      name: "WAS",
      value: opening,
      unit: "rate",
      basis: "published",
      source: "Section 8.2.3: the loans' own, period by period as they mature",
    },
    {
      name: "Average index floor",
      value: floor,
      unit: "rate",
      basis: "interpreted",
      source: "Section 8.2.3: its excess over the index is added each period. A loan with no floor counts as zero",
    },
  );
  workings.show({
    title: "WAS by period, without floors",
    columns: [
      { name: "From", unit: "text" },
      { name: "WAS", unit: "rate" },
    ],
    rows: was.map((spread, period) => [starts[period] ?? null, spread]),
  });
  return withPools({ ...collateral, was: opening }, () => ({
    was,
    ...(floor > 0 && { floors: [{ share: 1, floor }] }),
  }));
}

export const adjustSpread: Adjustment = (collateral, analysis) => {
  const { deal, options, cell, workings } = analysis;
  const { loans } = collateral;
  const byPeriod = loans && !cell && options.mode === "monitoring" && yearsOfReinvestment(deal) < FOUR_MONTHS;
  const adjusted = byPeriod ? withSpreadVector(collateral, loans, analysis) : collateral;
  const cut = options.wasHaircut;
  if (cut === undefined) {
    if (deal.covenants.wasWithFloors && collateral.reinvesting && !byPeriod) {
      const message =
        "The WAS test counts index floors, whose benefit can erode. Moody's may then model a WAS below the covenant (section 4.2.7.4): set the option wasHaircut to do so.";
      workings.warn({ code: "was-counts-floors", message });
    }
    return adjusted;
  }
  if (cut > adjusted.was)
    throw optionError(["wasHaircut"], "is more than the modelled WAS", "Give the amount to take off, such as 20bp.");
  workings.stateOption("Taken off the WAS", "wasHaircut", cut, "rate");
  return withPools(adjusted, ({ was }) => ({ was: mapSpreads(was, (spread) => Math.max(0, spread - cut)) }));
};

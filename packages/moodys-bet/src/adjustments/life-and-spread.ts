// The WAL and WAS where they depart from the rule at inception (sections 4.2.7.4, 8.2.1 and 8.2.3).
import {
  type Holding,
  type Pool as LoanPool,
  longDated,
  measuresOf,
  principalSchedule,
  totalPar,
} from "@clo-ratings/core-portfolio";
import { type Deal, formatValue } from "@clo-ratings/methodology";
import { type Loans, periodsOf, repaymentShares, years30E360 } from "@clo-ratings/waterfall";
import { type Adjustment, type Collateral, mapSpreads, withPools } from "../model/collateral.js";
import { sumOf } from "../totals.js";
import { type Analysis, lacking, optionError } from "../workings.js";

const FOUR_MONTHS = 1 / 3;

/** The warning that the covenant holds the modelled WAL below the pool's. */
const WAL_CAPPED = "wal-over-covenant";

function yearsOfReinvestment({ dates }: Deal): number {
  return Math.max(0, years30E360(dates.asOf, dates.reinvestmentEnd ?? dates.asOf));
}

/** An even profile around a WAL, in place of any schedule. */
function evenAround(collateral: Collateral, wal: number, { deal }: Analysis): Collateral {
  const { loans } = collateral;
  const longDatedShare = loans && totalPar(longDated(loans, deal.dates.maturity)) / totalPar(loans.performing);
  return withPools({ ...collateral, wal }, () => ({ wal, schedule: undefined, longDatedShare }));
}

/** Footnotes 76 and 77: what falls due while the deal still reinvests is repaid later, which lengthens the WAL. */
function currentProfile(collateral: Collateral, wal: number, { deal }: Analysis): Collateral {
  const schedule = collateral.loans && principalSchedule(collateral.loans);
  const profile: Loans = { par: 1, was: 0, wal, ...(schedule?.length && { schedule }) };
  const periods = periodsOf(deal);
  const life = (reinvesting: number): number =>
    repaymentShares(profile, { ...periods, reinvesting }).reduce(
      (sum, share, period) => sum + share * (periods.times[period] ?? 0),
      0,
    );
  return withPools({ ...collateral, wal: wal + life(periods.reinvesting) - life(0) }, () => ({
    wal,
    schedule: profile.schedule,
  }));
}

export const adjustLife: Adjustment = (collateral, analysis) => {
  const { deal, options, downgrade, workings } = analysis;
  if (options.wal !== undefined) {
    workings.stateOption("WAL", "wal", options.wal, "years");
    workings.withdraw(WAL_CAPPED);
    return evenAround(collateral, options.wal, analysis);
  }
  const ending = yearsOfReinvestment(deal) < (downgrade ? 1 : FOUR_MONTHS);
  if (options.mode !== "monitoring" || !collateral.reinvesting || !(ending || downgrade)) return collateral;
  const { wal } = collateral.actual;
  if (wal === undefined)
    throw lacking("Monitoring needs the pool's own WAL (portfolio.summary.wal), or the option wal.");
  const adjusted = ending
    ? currentProfile(collateral, wal, analysis)
    : evenAround(collateral, Math.min(wal + 1, deal.covenants.maxWal ?? wal + 1), analysis);
  if (ending) workings.withdraw(WAL_CAPPED);
  const rule = ending
    ? `the pool's own profile, with under ${downgrade ? "a year" : "four months"} of reinvestment left`
    : "the shorter of the covenant and the pool's WAL plus a year, since a downgrade is expected";
  workings.state({
    name: "WAL",
    value: adjusted.wal,
    unit: "years",
    basis: "published",
    source: `Section 8.2.1: ${rule}`,
  });
  return adjusted;
};

/** Section 2.3.3.4 repays no loan while the deal reinvests, yet the default probability covers only the WAL. */
export const checkLife: Adjustment = (collateral, { deal, workings }) => {
  const years = yearsOfReinvestment(deal);
  if (collateral.wal < years) {
    const message = `The modelled WAL of ${formatValue(collateral.wal, "years")} years ends before reinvestment does, in ${formatValue(years, "years")}, so defaults are counted for less time than the loans are held. Check covenants.maxWal, or set the option wal (footnote 29).`;
    workings.warn({ code: "wal-within-reinvestment", message });
  }
  return collateral;
};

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

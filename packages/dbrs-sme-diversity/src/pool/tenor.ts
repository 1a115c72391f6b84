// The pool's risk horizon (Asset Tenor, and Permitted Variations).
import { type Deal, formatValue, isReinvesting } from "@clo-ratings/deal";
import { years30E360 } from "@clo-ratings/waterfall";
import type { Options } from "../options.js";
import { sumOf, type Workings } from "../workings.js";
import { eachRepayment, lifeOf, type Schedule, stretched } from "./schedule.js";

export interface Tenor {
  /** The pool's life as it stands. */
  readonly wal: number;
  readonly tenor: number;
  /** The years for which the cash flows revolve. The rest of the tenor is the life of the pool after them. */
  readonly revolving: number;
}

type Loans = readonly { readonly share: number; readonly schedule: Schedule }[];

/** Nothing is repaid while the pool revolves. Each schedule then starts, stretched to fill the tenor. */
export function modelledSchedule(schedule: Schedule, { wal, tenor, revolving }: Tenor): Schedule {
  return stretched(schedule, (tenor - revolving) / wal, revolving);
}

/** A roll-forward that would add this many years to a revolving pool's life is worth a warning. */
const TELLING_ROLL = 0.5;

/** The longest WAL that the loans still outstanding have at any month's end within `years`. */
function rolledWal(loans: Loans, years: number): number {
  const months = Math.ceil(years * 12 - 1e-9);
  const due = Array.from({ length: months + 1 }, () => ({ share: 0, weighted: 0 }));
  for (const { share, schedule } of loans) {
    eachRepayment(schedule, (time, part) => {
      const month = due[Math.min(months, Math.max(0, Math.ceil(time * 12 - 1e-9) - 1))] as (typeof due)[number];
      month.share += share * part;
      month.weighted += share * part * time;
    });
  }
  let [owed, weighted, longest] = [0, 0, 0];
  for (const [month, later] of [...due.entries()].reverse()) {
    owed += later.share;
    weighted += later.weighted;
    if (owed > 0) longest = Math.max(longest, weighted / owed - month / 12);
  }
  return longest;
}

/** Asset Tenor's roll-forward analysis: short loans can hide how long the rest of the pool lives. */
function rolledForward(loans: Loans, wal: number, deal: Deal, { rollForward }: Options, workings: Workings): number {
  const revolves = isReinvesting(deal.dates);
  if (rollForward === undefined && !revolves) return wal;
  const rolled = rolledWal(loans, rollForward ?? 1);
  const modelled = Math.max(wal, (revolves && deal.covenants.maxWal) || 0);
  if (rollForward === undefined) {
    const message = `Once its short loans have matured, within a year, the pool's WAL is ${formatValue(rolled, "years")} years and not the ${formatValue(modelled, "years")} that is modelled. Asset Tenor may use that: set rollForward to 1.`;
    if (rolled > modelled + TELLING_ROLL) workings.warn("short-loans-hide-life", message);
    return wal;
  }
  if (rolled < modelled + 1e-9) {
    workings.warnUnused("rollForward", "the pool's life does not lengthen as its short loans mature");
    return wal;
  }
  const source = `Asset Tenor: the longest WAL that the remaining loans have within the ${formatValue(rollForward, "years")} years of rollForward`;
  workings.assume("WAL rolled forward", rolled, "years", "interpreted", source);
  return rolled;
}

/** The least life left at the end of a corporate deal's reinvestment, in years. */
const LEAST_LIFE = 0.5;

function revolvingTenor(deal: Deal, wal: number, workings: Workings): Omit<Tenor, "wal"> & { how: string } {
  const { dates, covenants, sme } = deal;
  if (!isReinvesting(dates)) return { tenor: wal, revolving: 0, how: "the pool's WAL" };
  const revolving = years30E360(dates.asOf, dates.reinvestmentEnd as string);
  const life = Math.max(wal, covenants.maxWal ?? 0);
  const named = life === covenants.maxWal ? "the WAL covenant" : "the pool's WAL";
  if (covenants.maxWal === undefined) {
    workings.warn(
      "no-wal-covenant",
      "The pool revolves with no WAL covenant, so its own WAL is used. Add covenants.maxWal.",
    );
  }
  if (sme?.revolving?.defaultTrigger) {
    return { tenor: life, revolving: 0, how: `${named}, with the default trigger taken as breached` };
  }
  if (deal.assetClass === "corporate" && covenants.maxWal !== undefined) {
    const how = `${named}, which in a corporate deal steps down and so includes the reinvestment period`;
    return { tenor: Math.max(life, revolving + LEAST_LIFE), revolving, how };
  }
  return {
    tenor: revolving + life,
    revolving,
    how: `${formatValue(revolving, "years")} years of revolving plus ${named}`,
  };
}

/** `loans` have shares of par that add up to 1. */
export function tenorOf(loans: Loans, deal: Deal, options: Options, workings: Workings): Tenor {
  const lives = loans.map(({ share, schedule }) => ({ weighted: share * lifeOf(schedule), end: schedule.maturity }));
  const wal = sumOf(lives, ({ weighted }) => weighted);
  const life = rolledForward(loans, wal, deal, options, workings);
  const { tenor: base, revolving, how } = revolvingTenor(deal, life, workings);
  const variation = deal.sme?.permittedVariations?.maturity;
  // A later maturity spreads all of a loan's payments, so an amortising loan's life grows by less than its term.
  const response = sumOf(lives, ({ weighted, end }) => (end > 0 ? weighted / end : 0));
  const extension = variation ? variation.share * variation.years * response : 0;
  const tenor = base + extension;

  workings.assume(
    "WAL",
    wal,
    "years",
    "user",
    deal.portfolio.summary ? workings.origin : "The performing loans' schedules, on 30E/360",
  );
  if (variation)
    workings.assume(
      "Life added by extensions",
      extension,
      "years",
      "interpreted",
      "All of sme.permittedVariations.maturity, at once",
    );
  // The text's tenor for a revolving pool is the covenant's, so using the pool's own life in its place is our reading.
  const byTheText = !isReinvesting(deal.dates) || (deal.covenants.maxWal ?? 0) >= wal;
  const plain = deal.assetClass === "sme" && byTheText && !variation && life === wal;
  workings.assume(
    "Tenor",
    tenor,
    "years",
    plain ? "published" : "interpreted",
    `Asset Tenor: ${how}${life > wal ? ", rolled forward" : ""}${variation ? ", plus extensions" : ""}`,
  );
  if (Math.abs(tenor - revolving - wal) > 1e-9 && wal > 0) {
    const why =
      "After any revolving period, schedules are stretched to the tenor, which alone would only loosen the percentile";
    workings.assume("Stretch of every schedule", (tenor - revolving) / wal, "factor", "interpreted", why);
  }
  if (tenor > 10) {
    workings.warn(
      "beyond-idealised-table",
      "The tenor is over ten years, so Table 2 is extended at its last year's slope.",
    );
  }
  return { wal, tenor, revolving };
}

// The pool's risk horizon (Asset Tenor, and Permitted Variations).
import { type Deal, formatValue, isReinvesting } from "@clo-ratings/methodology";
import { years30E360 } from "@clo-ratings/waterfall";
import { sumOf, type Workings } from "../workings.js";
import { lifeOf, type Schedule } from "./schedule.js";

export interface Tenor {
  /** The pool's life as it stands. */
  readonly wal: number;
  readonly tenor: number;
  /** The years for which the cash flows revolve. The rest of the tenor is the life of the pool after them. */
  readonly revolving: number;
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
export function tenorOf(
  loans: readonly { readonly share: number; readonly schedule: Schedule }[],
  deal: Deal,
  workings: Workings,
): Tenor {
  const lives = loans.map(({ share, schedule }) => ({ weighted: share * lifeOf(schedule), end: schedule.maturity }));
  const wal = sumOf(lives, ({ weighted }) => weighted);
  const { tenor: base, revolving, how } = revolvingTenor(deal, wal, workings);
  const variation = deal.sme?.permittedVariations?.maturity;
  // A later maturity spreads all of a loan's payments, so an amortising loan's life grows by less than its term.
  const response = sumOf(lives, ({ weighted, end }) => (end > 0 ? weighted / end : 0));
  const extension = variation ? variation.share * variation.years * response : 0;
  const tenor = base + extension;

  workings.assume("WAL", wal, "years", "user", "The performing loans' schedules, on 30E/360");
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
  const plain = deal.assetClass === "sme" && byTheText && !variation;
  workings.assume(
    "Tenor",
    tenor,
    "years",
    plain ? "published" : "interpreted",
    `Asset Tenor: ${how}${variation ? ", plus extensions" : ""}`,
  );
  if (tenor > wal && wal > 0) {
    const why = "Schedules are stretched to the tenor, which alone would only loosen the percentile";
    workings.assume("Stretch of every schedule", tenor / wal, "factor", "interpreted", why);
  }
  if (tenor > 10) {
    workings.warn(
      "beyond-idealised-table",
      "The tenor is over ten years, so Table 2 is extended at its last year's slope.",
    );
  }
  return { wal, tenor, revolving };
}

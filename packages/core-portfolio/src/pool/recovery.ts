// A loan's instrument rating and recovery rate: Moody's Appendices 2 and 12.
import { type Rating, recoveryOfAaaRate, recoveryOfNotches } from "@clo-ratings/tables-moodys";
import type { Lien, Loan } from "../loan.js";
import { NOTCH, notchOf, ratingAt } from "../ratings.js";
import type { ObligorRatings, Rated } from "./obligors.js";
import { memoised, parWeighted } from "./total.js";
import type { Credit, Holding, Pool, PoolTables, Recovery, RecoveryTable } from "./types.js";

/** Section 4.1.3. */
const DIP_RECOVERY = 0.5;

const moved = (rated: Rated | undefined, down: number): number | undefined =>
  rated && Math.min(Math.max(rated.notch + down, 1), NOTCH.C);

/** Undefined when Moody's has none of the ratings that Appendix 12 looks for. */
export function instrumentNotchOf(loan: Loan, lien: Lien, ratings: ObligorRatings): number | undefined {
  const { cfr, unsecured, subordinated } = ratings;
  const own = notchOf(loan.facility_rating);
  if (lien === "first lien") return own ?? moved(cfr, -1) ?? moved(unsecured, -2);
  return own ?? moved(unsecured, 0) ?? moved(cfr, 1) ?? moved(subordinated, -1);
}

/** Footnotes 83 and 84. */
function tableOf(loan: Loan, lien: Lien, hasCfr: boolean): RecoveryTable {
  if (lien === "first lien") return "firstLienRecoveries";
  const secured = lien === "second lien" || lien === "other secured";
  const second = lien === "first lien last out" || (secured && hasCfr && loan.facility_rating !== undefined);
  return second ? "otherSecuredRecoveries" : "unsecuredRecoveries";
}

function notchesOf({ source, notch }: Credit, lien: Lien, instrument: number | undefined): number {
  // To Appendix 12 such an obligor is Caa3, and so is its unrated debt. Rated debt earns nothing for the gap to that.
  const mapped = source === "grade" || source === "other agency" || source === "pd" || source === "unrated";
  if (mapped) return Math.min(0, notch - (instrument ?? notch));
  if (instrument !== undefined || source !== "trustee") return notch - (instrument ?? NOTCH.Caa3);
  // A trustee's rating may not be a CFR, so it takes Appendix 12's notch down from one, but not its notch up.
  return lien === "first lien" ? 0 : -1;
}

export function recoveryOf(
  { loan, lien, credit }: Pick<Holding, "loan" | "lien" | "credit">,
  ratings: ObligorRatings,
  instrument: number | undefined,
  tables: PoolTables,
): Recovery {
  const structured = loan.asset_type === "structured finance";
  const table = tableOf(loan, lien, ratings.cfr !== undefined || credit.source === "trustee");
  const notches = notchesOf(credit, lien, instrument);
  const fixed = (source: Recovery["source"], rate: number): Recovery => {
    return { table: structured ? undefined : table, notches, rate, source };
  };
  if (loan.recovery !== undefined) return fixed("tape", loan.recovery);
  if (credit.source === "dip") return fixed("dip", DIP_RECOVERY);
  if (credit.source === "riskcalc") {
    return fixed("riskcalc", tables.riskCalcTerms[lien === "first lien" ? "firstLienRecovery" : "otherRecovery"]);
  }
  return fixed("table", recoveryOfNotches("Aaa", notches, tables[table]));
}

/** A loan's recovery for a tranche whose target has this notch, before any gross-up for the lag. */
export function recoveryAt({ table, notches, rate, source }: Recovery, notch: number, tables: PoolTables): number {
  if (!table) return rate;
  const target = ratingAt(notch) as Rating;
  if (source === "table") return recoveryOfNotches(target, notches, tables[table]);
  return recoveryOfAaaRate(target, rate, tables[table]);
}

/** The par-weighted recovery of the performing loans, for a tranche whose target has this notch. */
export function poolRecoveryAt({ performing, settings }: Pool, notch: number): number {
  const at = memoised((recovery: Recovery) => recoveryAt(recovery, notch, settings.tables));
  return parWeighted(performing, ({ recovery }) => at(recovery)) ?? 0;
}

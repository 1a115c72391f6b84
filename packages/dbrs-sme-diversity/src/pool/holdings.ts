// Which loans perform, by this text's rules rather than the indenture's.
import type { Holding, Pool } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { delinquency } from "@clo-ratings/tables-dbrs";
import type { Options } from "../options.js";
import { parOf, sumOf, type Workings } from "../workings.js";
import { foldName } from "./history.js";

export interface Holdings {
  readonly performing: readonly Holding[];
  readonly defaulted: readonly Holding[];
}

/** The pool's warnings that do not concern Moody's measures alone. */
const SHARED_WARNINGS: readonly string[] = ["no-obligor", "no-spread", "no-maturity", "past-maturity"];

/** An SME's credit line is the originator's to fund, unless the deal has a revolving note or a reserve for it. */
function fundsCommitments({ assetClass, tranches, portfolio }: Deal): boolean {
  return assetClass !== "sme" || Boolean(portfolio.unfundedReserve) || tranches.some(({ revolving }) => revolving);
}

function drawnParts(holdings: readonly Holding[], workings: Workings): readonly Holding[] {
  const undrawn = parOf(holdings) - sumOf(holdings, ({ funded }) => funded);
  if (!(undrawn > 0)) return holdings;
  const source = "No tranche is revolving, so the deal owns only what is drawn";
  workings.assume("Unfunded amounts left out", undrawn, "amount", "interpreted", source);
  const drawn = (holding: Holding): Holding =>
    holding.loan.unfunded ? { ...holding, par: holding.funded, loan: { ...holding.loan, unfunded: 0 } } : holding;
  return holdings.map(drawn).filter(({ par }) => par > 0);
}

export function holdingsOf(pool: Pool, deal: Deal, options: Options, workings: Workings): Holdings {
  const all = [...pool.performing, ...pool.defaulted];
  const limit = options.defaultedAfter ?? delinquency.data.defaultedAfter;
  if (all.some(({ loan }) => loan.days_past_due)) {
    const ours = { name: "Days past due that mean default", value: limit, source: delinquency.source };
    workings.choose("defaultedAfter", options.defaultedAfter, { ...ours, basis: "published" });
  } else {
    const given = (["delinquentPd", "delinquentAfter", "defaultedAfter"] as const).filter(
      (key) => options[key] !== undefined,
    );
    for (const key of given) workings.warnUnused(key, "no loan has days_past_due");
  }
  const otherwise = pool.defaulted.filter(({ reason, loan }) => !reason.endsWith("past due") || loan.default_date);
  const late = all.filter(({ loan }) => (loan.days_past_due ?? 0) > limit);
  const own = new Set<Holding>([...otherwise, ...late]);
  const obligors = new Set([...own].map(({ obligor }) => obligor));
  const defaulted = all.filter(({ obligor }) => obligors.has(obligor));

  workings.warnings.push(...pool.warnings.filter(({ code }) => SHARED_WARNINGS.includes(code)));
  const unflagged = [...own].filter(({ loan }) => !loan.defaulted && !loan.default_date);
  const cause = `no default flag, but over ${limit} days past due or rated as in default, so counted as defaulted.`;
  workings.warnOf("unflagged-default", unflagged, parOf(all), cause);
  const dragged = defaulted.filter((holding) => !own.has(holding));
  const says = "owed by an obligor that has defaulted on another loan, so counted as defaulted too.";
  workings.warnOf("cross-default", dragged, parOf(all), says);
  if (dragged.length > 0) {
    const source = "Delinquent Loans speaks of loans; here an obligor's loans default together";
    workings.assume("Par defaulted with the same obligor's", parOf(dragged), "amount", "interpreted", source);
  }
  const performing = all.filter(({ obligor }) => !obligors.has(obligor));
  return {
    performing: fundsCommitments(deal) ? performing : drawnParts(performing, workings),
    // Nobody lends more to an obligor in default.
    defaulted: defaulted.map((holding) => ({ ...holding, par: holding.funded })).filter(({ par }) => par > 0),
  };
}

/** The company that owes a loan, where its `obligor` may be a whole group. */
export function borrowerOf({ loan, obligor }: Holding): string {
  return loan.obligor ? foldName(loan.obligor) : obligor;
}

/** The value in the deal's currency of one unit of a loan's own. */
export function exchangeRateOf({ par, funded, loan }: Holding): number {
  return loan.par > 0 ? funded / loan.par : par / (loan.unfunded ?? 1);
}

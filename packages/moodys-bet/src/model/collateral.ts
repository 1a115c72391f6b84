// The pool as Moody's models it, before any level's stress.
import type { Pool as LoanPool } from "@clo-ratings/core-portfolio";
import { type Deal, isReinvesting, type ModelledPool, modelledPool } from "@clo-ratings/deal";
import type { Level } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import { withGradesDowngraded } from "../adjustments/grade-downgrade.js";
import { lifeRule } from "../adjustments/life.js";
import { citeWhole } from "../tables.js";
import { sumOf } from "../totals.js";
import { type Analysis, Refused } from "../workings.js";
import { loansOf, recoveryOfLoans } from "./loans.js";
import { type Recovery, recoveryOfWarr } from "./recoveries.js";

export interface Collateral {
  /** Performing par and principal cash, before any haircut. */
  readonly par: number;
  readonly warf: number;
  readonly diversity: number;
  readonly wal: number;
  /** Years to the last repayment, where the loans' own schedule is modelled. */
  readonly lastRepayment?: number;
  readonly was: number;
  readonly firstLien: number;
  readonly reinvesting: boolean;
  /** The pool's own figures, before covenants. */
  readonly actual: ModelledPool["actual"];
  readonly loans?: LoanPool;
  /** The ways in which the pool is run, such as with and without fixed-rate loans. The worst result counts. */
  readonly pools: readonly Pool[];
  /** The WARF that would be modelled under another covenant. */
  readonly warfUnder: (covenant: number) => number;
  /** The WARF that binds before other agencies' basket is filled, and the share of par that fills it. */
  readonly basket?: { readonly warf: number; readonly share: number; readonly source: string };
  readonly recoveryAt: (level: Level) => Recovery;
}

/** One of the text's rules. It returns the collateral unchanged where the rule does not apply. */
export type Adjustment = (collateral: Collateral, analysis: Analysis) => Collateral;

export function withPools(collateral: Collateral, change: (pool: Pool) => Partial<Pool>): Collateral {
  return { ...collateral, pools: collateral.pools.map((pool) => ({ ...pool, ...change(pool) })) };
}

/** What a par haircut leaves. Cash that is about to be reinvested buys a pool with the same risks, so it is cut too. */
export function cutBy(haircut: number, { par, principalCash }: Pool, reinvesting: boolean): Partial<Pool> {
  const kept = 1 - haircut;
  return { par: par * kept, ...(reinvesting && principalCash && { principalCash: principalCash * kept }) };
}

export function mapSpreads(was: Pool["was"], change: (spread: number) => number): Pool["was"] {
  return typeof was === "number" ? change(was) : was.map(change);
}

/** Covenants stand in for figures that a matrix cell replaces, so that the deal need not give them. */
function supplied({ deal, cell }: Analysis, addedWarf: number): Deal {
  const { maxWarf } = deal.covenants;
  const covenants = {
    ...deal.covenants,
    // As in any stress, the covenant moves with the pool, so that its cushion cannot absorb the change.
    ...(maxWarf !== undefined && { maxWarf: maxWarf + addedWarf }),
    ...(cell && { maxWarf: 1, minWas: cell.was, minDiversity: cell.diversity }),
  };
  return { ...deal, covenants };
}

/** Sections 2.1 and 8.2: a static deal's own loans, or else a reinvesting deal's covenants. */
export function collateralOf(analysis: Analysis): Collateral {
  const { deal, options, shock, tables, workings, cell } = analysis;
  const { loans, added } = withGradesDowngraded(loansOf(analysis), analysis);
  // A static pool's recovery is that of its loans, if they say enough to tell it. Any other's needs the first-lien share.
  const ownLoans =
    !isReinvesting(deal.dates) && loans?.performing.some(({ loan }) => loan.lien || loan.recovery !== undefined)
      ? loans
      : undefined;
  const pool = modelledPool(
    supplied(analysis, added),
    ["warf", "diversity", "warr", ...(ownLoans ? [] : (["firstLien"] as const))],
    {
      shock,
      loans,
      wal: lifeRule(analysis),
      tables: { liquidationValues: tables.liquidationValues.data },
      defaultedPar: sumOf(options.defaultedHoldings ?? [], ({ par }) => par),
    },
  );
  if ("status" in pool) throw new Refused(pool);
  workings.state(...pool.assumptions);
  // The unhedged basket is modelled here, and section 8.2 credits a rated deal with its buffer of par.
  const answered = ["unhedged-basket", options.mode === "monitoring" && "par-above-target"];
  workings.warn(...pool.warnings.filter(({ code }) => !answered.includes(code)));
  const { warf, diversity, wal, was, warr, reinvesting, actual, lastRepayment } = { ...pool, ...cell };
  const firstLien = ownLoans ? (actual.firstLien ?? 0) : pool.firstLien;
  if (!ownLoans) workings.state(citeWhole(tables.firstLienRecoveries), citeWhole(tables.otherSecuredRecoveries));
  return {
    ...{ warf, diversity, wal, was, firstLien, reinvesting, actual, loans, lastRepayment },
    par: pool.par + (pool.pools[0].principalCash ?? 0),
    pools: cell ? pool.pools.map((one) => ({ ...one, was })) : pool.pools,
    warfUnder: (covenant) => covenant,
    recoveryAt: ownLoans
      ? recoveryOfLoans(ownLoans, analysis)
      : (level) => ({ rate: recoveryOfWarr(level, warr, firstLien, tables) }),
  };
}

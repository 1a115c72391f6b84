// The pool as Moody's models it, before any level's stress.
import { modelledPool } from "@clo-ratings/methodology";
import type { Level } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import { citeWhole } from "../tables.js";
import { type Analysis, Refused } from "../workings.js";
import { type Recovery, recoveryOfWarr } from "./recoveries.js";

export interface Collateral {
  readonly warf: number;
  readonly diversity: number;
  readonly wal: number;
  readonly was: number;
  /** The ways in which the pool is run, such as with and without fixed-rate loans. The worst result counts. */
  readonly pools: readonly Pool[];
  readonly recoveryAt: (level: Level) => Recovery;
}

export function collateralOf({ deal, shock, tables, workings, cell }: Analysis): Collateral {
  const covenants = { ...deal.covenants, ...(cell && { maxWarf: 1, minWas: cell.was, minDiversity: cell.diversity }) };
  const pool = modelledPool({ ...deal, covenants }, ["warf", "diversity", "warr", "firstLien"], { shock });
  if ("status" in pool) throw new Refused(pool);
  workings.state(...pool.assumptions, citeWhole(tables.firstLienRecoveries), citeWhole(tables.otherSecuredRecoveries));
  workings.warn(...pool.warnings);
  const { warf, diversity, wal, was, warr, firstLien } = { ...pool, ...cell };
  const pools = pool.pools.map((one) => ({ ...one, was }));
  return {
    warf,
    diversity,
    wal,
    was,
    pools,
    recoveryAt: (level) => ({ rate: recoveryOfWarr(level, warr, firstLien, tables) }),
  };
}

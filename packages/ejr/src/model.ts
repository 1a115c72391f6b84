// A deal and its options, resolved once into what is run at each level.

import {
  type Assumption,
  atExpenseCap,
  type Deal,
  type ModelledPool,
  modelledPool,
  poolOfDeal,
  type Refusal,
  type Shock,
  type Warning,
} from "@clo-ratings/deal";
import { binomialOutcomes, type GridCase, type Outcome } from "@clo-ratings/expected-loss";
import { type CumulativeRates, LEVELS as PEERS, spikeTimings } from "@clo-ratings/tables-moodys";
import { type Pool, years30E360 } from "@clo-ratings/waterfall";
import { loanAssumptions, methodAssumptions } from "./assumptions.js";
import { withLongDatedBasket } from "./long-dated.js";
import type { Options } from "./options.js";
import { type Blend, blendOf, goesByRecovery, poolBlend, recoveryOf } from "./seniority.js";
import { type BySeniority, type Row, tablesOf } from "./tables.js";
import { orderWarnings, poolWarnings } from "./warnings.js";
import { defaultProbability, warsOf } from "./wars.js";

/** What one level assumes. */
export interface Rung extends Row {
  /** The pool's default probability, stressed. */
  readonly probability: number;
  /** The pool's recovery rate before the gross-up, and the rate that is received. */
  readonly carrying: number;
  readonly received: number;
  /** One for each fixed-rate share, lowest first; the same with any long-dated basket full; and all again with no OC haircut. The worst loss counts. */
  readonly pools: readonly Pool[];
  /** One for each year of the default spike. */
  readonly cases: readonly GridCase[];
}

export interface Model {
  readonly deal: Deal;
  readonly loans: ModelledPool["loans"];
  /** Undefined where the option wars leaves the deal with no need of one. */
  readonly warf: number | undefined;
  readonly wars: number;
  readonly diversity: number;
  readonly wal: number;
  readonly rungs: readonly Rung[];
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

/** Section III: 0 to N of N independent assets default. */
export const outcomesAt = ({ diversity }: Model, { probability }: Rung): Outcome[] =>
  binomialOutcomes(diversity, probability);

/** Loans already in default bring the lower of their price and this level's recovery rate. */
function poolsAt(
  deal: Deal,
  pool: ModelledPool,
  rateOf: (blend: Blend) => number,
  atAaa: BySeniority,
  lag: number,
): readonly Pool[] {
  const { pools, loans } = pool;
  // A summary gives no lien, so its own recovery rate is a further ceiling.
  const values =
    deal.portfolio.summary?.defaulted?.map(
      ({ par, price = 1, recovery }) => par * Math.min(price, recovery, rateOf(poolBlend(pool, atAaa))),
    ) ??
    loans?.defaulted.map((holding) => holding.par * Math.min(holding.loan.price ?? 1, rateOf(blendOf(holding, atAaa))));
  if (!values?.length) return pools;
  const recovery = values.reduce((sum, value) => sum + value, 0);
  return pools.map((one) => ({ ...one, defaulted: [{ carrying: recovery, recovery, lag }] }));
}

function poolOf(deal: Deal, options: Options, rows: readonly Row[], shock: Shock): ModelledPool<"diversity"> | Refusal {
  const { tables, wars } = options;
  const { industryDiversity, liquidationValues } = tables;
  // A loan with only a PD is placed on the default table in use, so that it keeps that PD.
  const idealisedDefaultRates = Object.fromEntries(
    rows.map((row, at) => [PEERS[at], row.defaultRates]),
  ) as CumulativeRates;
  const own = { industryDiversity, liquidationValues, idealisedDefaultRates };
  const loans = poolOfDeal(deal, { unrated: "other-agencies", plainRatings: true, tables: own });
  const placed = loans?.performing.some((holding) => holding.loan.lien || goesByRecovery(holding));
  const needs = [
    ...(wars === undefined ? ["warf" as const] : []),
    "diversity" as const,
    ...(placed ? [] : ["firstLien" as const]),
  ];
  const pool = modelledPool(deal, needs, { shock, loans, wal: "covenant", tables: { liquidationValues } });
  if ("status" in pool) return pool;
  const filled = withLongDatedBasket(pool, deal, options);
  if (pool.haircuts.length === 1) return filled;
  return { ...filled, pools: [...filled.pools, ...filled.pools.map((one) => ({ ...one, haircut: 0 }))] };
}

export function modelOf(deal: Deal, options: Options, shock: Shock = {}): Model | Refusal {
  const { rows, lag, timing, assumptions } = tablesOf(options);
  const pool = poolOf(deal, options, rows, shock);
  if ("status" in pool) return pool;
  const wars = warsOf(deal, pool, rows, options, shock);
  const probability = defaultProbability(wars.value, pool.wal, rows);
  const atAaa = (rows[0] as Row).recoveries;
  const blend = poolBlend(pool, atAaa);
  const timings = spikeTimings(pool.wal, years30E360(deal.dates.asOf, deal.dates.maturity), timing, pool.lastRepayment);
  const expenses = atExpenseCap(deal);

  const rungs = rows.map((row): Rung => {
    const rateOf = (some: Blend): number => Math.min(1, recoveryOf(some, row.recoveries) * (shock.recovery ?? 1));
    const carrying = rateOf(blend);
    const received = Math.min(1, carrying * row.grossUp);
    const scenario = { recoveries: [{ rate: received, lag, carrying }] };
    return {
      ...row,
      probability: Math.min(1, probability * row.stress),
      carrying,
      received,
      pools: poolsAt(deal, pool, rateOf, atAaa, lag),
      cases: timings.map(({ weight, shares, spans }) => ({ weight, timing: shares, spans, scenario })),
    };
  });
  const warr = (rungs[0] as Rung).carrying;
  return {
    deal: expenses.structure,
    loans: pool.loans,
    warf: (pool as { warf?: number }).warf ?? pool.actual.warf,
    wars: wars.value,
    diversity: pool.diversity,
    wal: pool.wal,
    rungs,
    assumptions: [
      ...pool.assumptions,
      ...expenses.assumptions,
      ...wars.assumptions,
      ...assumptions,
      ...loanAssumptions(pool, options),
      ...methodAssumptions({ probability, blend, warr, years: timings[0]?.spans?.at(-1)?.to ?? timings.length, shock }),
    ],
    warnings: [...poolWarnings(pool, options), ...wars.warnings, ...orderWarnings(rows)],
  };
}

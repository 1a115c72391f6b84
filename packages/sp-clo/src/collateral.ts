// The pools that the cash flows run on: the shared modelled pool, with S&P's values for problem loans.
import { longDated, parWeighted, totalPar } from "@clo-ratings/core-portfolio";
import { type Assumption, type Deal, isReinvesting, modelledPool, type Refusal } from "@clo-ratings/deal";
import type { ByCategory, Category } from "@clo-ratings/tables-sp";
import { type Pool, years30E360 } from "@clo-ratings/waterfall";
import type { Quality } from "./benchmarks.js";
import type { Notes } from "./loans/found.js";
import { byCategory } from "./scale.js";
import { unconfirmed } from "./tables.js";

/** One pool that the manager may hold. The worst counts. */
export interface Holding {
  /** Its value on each axis of `clo cashflows` that has more than one. */
  readonly choice: Readonly<Record<string, string>>;
  readonly pools: ByCategory<Pool>;
}

export interface Collateral extends Notes {
  readonly wal: number;
  /** Years to the last repayment, or to the notes' maturity. Nothing can default later. */
  readonly horizon: number;
  readonly holdings: readonly [Holding, ...Holding[]];
}

/** Loans that do not perform, each at the lower of its price and its recovery. */
export function defaultedValue(
  deal: Deal | undefined,
  { assets, recoveries }: Quality,
  at: Category,
  factor = 1,
): number {
  const values = assets
    ? assets.defaulted.map(
        ({ par, holding, recovery }) => par * Math.min(holding.loan.price ?? 1, recovery.rates[at] * factor),
      )
    : (deal?.portfolio.summary?.defaulted ?? []).map(
        ({ par, price = 1, recovery }) => par * Math.min(price, Math.min(recovery, recoveries?.[at] ?? 0) * factor),
      );
  return values.reduce((sum, value) => sum + value, 0);
}

/** Half the width of the shared even profile, in years. */
const HALF_WINDOW = 1.25;

/** One value of each axis, in every combination. An axis with one value is left out of the choice. */
function choicesOf(axes: Readonly<Record<string, readonly string[]>>): Record<string, string>[] {
  return Object.entries(axes).reduce<Record<string, string>[]>(
    (all, [name, values]) =>
      values.length > 1 ? all.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))) : all,
    [{}],
  );
}

export interface Terms {
  readonly recoveries: ByCategory<number>;
  /** The shock that is already in `recoveries`. */
  readonly factor: number;
  readonly lag: number;
}

/** What long-dated loans bring. Those held may be traded for loans like the pool's, so they bring no more than those. */
function longDatedValues(deal: Deal, { assets }: Quality, { recoveries, factor }: Terms): ByCategory<number> {
  const late = assets ? longDated(assets.pool, deal.dates.maturity) : [];
  const rates = new Map(assets?.performing.map(({ holding, recovery }) => [holding, recovery.rates]));
  return byCategory((at) => {
    const own = parWeighted(late, ({ holding }) => Math.min(recoveries[at], (rates.get(holding)?.[at] ?? 0) * factor));
    return deal.portfolio.summary?.longDatedValue ?? own ?? recoveries[at];
  });
}

export function collateralOf(deal: Deal, quality: Quality, terms: Terms): Collateral | Refusal {
  const { assets } = quality;
  const { summary } = deal.portfolio;
  const wal = summary?.wal ?? quality.benchmarks.wal;
  const given = summary ? { ...deal, portfolio: { ...deal.portfolio, summary: { ...summary, wal } } } : deal;
  // A longer life earns more spread, so none is credited that no covenant gives.
  const ownLife = (value?: number) =>
    value === undefined ? undefined : { value, basis: "user" as const, source: "The pool" };
  const isUnlimited = isReinvesting(deal.dates) && deal.covenants.maxWal === undefined;
  const pool = modelledPool(given, [], { loans: assets?.pool, wal: isUnlimited ? ownLife : "covenant" });
  if ("status" in pool) return pool;

  const late = assets ? totalPar(longDated(assets.pool, deal.dates.maturity)) : 0;
  const basket = pool.reinvesting ? (deal.covenants.maxLongDated ?? 0) : 0;
  const hasRoom = basket > (pool.pools[0].longDatedShare ?? 0) + 1e-9;
  const values = longDatedValues(deal, quality, terms);
  const defaulted = byCategory((at) => defaultedValue(deal, quality, at, terms.factor));
  const holdings = choicesOf({
    fixed: pool.pools.length > 1 ? ["none", "most"] : [],
    basket: hasRoom ? ["full", "held"] : [],
    haircut: pool.haircuts.length > 1 ? ["reported", "none"] : [],
  }).map((choice): Holding => {
    const { defaulted: _, ...held } = pool.pools[choice.fixed === "most" ? 1 : 0] as Pool;
    const share = choice.basket === "full" ? basket : held.longDatedShare;
    return {
      choice,
      pools: byCategory((at) => ({
        ...held,
        ...(choice.haircut === "none" && { haircut: 0 }),
        ...((share || late > 0) && { longDatedShare: share, longDatedValue: values[at] }),
        ...(defaulted[at] > 0 && { defaulted: [{ carrying: defaulted[at], recovery: defaulted[at], lag: terms.lag }] }),
      })),
    };
  });

  const interpreted = (name: string, value: string, source: string): Assumption => {
    return { name, value, basis: "interpreted", source };
  };
  const stated: (Assumption | false)[] = [
    pool.reinvesting &&
      unconfirmed(
        "Spread and life of the cash flows",
        "the covenants'",
        "benchmarks and recoveries stay the actual pool's",
      ),
    hasRoom && {
      name: "Long-dated basket",
      value: basket,
      unit: "rate",
      basis: "user",
      source: "covenants.maxLongDated, run full and as it stands; the worse value counts",
    },
    holdings.some(({ pools }) => pools.AAA.longDatedValue !== undefined) &&
      summary?.longDatedValue === undefined &&
      interpreted("Value of long-dated loans", "their S&P recovery", "S&P's own rule was not available"),
    defaulted.B > 0 &&
      interpreted("Value of defaulted loans", "the lower of S&P recovery and price", "As in the Monitor test's par"),
  ];
  const { wal: life, lastRepayment = life + Math.min(HALF_WINDOW, life) } = pool;
  return {
    wal: life,
    horizon: Math.min(lastRepayment, years30E360(deal.dates.asOf, deal.dates.maturity)),
    holdings: holdings as [Holding, ...Holding[]],
    assumptions: [...pool.assumptions, ...stated.filter((assumption) => assumption !== false)],
    warnings: pool.warnings.filter(({ code }) => code !== "no-long-dated-value"),
  };
}

// The pool as Morningstar sees it: the shared modelled pool, with its own liens and its own values for problem loans.
import { type Holding, longDated, SCALES, totalPar } from "@clo-ratings/core-portfolio";
import {
  type Assumption,
  type Deal,
  faultAt,
  InputError,
  type Json,
  type ModelledPool,
  modelledPool,
  poolOfDeal,
  type Refusal,
  type Shock,
  type Warning,
} from "@clo-ratings/methodology";
import { RATINGS, type Rating, ratingFactors } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import type { Options } from "./options.js";
import { userSet } from "./parameters.js";
import { poolWarnings } from "./warnings.js";

/** Loans that are valued at their recovery rate. */
export interface Parcel {
  readonly par: number;
  readonly firstLien: boolean;
  readonly price?: number;
}

export interface Collateral {
  readonly warf: number;
  readonly diversity: number;
  readonly wal: number;
  /** The share of par that recovers as a first lien. */
  readonly firstLien: number;
  /** One for each fixed-rate share. A run sets the value of `longDated` and `defaulted` in it. */
  readonly pools: readonly Pool[];
  readonly longDated: readonly Parcel[];
  readonly defaulted: readonly Parcel[];
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

function factorsOf({ tables }: Options): Record<Rating, number> {
  const entries = RATINGS.map((rating, at) => [
    rating,
    tables.ratingFactors?.[SCALES.sp[at] ?? ""] ?? ratingFactors.data[rating],
  ]);
  return Object.fromEntries(entries);
}

const isUnitranche = ({ lien, loan }: Holding): boolean => lien === "first lien" && loan.unitranche === true;

function unitrancheShare(
  { loans, actual, firstLien }: ModelledPool<"firstLien">,
  { unitrancheAsSecondLien: own }: Options,
): number {
  if (typeof own === "boolean")
    return own && loans ? totalPar(loans.performing.filter(isUnitranche)) / totalPar(loans.performing) : 0;
  if (own <= (actual.firstLien ?? firstLien)) return own;
  const path = ["methodologies", "dbrs-cdr", "unitrancheAsSecondLien"];
  throw new InputError([
    faultAt(path, "is more than the pool's first-lien share", "Give unitranche par as a share of all par."),
  ]);
}

const LONG_DATED_VALUE: Assumption = {
  name: "Value of long-dated loans",
  value: "their recovery rate",
  basis: "interpreted",
  source: "Section 2, Credit Quality, offers this or a market-value haircut",
};

/** Section 2 goes by what the deal allows, so a manager fills the long-dated basket with loans like the pool's. */
function withLongDatedBasket(collateral: Collateral, limit: number, par: number): Collateral {
  const { pools, longDated: held, firstLien, assumptions } = collateral;
  const room = limit * par - totalPar(held);
  if (room <= 0) return collateral;
  const source = "covenants.maxLongDated, taken as full";
  return {
    ...collateral,
    pools: pools.map((pool) => ({ ...pool, longDatedShare: limit })),
    longDated: [...held, { par: room * firstLien, firstLien: true }, { par: room * (1 - firstLien), firstLien: false }],
    assumptions: [
      ...assumptions,
      { name: "Long-dated basket", value: limit, unit: "rate", basis: "user", source },
      ...(held.length > 0 ? [] : [LONG_DATED_VALUE]),
    ],
  };
}

function loanAssumptions({ tables }: Options, late: readonly Parcel[], defaulted: readonly Parcel[]): Assumption[] {
  const stated: (Assumption | false)[] = [
    {
      name: "Rating factors",
      value: "the indenture's usual scale",
      basis: "interpreted",
      source: "Section 3 quotes BBB 360, BB 1350 and B 2720, as in Moody's Exhibit 1; ratings map notch for notch",
    },
    tables.ratingFactors !== undefined &&
      userSet("Rating factors", "tables.ratingFactors", tables.ratingFactors as Json, "number"),
    { name: "Rating of an unrated loan", value: "B-", basis: "published", source: "Section 3, WARF Adjustment" },
    late.length > 0 && LONG_DATED_VALUE,
    defaulted.length > 0 && {
      name: "Value of defaulted loans",
      value: "the lower of recovery rate and price",
      basis: "interpreted",
      source: "Section 2 assumes that the pool has none",
    },
  ];
  return stated.filter((assumption) => assumption !== false);
}

export function collateralOf(deal: Deal, options: Options, shock: Shock): Collateral | Refusal {
  const loans = poolOfDeal(deal, { unrated: "other-agencies", tables: { ratingFactors: factorsOf(options) } });
  const pool = modelledPool(deal, ["warf", "diversity", "firstLien"], { shock, loans });
  if ("status" in pool) return pool;

  const demotes = options.unitrancheAsSecondLien !== false;
  const parcelOf = (holding: Holding, par: number): Parcel => {
    return { par, firstLien: holding.lien === "first lien" && !(demotes && isUnitranche(holding)) };
  };
  const late = loans ? longDated(loans, deal.dates.maturity).map(({ holding, par }) => parcelOf(holding, par)) : [];
  const defaulted =
    loans?.defaulted.map((holding) => ({ ...parcelOf(holding, holding.par), price: holding.loan.price })) ?? [];
  const unitranche = unitrancheShare(pool, options);
  const held: Collateral = {
    warf: pool.warf,
    diversity: pool.diversity,
    wal: pool.wal,
    // A first-lien covenant counts unitranche loans, so they come off the covenant too.
    firstLien: Math.max(0, pool.firstLien - unitranche),
    pools: pool.pools,
    longDated: late.filter(({ par }) => par > 0),
    defaulted,
    assumptions: [
      ...pool.assumptions,
      ...(demotes
        ? [userSet("Unitranche share, taken as second lien", "unitrancheAsSecondLien", unitranche, "rate")]
        : []),
      ...(loans ? loanAssumptions(options, late, defaulted) : []),
    ],
    warnings: [...pool.warnings, ...poolWarnings(deal, pool, options, unitranche)],
  };
  const { maxLongDated = 0 } = pool.reinvesting ? deal.covenants : {};
  return withLongDatedBasket(held, maxLongDated, pool.measures?.par ?? pool.par);
}

// The pool as Morningstar sees it: the shared modelled pool, with its own liens and its own values for problem loans.
import { type Holding, longDated, SCALES, totalPar } from "@clo-ratings/core-portfolio";
import {
  type Assumption,
  type Deal,
  type Json,
  type ModelledPool,
  modelledPool,
  poolOfDeal,
  type Refusal,
  type Shock,
  type Warning,
} from "@clo-ratings/deal";
import { RATINGS, type Rating, ratingFactors } from "@clo-ratings/tables-moodys";
import type { Pool } from "@clo-ratings/waterfall";
import { liensOf } from "./liens.js";
import type { Options } from "./options.js";
import { userSet } from "./parameters.js";
import { poolWarnings } from "./warnings.js";

/** Loans that are valued at their recovery rate. */
export interface Parcel {
  readonly par: number;
  /** The share of it that recovers as a first lien. */
  readonly firstLien: number;
  readonly price?: number;
}

export interface Collateral {
  readonly loans: ModelledPool["loans"];
  readonly warf: number;
  readonly diversity: number;
  readonly wal: number;
  /** The share of par that recovers as a first lien. */
  readonly firstLien: number;
  /** One for each fixed-rate share. A run sets the value of `longDated` and `defaulted` in it. */
  readonly pools: readonly Pool[];
  /** What the OC tests take off par: the pool's haircut, if it has one, and then none. */
  readonly haircuts: readonly number[];
  readonly longDated: readonly Parcel[];
  /** The long-dated loans once the covenant's basket is full, if it has room. */
  readonly basket?: { readonly share: number; readonly parcels: readonly Parcel[] };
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

const DIVERSITY_TABLE: Assumption = {
  name: "Diversity table",
  value: "the indenture's usual one",
  basis: "interpreted",
  source: "Section 1 takes the score from the indenture; the industries and table are those of Moody's Appendix 4",
};

const DEFAULTED_VALUE: Assumption = {
  name: "Value of defaulted loans",
  value: "the lower of recovery rate and price",
  basis: "interpreted",
  source: "Section 2 assumes that the pool has none",
};

const OUTSIDE_US: Assumption = {
  name: "A deal that is not in U.S. dollars",
  value: "rated as a U.S. one",
  basis: "interpreted",
  source: "The text's targets and recoveries are for U.S. CLOs",
};

/** What is held may be traded for loans like the pool's, or buying a long-dated first lien would raise a rating. */
const traded = (held: readonly Parcel[], firstLien: number): Parcel[] =>
  held.map((parcel) => ({ ...parcel, firstLien: Math.min(parcel.firstLien, firstLien) }));

/** Section 2 goes by what the deal allows, so a manager may fill the long-dated basket with loans like the pool's. */
function withLongDatedBasket(collateral: Collateral, limit: number, par: number): Collateral {
  const { longDated: held, firstLien, assumptions } = collateral;
  const room = limit * par - totalPar(held);
  if (room <= 1e-9 * par) return collateral;
  const source = "covenants.maxLongDated, run full and as it stands; the worse value counts";
  return {
    ...collateral,
    basket: { share: limit, parcels: [...traded(held, firstLien), { par: room, firstLien }] },
    assumptions: [...assumptions, { name: "Long-dated basket", value: limit, unit: "rate", basis: "user", source }],
  };
}

function loanAssumptions({ tables }: Options): Assumption[] {
  const stated: (Assumption | false)[] = [
    {
      name: "Rating factors",
      value: "the indenture's usual scale",
      basis: "interpreted",
      source: "Section 3 quotes BBB 360, BB 1350 and B 2720, as in Moody's Exhibit 1; ratings map notch for notch",
    },
    tables.ratingFactors !== undefined &&
      userSet("Rating factors", "tables.ratingFactors", tables.ratingFactors as Json, "number"),
    {
      name: "Loans under review",
      value: "a notch lower if for downgrade or of uncertain direction",
      basis: "interpreted",
      source: "Section 3 allows one or more notches, and gives nothing for a review for upgrade",
    },
    {
      name: "Rating of an unrated loan",
      value: "B-",
      basis: "interpreted",
      source: "Section 3, WARF Adjustment, says B- or lower, and this is the top of that range",
    },
  ];
  return stated.filter((assumption) => assumption !== false);
}

export function collateralOf(deal: Deal, options: Options, shock: Shock): Collateral | Refusal {
  const loans = poolOfDeal(deal, {
    unrated: "other-agencies",
    plainRatings: true,
    tables: { ratingFactors: factorsOf(options) },
  });
  const pool = modelledPool(deal, ["warf", "diversity", "firstLien"], { shock, loans, wal: "covenant", tables: {} });
  if ("status" in pool) return pool;

  const liens = liensOf(pool, options);
  const parcelOf = (holding: Holding, par: number): Parcel => {
    return { par, firstLien: liens.firstLienOf(holding), price: holding.loan.price };
  };
  const listed = loans ? longDated(loans, deal.dates.maturity).map(({ holding, par }) => parcelOf(holding, par)) : [];
  const par = pool.measures?.par ?? pool.par;
  // What an even profile leaves after the notes is made of loans like the pool's.
  const tail = (pool.pools[0].longDatedShare ?? 0) * par - totalPar(listed);
  const late =
    tail > 1e-9 * par ? [...traded(listed, liens.firstLien), { par: tail, firstLien: liens.firstLien }] : listed;
  // A summary gives no lien, so its own recovery rate is a further ceiling.
  const inSummary = (deal.portfolio.summary?.defaulted ?? []).map(({ par, price = 1, recovery }): Parcel => {
    return { par, firstLien: liens.firstLien, price: Math.min(price, recovery) };
  });
  const defaulted = loans?.defaulted.map((holding) => parcelOf(holding, holding.par)) ?? inSummary;
  const held: Collateral = {
    loans: pool.loans,
    warf: pool.warf,
    diversity: pool.diversity,
    wal: pool.wal,
    firstLien: liens.firstLien,
    pools: pool.pools,
    haircuts: pool.haircuts.toReversed(),
    longDated: late.filter(({ par }) => par > 0),
    defaulted,
    assumptions: [
      ...pool.assumptions,
      ...liens.assumptions,
      ...(loans && pool.actual.diversity !== undefined ? [DIVERSITY_TABLE] : []),
      ...(deal.currency === "USD" ? [] : [OUTSIDE_US]),
      ...(loans ? loanAssumptions(options) : []),
      ...(defaulted.length > 0 ? [DEFAULTED_VALUE] : []),
    ],
    warnings: [...pool.warnings, ...poolWarnings(deal, pool, options, liens.moved)],
  };
  const { maxLongDated = 0 } = pool.reinvesting ? deal.covenants : {};
  return withLongDatedBasket(held, maxLongDated, par);
}

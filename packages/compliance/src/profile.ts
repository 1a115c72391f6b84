// What describes a pool of each asset class: its figures, stratifications and loan list.
import {
  type AssetClass,
  type Holding,
  loanName,
  NOT_GIVEN,
  type Pool,
  parWeighted,
  ratingAt,
  type Stratification,
  type Stratum,
  strataBy,
  stratify,
  totalPar,
} from "@clo-ratings/core-portfolio";
import type { Deal, Unit } from "@clo-ratings/deal";
import { creLoansOf } from "@clo-ratings/deal";
import { type Buckets, concentrationOf } from "./cre/concentration.js";
import { asIsLeverage, withLotsJoined } from "./cre/leverage.js";
import { creMeasures } from "./cre/limits.js";
import type { DealMeasures } from "./quality.js";

export interface PoolFigure {
  readonly key: string;
  readonly name: string;
  /** Null when no loan has the data. */
  readonly value: number | null;
  readonly unit: Unit;
}

type Row = readonly [
  key: Exclude<keyof DealMeasures, "parByLien">,
  name: string,
  unit: Unit,
  only?: readonly AssetClass[],
];

const LOANS: readonly AssetClass[] = ["corporate", "sme"];

const FIGURES: readonly Row[] = [
  ["par", "Performing par", "amount"],
  ["unfundedPar", "Of which unfunded", "amount"],
  ["defaultedPar", "Defaulted par", "amount"],
  ["loans", "Loans", "amount"],
  ["obligors", "Obligors", "amount"],
  ["warf", "WARF", "amount", LOANS],
  ["diversity", "Diversity score", "number", LOANS],
  ["warr", "WARR", "rate", ["corporate"]],
  ["pd", "One-year PD", "rate", LOANS],
  ["was", "WAS", "rate"],
  ["wasWithFloors", "WAS with floors", "rate"],
  ["wac", "WAC", "rate"],
  ["wal", "WAL (years)", "years"],
  ["firstLien", "First lien", "rate", ["corporate"]],
  ["fixedRate", "Fixed rate", "rate"],
  ["caa", "Caa", "rate", ["corporate"]],
  ["unrated", "Rating assumed", "rate", LOANS],
  ["price", "Price", "rate"],
];

/** Gives a holding's LTV, with the lots of one loan levered together. */
function ltvsIn({ performing }: Pool): (holding: Holding) => number | undefined {
  const joined = withLotsJoined(performing.map(({ loan }) => loan));
  const loans = new Map(performing.map((holding, at) => [holding, joined[at]]));
  return (holding) => asIsLeverage(loans.get(holding) ?? holding.loan)?.ltv;
}

function ownFigures(pool: Pool): PoolFigure[] {
  const { performing, settings } = pool;
  if (settings.assetClass === "corporate") return [];
  if (settings.assetClass === "sme") {
    const secured = totalPar(performing.filter(({ loan }) => loan.property_value)) / totalPar(performing);
    return [{ key: "secured", name: "Secured on property", value: secured || 0, unit: "rate" }];
  }
  const cre = creMeasures(creLoansOf(pool)).map(({ key, name, value, unit }) => {
    return { key: key === "cre.minHerfindahl" ? "herfindahl" : key.replace(/.*\./, ""), name, value, unit };
  });
  return [{ key: "ltv", name: "LTV", value: parWeighted(performing, ltvsIn(pool)) ?? null, unit: "rate" }, ...cre];
}

/** A summary's measures carry its keys as written. */
const SUMMARY_FIGURES = [
  ["ltv", "LTV", "rate"],
  ["secured", "Secured on property", "rate"],
  ["dscr", "DSCR", "number"],
  ["herfindahl", "Herfindahl score", "number"],
  ["effectiveMsas", "Effective MSAs", "number"],
  ["effectiveStates", "Effective states", "number"],
] as const;

function summaryFigures(summary: Partial<NonNullable<Deal["portfolio"]["summary"]>>): PoolFigure[] {
  const types = Object.entries(summary.propertyTypes ?? {}).map(([type, value]) => {
    return { key: type, name: `Property type: ${type}`, value, unit: "rate" } as const;
  });
  return [...SUMMARY_FIGURES.map(([key, name, unit]) => ({ key, name, value: summary[key], unit })), ...types].flatMap(
    ({ value, ...figure }) => (value === undefined ? [] : { ...figure, value }),
  );
}

/** Every figure, with null for those that the loans cannot give or that mean nothing for the asset class. */
export function figuresOf(measures: DealMeasures, assetClass: AssetClass, pool?: Pool): PoolFigure[] {
  // Assumed ratings are Moody's rule for corporate loans only.
  const invented = assetClass !== "corporate" && (measures.unrated ?? 0) > 0;
  const shared = FIGURES.map(([key, name, unit, only]) => {
    const fits =
      !pool || ((only?.includes(assetClass) ?? true) && !(invented && (key === "warf" || key === "unrated")));
    const implied = key === "warf" && pool?.performing.some(({ credit }) => credit.source === "pd");
    return { key, name: implied ? "WARF, implied by PDs" : name, value: fits ? (measures[key] ?? null) : null, unit };
  });
  return [...shared, ...(pool ? ownFigures(pool) : summaryFigures(measures))];
}

/** A property's share of a loan is not a loan, so CRE strata have no count. */
export type ProfileStratum = Omit<Stratum, "loans"> & { readonly loans: number | null };

/** Bands that include their upper end, lowest first. */
function banded(pool: Pool, edges: readonly number[], figure: (holding: Holding) => number | undefined): Stratum[] {
  const names = [
    ...edges.map((edge, at) => (at ? `${edges[at - 1]}% to ${edge}%` : `Up to ${edge}%`)),
    `Over ${edges.at(-1)}%`,
    NOT_GIVEN,
  ];
  const strata = strataBy(pool, (holding) => {
    const value = figure(holding);
    return value === undefined ? undefined : names[edges.filter((edge) => value > edge / 100).length];
  });
  return strata.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
}

function allStrata(pool: Pool): Record<string, readonly ProfileStratum[]> {
  const by = (...kinds: Stratification[]): Record<string, Stratum[]> =>
    Object.fromEntries(kinds.map((kind) => [kind, stratify(pool, kind)]));
  if (pool.settings.assetClass === "corporate") {
    return by("rating", "industry", "obligor", "country", "lien", "maturity", "currency");
  }
  if (pool.settings.assetClass === "sme") {
    return {
      pd: banded(pool, [0.5, 1, 2, 4, 8, 16], ({ loan }) => loan.pd),
      grade: strataBy(pool, ({ loan }) => loan.grade),
      subPool: strataBy(pool, ({ loan }) => loan.sub_pool),
      propertyType: strataBy(pool, ({ loan }) => loan.property_type),
      ...by("industry", "obligor", "country", "lien", "maturity", "currency"),
    };
  }
  const { par: total, propertyTypes, states, sponsors } = concentrationOf(creLoansOf(pool));
  const rows = (buckets: Buckets): ProfileStratum[] =>
    Array.from(buckets, ([name = NOT_GIVEN, par]) => ({ name, loans: null, par, share: par / total }));
  return {
    propertyType: rows(propertyTypes),
    ltv: banded(pool, [50, 60, 70, 80, 90], ltvsIn(pool)),
    state: rows(states),
    sponsor: rows(sponsors),
    ...by("maturity", "currency"),
  };
}

/** Performing par, split in each way that suits the asset class and for which the loans have data. */
export function stratificationsOf(pool: Pool): Record<string, readonly ProfileStratum[]> {
  const known = Object.entries(allStrata(pool)).filter(([, rows]) => rows.some(({ name }) => name !== NOT_GIVEN));
  return Object.fromEntries(known);
}

/** How one loan enters the measures. */
export interface LoanLine {
  readonly id: string | null;
  readonly name: string;
  readonly par: number;
  /** The default probability rating before any review, where it came from, and the factor after any review. */
  readonly rating: string | null;
  readonly ratingSource: string | null;
  readonly factor: number | null;
  /** At Aaa. */
  readonly recovery: number | null;
  readonly lien: string | null;
  /** The spread or fixed coupon that the tests credit. */
  readonly margin: number | null;
  readonly life: number | null;
  readonly propertyType: string | null;
  readonly ltv: number | null;
}

function loanLineOf(holding: Holding, assetClass: AssetClass, ltv: number | undefined): LoanLine {
  const { loan, index, par, credit, recovery, margin = null, life = null } = holding;
  const rated = assetClass === "corporate" || (assetClass === "sme" && credit.source !== "unrated");
  return {
    id: loan.id ?? null,
    name: loan.obligor ?? loanName(loan, index),
    par,
    rating: rated ? ratingAt(credit.notch) : null,
    ratingSource: rated ? credit.source : null,
    factor: rated ? credit.factor : null,
    recovery: assetClass === "corporate" ? recovery.rate : null,
    lien: loan.lien ? holding.lien : null,
    margin,
    life,
    propertyType: loan.property_type ?? null,
    ltv: ltv ?? null,
  };
}

export function loanLinesOf(pool: Pool, holdings: readonly Holding[] = pool.performing): LoanLine[] {
  const ltvOf = ltvsIn(pool);
  return holdings.map((holding) => loanLineOf(holding, pool.settings.assetClass, ltvOf(holding)));
}

// What the page and the report show of a deal's pool. It stays small however long the tape is.
import {
  type ComplianceTest,
  complianceOf,
  figuresOf,
  type PoolFigure,
  stratificationsOf,
} from "@clo-ratings/compliance";
import { type Deal, poolOfDeal, type Warning } from "@clo-ratings/deal";
import { complianceUnder, type Methodology, type OwnCompliance } from "@clo-ratings/methodology";

export interface Slice {
  readonly name: string;
  readonly par: number;
  readonly share: number;
}

export interface Profile {
  readonly figures: readonly PoolFigure[];
  readonly tests: readonly ComplianceTest[];
  /** Of each methodology that has measures or tests of its own. */
  readonly own: readonly OwnCompliance[];
  /** By way of splitting the pool: the slices that are drawn, and what they leave out. */
  readonly strata: readonly { readonly by: string; readonly slices: readonly Slice[]; readonly more: number }[];
  readonly warnings: readonly Warning[];
}

/** These have an order of their own, so none of their slices is cut. */
const ORDERED = ["rating", "maturity", "pd", "ltv"];
const MOST_SLICES = 12;

export function profileOf(deal: Deal, methodologies: readonly Methodology[]): Profile {
  const pool = poolOfDeal(deal);
  const { measures, tests, warnings } = complianceOf(deal, pool);
  const figures = figuresOf(measures, deal.assetClass, pool).filter(({ value }) => value !== null);
  const strata = Object.entries(pool ? stratificationsOf(pool) : {}).map(([by, all]) => {
    const slices = ORDERED.includes(by) ? all : all.slice(0, MOST_SLICES);
    return { by, slices, more: all.length - slices.length };
  });
  // Where no WARF is shown, no rating was assumed.
  const hasWarf = figures.some(({ key }) => key === "warf");
  const own = Object.values(complianceUnder(methodologies, { deal, pool }));
  return { figures, tests, own, strata, warnings: warnings.filter(({ code }) => hasWarf || code !== "unrated-loans") };
}

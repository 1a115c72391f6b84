// What `clo portfolio` reports, in the form that --json prints.

import {
  type Collateral,
  type ComplianceTest,
  complianceOf,
  figuresOf,
  type LoanLine,
  loanLinesOf,
  type PoolFigure,
  type ProfileStratum,
  stratificationsOf,
} from "@clo-ratings/compliance";
import { type AssetClass, measuresOf, type Pool } from "@clo-ratings/core-portfolio";
import type { Deal, Warning } from "@clo-ratings/deal";
import { complianceUnder, type Methodology, type OwnCompliance } from "@clo-ratings/methodology";
import type { OpenedDeal, TapeReport } from "@clo-ratings/readers";

/** A tape or a deal, opened as a pool. */
export interface OpenedPool {
  readonly name: string;
  readonly asOf: string;
  readonly assetClass: AssetClass;
  readonly deal?: Deal;
  /** Undefined for a deal with only a summary. */
  readonly pool?: Pool;
  readonly tape?: TapeReport;
  readonly warnings: readonly Warning[];
  readonly locate?: OpenedDeal["locate"];
}

/** Whose measures and tests to add. */
export interface Measuring {
  readonly methodologies: readonly Methodology[];
  /** The user named them, so one that does not apply says so. */
  readonly named?: boolean;
  /** Every id that is loaded, if more than these. */
  readonly knownIds?: readonly string[];
}

export interface PortfolioReport {
  readonly formatVersion: 1;
  readonly name: string;
  readonly asOf: string;
  readonly assetClass: AssetClass;
  readonly currency: string | null;
  readonly measures: Readonly<Record<string, number | null>>;
  readonly collateral?: Collateral;
  readonly tests?: readonly ComplianceTest[];
  /** By id, those that have measures or tests of their own. */
  readonly methodologies: Readonly<Record<string, OwnCompliance>>;
  readonly stratifications: Readonly<Record<string, readonly ProfileStratum[]>>;
  readonly defaulted: readonly (Pick<LoanLine, "id" | "name" | "par"> & { reason: string; carryingRate: number })[];
  readonly loans?: readonly LoanLine[];
  readonly tape?: TapeReport;
  readonly warnings: readonly Warning[];
}

/** A bank's tape has 100,000 obligors. */
const MOST_STRATA = 500;

/** The first rows, and one more for all the rest. */
export function firstStrata(rows: readonly ProfileStratum[], count: number): readonly ProfileStratum[] {
  if (rows.length <= count + 1) return rows;
  const rest = rows.slice(count);
  const sum = (key: "loans" | "par" | "share"): number => rest.reduce((total, row) => total + (row[key] ?? 0), 0);
  const others = {
    name: "All others",
    loans: sum("loans") || null,
    par: Math.round(sum("par") * 100) / 100,
    share: sum("share"),
  };
  return [...rows.slice(0, count), others];
}

function defaultedOf(pool: Pool): PortfolioReport["defaulted"] {
  const lines = loanLinesOf(pool, pool.defaulted);
  return pool.defaulted.map(({ par, reason, carryingRate }, at) => {
    return { id: lines[at]?.id ?? null, name: lines[at]?.name ?? "", par, reason, carryingRate };
  });
}

/** The pool can be measured without a plug-in, but its tests must not seem to be all there are. */
function unloadedWarnings(deal: Deal | undefined, knownIds: readonly string[] | undefined): Warning[] {
  return Object.keys(deal?.methodologies ?? {})
    .filter((id) => knownIds && !knownIds.includes(id))
    .map((id) => ({
      code: "methodology-not-loaded",
      message: `The deal has options for "${id}", which is not loaded, so any tests of its own are missing. Check the id, or add --plugin.`,
    }));
}

export function portfolioReport(
  opened: OpenedPool,
  listLoans: boolean,
  { methodologies, named, knownIds }: Measuring = { methodologies: [] },
): { report: PortfolioReport; figures: PoolFigure[] } {
  const { name, asOf, assetClass, deal, pool, tape } = opened;
  const compliance = deal && complianceOf(deal, pool);
  const figures = figuresOf(compliance?.measures ?? measuresOf(pool as Pool), assetClass, pool);
  const strata = Object.entries(pool ? stratificationsOf(pool) : {});
  const measures = Object.fromEntries(figures.map(({ key, value }) => [key, value]));
  // Where no WARF is shown, no rating was assumed.
  const warnings = (compliance ?? (pool as Pool)).warnings.filter(
    ({ code }) => code !== "unrated-loans" || measures.warf,
  );
  const report: PortfolioReport = {
    formatVersion: 1,
    name,
    asOf,
    assetClass,
    currency: deal?.currency ?? pool?.settings.currency ?? null,
    measures,
    collateral: compliance?.collateral,
    tests: compliance?.tests,
    methodologies: complianceUnder(methodologies, { deal, pool }, named),
    stratifications: Object.fromEntries(strata.map(([by, rows]) => [by, firstStrata(rows, MOST_STRATA)])),
    defaulted: pool ? defaultedOf(pool) : [],
    // A CRE pool is a few dozen loans, each of which an analyst reads.
    loans: pool && (listLoans || assetClass === "cre") ? loanLinesOf(pool) : undefined,
    tape,
    warnings: [...opened.warnings, ...warnings, ...unloadedWarnings(deal, knownIds)],
  };
  return { report, figures };
}

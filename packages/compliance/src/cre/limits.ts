import type { Loan, PropertyType } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { type Buckets, concentrationOf, effectiveCount } from "./concentration.js";
import { asIsLeverage, type Leverage, stabilisedLeverage, withLotsJoined } from "./leverage.js";

export interface CreMeasure {
  readonly name: string;
  /** The key of the deal file that can limit it. */
  readonly key: string;
  /** Null when the tape lacks the data. */
  readonly value: number | null;
  readonly limit?: number;
  readonly kind: "min" | "max";
  readonly unit: "rate" | "number";
}

function highestLtv(loans: readonly Loan[], leverageOf: (loan: Loan) => Leverage | undefined): number | null {
  return withLotsJoined(loans).reduce((highest, loan) => Math.max(highest, leverageOf(loan)?.ltv ?? 0), 0) || null;
}

/** The measures of a CRE pool's performing loans, each with the deal's limit where it has one. */
export function creMeasures(loans: readonly Loan[], cre: Deal["cre"] = {}): CreMeasure[] {
  const pool = concentrationOf(loans);
  const { maxPropertyType = {}, ...limits } = cre.eligibility ?? {};
  const largest = (buckets: Buckets): number | null => {
    const [, par] = [...buckets].find(([name]) => name !== undefined) ?? [];
    return par === undefined ? null : par / pool.par;
  };
  const most = (name: string, key: string, value: number | null, limit?: number): CreMeasure => {
    return { name, key: `cre.eligibility.${key}`, value, limit, kind: "max", unit: "rate" };
  };
  const typed = largest(pool.propertyTypes) !== null;
  const types = Object.entries(maxPropertyType) as [PropertyType, number | undefined][];
  return [
    {
      name: "Herfindahl score",
      key: "cre.minHerfindahl",
      value: effectiveCount(pool.loans),
      limit: cre.minHerfindahl,
      kind: "min",
      unit: "number",
    },
    most("Highest as-is LTV", "maxLtv", highestLtv(loans, asIsLeverage), limits.maxLtv),
    most("Highest stabilised LTV", "maxStabilisedLtv", highestLtv(loans, stabilisedLeverage), limits.maxStabilisedLtv),
    most("Largest loan", "maxLoan", largest(pool.loans), limits.maxLoan),
    most("Largest sponsor", "maxSponsor", largest(pool.sponsors), limits.maxSponsor),
    most("Largest state", "maxState", largest(pool.states), limits.maxState),
    ...types.map(([type, limit]) => {
      const value = typed ? (pool.propertyTypes.get(type) ?? 0) / pool.par : null;
      return most(`Property type: ${type}`, `maxPropertyType.${type}`, value, limit);
    }),
  ];
}

// Every figure that the method uses unless an option replaces it, each with where it comes from.
import type { PropertyType } from "@clo-ratings/core-portfolio";
import type { Basis } from "@clo-ratings/deal";
import type { ByLevel } from "./scale.js";

export interface Figure<Value> {
  readonly value: Value;
  readonly basis: Basis;
  readonly source: string;
}

const published = <Value>(value: Value, source: string): Figure<Value> => ({ value, basis: "published", source });
const interpreted = <Value>(value: Value, source: string): Figure<Value> => ({ value, basis: "interpreted", source });
const standIn = <Value>(value: Value, source: string): Figure<Value> => ({ value, basis: "stand-in", source });

const CREDIT_MODEL = "The CRE Credit Model is unpublished";
const FITTED = `${CREDIT_MODEL}. Fitted to ACRES 2021-FL1, KREF 2021-FL2 and Exantas 2020-RSO8`;
const RAMP = "Ramp-Up and Reinvestment Periods";
const NO_LIMITS = `${RAMP} names this factor but no limit`;

/** The groups that the section on ramp-up names as more volatile. */
export const VOLATILE_TYPES: readonly PropertyType[] = ["office", "retail", "hotel"];

/** A managed pool can replace any loan with a new one, whose first term is about this long. */
export const NEW_LOAN_YEARS = 3;

export const OTHER_TYPES_SCALE = 1.05;

export const FIGURES = {
  cashFlowCut: standIn<ByLevel>({ AAA: 0.15, B: 0.005 }, FITTED),
  capRateRise: standIn<ByLevel>({ AAA: 0.3, B: 0.01 }, FITTED),
  propertyScales: standIn<Partial<Record<PropertyType, number>>>(
    { multifamily: 0.95, industrial: 0.95, "self-storage": 0.95, hotel: 1.15 },
    CREDIT_MODEL,
  ),
  dispersion: standIn(0.25, CREDIT_MODEL),
  saleProceeds: standIn(0.7, CREDIT_MODEL),
  termDefaults: standIn({ plan: 0.06, planYears: 3, uncovered: 0.02 }, CREDIT_MODEL),
  marketSpread: standIn(0.035, CREDIT_MODEL),
  haircut: standIn(0.25, "The agency underwrites each property, and publishes no general haircut"),

  diversityThresholds: published({ loans: 30, propertyTypes: 3, msas: 15, states: 7 }, "Step Seven"),
  diversityWeights: standIn({ loans: 0.4, propertyTypes: 0.2, msas: 0.2, states: 0.2 }, "Step Seven gives no blend"),
  diversitySlope: standIn(0.5, "Step Seven gives no slope"),

  managerFactors: standIn({ strong: 0.97, average: 1, weak: 1.05 }, "Manager Score gives only the direction"),
  migrationFactors: standIn({ none: 1, low: 1.01, medium: 1.04, high: 1.08 }, `${RAMP} gives no penalty`),
  smallRamp: published({ share: 0.2, days: 180 }, RAMP),
  reinvestmentYears: interpreted({ short: 2, long: 3 }, NO_LIMITS),
  tightEligibility: interpreted({ ltv: 0.75, state: 0.25, volatileRoom: 0.2 }, NO_LIMITS),
  weakEligibility: interpreted({ ltv: 0.8, state: 0.4, volatileRoom: 0.5 }, NO_LIMITS),

  spreadPenalty: standIn(0.0025, "The text does not give its standard penalty"),
  rateStresses: standIn<readonly number[]>([0, -2, 2], "The text does not give its rate stresses"),
  prepayAfter: interpreted(3, "The text is silent; a bridge loan's first term is about three years"),
  recoveryLag: interpreted(0, "The text is silent; servicers advance interest until a loan is resolved"),
} as const;

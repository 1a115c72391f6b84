// A deal and its options, resolved once into what is run at each level.
import { type Assumption, atExpenseCap, type Deal, type Refusal, type Shock, type Warning } from "@clo-ratings/deal";
import type { Level, Recovery } from "@clo-ratings/tables-morningstar";
import { type Collateral, collateralOf } from "./collateral.js";
import { type Curve, DEFAULT_TILT, FLAT, tilted } from "./curves.js";
import { longDatedAssumptions, longDatedWarnings, marketValueAt } from "./long-dated.js";
import type { Options } from "./options.js";
import { parameter, userSet } from "./parameters.js";
import { blend, recoveryAssumptions, recoveryAt, recoveryWarnings } from "./recoveries.js";
import { categoryOf, SCALE } from "./scale.js";
import { type BaseTarget, type Targets, targetsOf } from "./targets.js";

/** Everything about a run but its CDR. */
export interface Run {
  readonly recoveries: Recovery;
  readonly curve: Curve;
  readonly shift: number;
  /** A position in the modelled pool's `pools`. */
  readonly pool: number;
  /** Whether the long-dated basket is filled. */
  readonly full: boolean;
  /** The share of par that the OC tests do not count. */
  readonly haircut: number;
  /** The most that a long-dated loan is sold for. Absent: it brings its recovery rate. */
  readonly marketValue?: number;
  // Section 4's stresses, which only instruments meet.
  readonly spreadCut?: number;
  readonly prepayments?: number;
  readonly refinancedAt?: number;
}

export interface Rung extends BaseTarget {
  readonly rating: Level;
  readonly notch: number;
  /** The adjusted target CDR. */
  readonly hurdle: number;
  readonly recoveries: Recovery;
  /** Of the pool as a whole. */
  readonly recovery: number;
  /** The lowest break-even of these counts. */
  readonly runs: readonly Run[];
}

export interface Model {
  readonly deal: Deal;
  readonly options: Options;
  readonly collateral: Collateral;
  readonly targets: Targets;
  readonly lag: number;
  /** Flat, front-loaded, back-loaded and then the user's, whether or not they count. */
  readonly curves: readonly Curve[];
  readonly rungs: readonly Rung[];
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
}

function scenarioAssumptions({ defaultCurves, curveTilt, rateShifts }: Options): Assumption[] {
  const published = (name: string, value: string, source: string): Assumption => ({
    name,
    value,
    basis: "published",
    source,
  });
  const tilt = "Tilt of front- and back-loaded curves";
  const source =
    "Section 3 gives no shape: this much above the flat curve for half of the WAL, and below for the other";
  return [
    defaultCurves.length > 0
      ? userSet("Default curves beside the flat one", "defaultCurves", defaultCurves, "number")
      : published("Default curve", "flat", "Section 3, Sample Calculation"),
    curveTilt === undefined
      ? { name: tilt, value: DEFAULT_TILT, unit: "rate", basis: "interpreted", source }
      : userSet(tilt, "curveTilt", curveTilt, "rate"),
    Object.keys(rateShifts).length > 0
      ? userSet("Shifts beside the forward curve", "rateShifts", rateShifts, "rate")
      : {
          name: "Interest rates",
          value: "the forward curve",
          basis: "interpreted",
          source: "Section 2, Yield, allows stressed curves and prints none; see the option rateShifts",
        },
  ];
}

export function modelOf(deal: Deal, options: Options, shock: Shock = {}): Model | Refusal {
  const collateral = collateralOf(deal, options, shock);
  if ("status" in collateral) return collateral;
  const { defaultCurves, curveTilt = DEFAULT_TILT, rateShifts } = options;
  const targets = targetsOf(options, collateral);
  const lag = parameter(options, "recoveryLag", "years");
  const loaded = (["front", "back"] as const).map((name) => tilted(name, curveTilt, collateral.wal));
  const own = defaultCurves
    .filter((curve) => Array.isArray(curve))
    .map((multiples, at): Curve => ({ name: `own-${at + 1}`, multiples }));
  const counted = [FLAT, ...loaded.filter(({ name }) => defaultCurves.some((curve) => curve === name)), ...own];

  // A full basket keeps par earning for longer, which can help a note that lives on excess spread.
  const holdings = (collateral.basket ? [true, false] : [false]).flatMap((full) =>
    collateral.haircuts.flatMap((haircut) => collateral.pools.map((_, pool) => ({ pool, full, haircut }))),
  );

  const rungs = SCALE.map(({ rating, notch }): Rung => {
    const target = targets.at(rating);
    const recoveries = recoveryAt(rating, options, shock.recovery ?? 1);
    const shifts = new Set([0, ...(Array.isArray(rateShifts) ? rateShifts : (rateShifts[categoryOf(rating)] ?? []))]);
    const marketValue = marketValueAt(rating, options);
    const runs = counted.flatMap((curve) =>
      [...shifts].flatMap((shift) => holdings.map((held) => ({ recoveries, curve, shift, marketValue, ...held }))),
    );
    const recovery = blend(recoveries, collateral.firstLien);
    return { rating, notch, ...target, hurdle: targets.adjusted(target.base), recoveries, recovery, runs };
  });
  const expenses = atExpenseCap(deal);
  return {
    deal: expenses.structure,
    options,
    collateral,
    targets,
    lag: lag.value,
    curves: [FLAT, ...loaded, ...own],
    rungs,
    assumptions: [
      ...collateral.assumptions,
      ...expenses.assumptions,
      ...longDatedAssumptions(collateral, options),
      ...targets.assumptions,
      ...recoveryAssumptions(options, shock.recovery ?? 1),
      lag.assumption,
      ...scenarioAssumptions(options),
    ],
    warnings: [
      ...collateral.warnings,
      ...longDatedWarnings(collateral, options),
      ...targets.warnings,
      ...recoveryWarnings(options),
    ],
  };
}

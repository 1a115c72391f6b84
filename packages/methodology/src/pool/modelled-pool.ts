import type { Pool } from "@clo-ratings/waterfall";
import type { Shock } from "../contract.js";
import { isReinvesting } from "../deal/dates.js";
import type { Deal } from "../deal/deal.js";
import type { Assumption, Refusal, Warning } from "../result.js";
import { actualPool } from "./actual.js";
import { type Figure, modelledFigure, TERMS } from "./figures.js";
import { modelledPar } from "./par.js";

export interface PoolSettings {
  /** Its `warf` and `diversity` are applied here; `recovery` is the methodology's to apply. */
  readonly shock?: Shock;
}

/** The pool that a corporate methodology models, with the figures `F` that it asked for. */
export type ModelledPool<F extends Figure = never> = Readonly<Record<F | "was" | "wal", number>> & {
  readonly reinvesting: boolean;
  readonly par: number;
  /** For the engine: one for each fixed-rate share to be run, lowest share first. The worse value counts. */
  readonly pools: readonly [Pool, ...Pool[]];
  readonly assumptions: readonly Assumption[];
  readonly warnings: readonly Warning[];
};

/** Moody's 2.3.3.6: a manager may hold no fixed-rate loans, or as many as the covenant allows. */
function fixedRateShares(deal: Deal, actual: number): [number, ...number[]] {
  const limit = deal.covenants.maxFixedRate;
  if (!isReinvesting(deal.dates) || limit === undefined) return [actual];
  const most = Math.max(limit, actual);
  return most > 0 ? [0, most] : [0];
}

function lacking(deal: Deal, figures: readonly Figure[]): Refusal {
  const needs = figures.map((figure) => {
    const { name, covenant } = TERMS[figure];
    return `${name} (${deal.portfolio.summary ? `portfolio.summary.${figure}` : "from the loans"} or covenants.${covenant})`;
  });
  return { status: "missing-data", reason: `It needs the pool's ${needs.join(", ")}.` };
}

/**
 * A static deal is modelled on its actual pool; a reinvesting one on its covenants, or on the actual figure where
 * that is worse. `needs` names the figures wanted beside WAS and WAL.
 */
export function modelledPool<F extends Figure = never>(
  deal: Deal,
  needs: readonly F[],
  { shock = {} }: PoolSettings = {},
): ModelledPool<F> | Refusal {
  const actual = actualPool(deal);
  if (!actual) return { status: "missing-data", reason: "It needs portfolio.summary." };
  const shares = fixedRateShares(deal, actual.fixedRate);
  const wanted = new Set<Figure>([...needs, "wal", "was", ...(shares.some(Boolean) ? (["wac"] as const) : [])]);
  const found = new Map([...wanted].map((figure) => [figure, modelledFigure(figure, actual[figure], deal, shock)]));
  const missing = [...wanted].filter((figure) => !found.get(figure));
  if (missing.length > 0) return lacking(deal, missing);

  const figures = Object.fromEntries([...found].map(([figure, choice]) => [figure, choice?.value]));
  const { was, wac, wal } = figures as { was: number; wal: number; wac?: number };
  const { par, principalCash, assumptions } = modelledPar(deal, actual.par);
  const poolWith = (fixedRate: number): Pool => ({ par, was, wac, wal, fixedRate, principalCash });
  const [lowest, ...others] = shares;
  return {
    ...(figures as Record<F | "was" | "wal", number>),
    reinvesting: isReinvesting(deal.dates),
    par,
    pools: [poolWith(lowest), ...others.map(poolWith)],
    assumptions: [
      ...assumptions,
      ...[...found.values()].flatMap((choice) => choice?.assumption ?? []),
      {
        name: "Fixed-rate share",
        value: shares,
        unit: "rate",
        basis: "user",
        source: others.length > 0 ? "None, and up to covenants.maxFixedRate; the worse value counts" : "The pool",
      },
    ],
    warnings: [...found.values()].flatMap((choice) => choice?.warning ?? []),
  };
}

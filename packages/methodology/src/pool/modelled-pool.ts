import type { Pool as LoanPool, Measures } from "@clo-ratings/core-portfolio";
import { type Pool, years30E360 } from "@clo-ratings/waterfall";
import type { Shock } from "../contract.js";
import { isReinvesting } from "../deal/dates.js";
import type { Deal } from "../deal/deal.js";
import { formatValue } from "../format.js";
import type { Assumption, Refusal, Warning } from "../result.js";
import { actualPool } from "./actual.js";
import { covenantOf, type Figure, type Figures, modelledFigure, TERMS } from "./figures.js";
import { modelledPar } from "./par.js";

export interface PoolSettings {
  /** Its `warf` and `diversity` are applied here; `recovery` is the methodology's to apply. */
  readonly shock?: Shock;
  /** The deal's loans from `poolOfDeal`, under the methodology's own rules. Default: other agencies' ratings count. */
  readonly loans?: LoanPool;
  /** Of a summary, which does not list it. */
  readonly defaultedPar?: number;
}

/** The pool that a corporate methodology models, with the figures `F` that it asked for. */
export type ModelledPool<F extends Figure = never> = Readonly<Record<F | "was" | "wal", number>> & {
  readonly reinvesting: boolean;
  readonly par: number;
  /** The pool's own figures, before covenants. */
  readonly actual: Figures;
  /** The least first-lien share that the covenants allow, if they set one. */
  readonly minFirstLien?: number;
  /** Given when the deal has loans. */
  readonly loans?: LoanPool;
  readonly measures?: Measures;
  /**
   * For the engine: one for each fixed-rate share to be run, lowest share first. The worse value counts. Long-dated
   * and defaulted loans are valued as Moody's values them; a methodology with its own rule replaces those fields.
   */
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

/** Only a tape says which loans outlive the notes, and what their sale would bring. */
function outlivesNotes({ dates, portfolio }: Deal, wal: number): Warning[] {
  if (!portfolio.summary || wal <= years30E360(dates.asOf, dates.maturity)) return [];
  const message = `The modelled WAL of ${formatValue(wal, "years")} years is longer than the notes' life. A summary repays the loans that outlive them at par, which flatters every class. Give a tape, or check the WAL and dates.maturity.`;
  return [{ code: "wal-past-maturity", message }];
}

const LIENS_FROM_COVENANT: Warning = {
  code: "no-lien",
  message: "No loan has a lien, so the first-lien share is the covenant's. Add a lien column.",
};

function lacking(deal: Deal, figures: readonly Figure[]): Refusal {
  const needs = figures.map((figure) => {
    const { name, covenant, column } = TERMS[figure];
    const own = deal.portfolio.summary ? `portfolio.summary.${figure}` : `the loans' ${column}`;
    return `${name} (${own} or covenants.${covenant})`;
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
  { shock = {}, loans, defaultedPar }: PoolSettings = {},
): ModelledPool<F> | Refusal {
  const actual = actualPool(deal, loans);
  if (!actual) return { status: "missing-data", reason: "The pool has no performing loans." };
  const shares = fixedRateShares(deal, actual.figures.fixedRate);
  const wanted = new Set<Figure>([...needs, "wal", "was", ...(shares.some(Boolean) ? (["wac"] as const) : [])]);
  if (shares[0] === 1) wanted.delete("was");
  const found = new Map(
    [...wanted].map((figure) => [figure, modelledFigure(figure, actual.figures[figure], deal, shock)]),
  );
  const missing = [...wanted].filter((figure) => !found.get(figure));
  if (missing.length > 0) return lacking(deal, missing);

  const figures = Object.fromEntries([...found].map(([figure, choice]) => [figure, choice?.value]));
  const { was = 0, wac, wal } = figures as { was?: number; wal: number; wac?: number };
  const { par, principalCash, assumptions } = modelledPar(
    deal,
    actual.figures.par,
    actual.measures?.defaultedPar ?? defaultedPar,
  );
  const poolWith = (fixedRate: number): Pool => ({ par, was, wac, wal, fixedRate, principalCash, ...actual.terms });
  const [lowest, ...others] = shares;
  const byCovenant = wanted.has("firstLien") && actual.figures.firstLien === undefined;
  return {
    ...(figures as Record<F | "was" | "wal", number>),
    was,
    actual: actual.figures,
    minFirstLien: covenantOf("firstLien", deal)?.value,
    loans: actual.loans,
    measures: actual.measures,
    reinvesting: isReinvesting(deal.dates),
    par,
    pools: [poolWith(lowest), ...others.map(poolWith)],
    assumptions: [
      ...assumptions,
      ...actual.assumptions,
      ...[...found.values()].flatMap((choice) => choice?.assumption ?? []),
      {
        name: "Fixed-rate share",
        value: shares,
        unit: "rate",
        basis: "user",
        source: others.length > 0 ? "None, and up to covenants.maxFixedRate; the worse value counts" : "The pool",
      },
    ],
    warnings: [
      ...actual.warnings.map((warning) => (byCovenant && warning.code === "no-lien" ? LIENS_FROM_COVENANT : warning)),
      ...outlivesNotes(deal, wal),
      ...[...found.values()].flatMap((choice) => choice?.warning ?? []),
    ],
  };
}

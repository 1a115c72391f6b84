import type { Pool as LoanPool, Measures, PoolTables } from "@clo-ratings/core-portfolio";
import type { Pool } from "@clo-ratings/waterfall";
import { formatValue } from "../format-value.js";
import { isReinvesting } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import type { Assumption, Refusal, Warning } from "../workings.js";
import { actualPool } from "./actual.js";
import { covenantOf, type Figure, type Figures, modelledFigure, TERMS } from "./figures.js";
import { modelledIncome } from "./income.js";
import { type LifeRule, modelledLife } from "./life.js";
import { onMatrixCase } from "./matrix-case.js";
import { modelledPar, rampedPar, withinTarget } from "./par.js";
import type { Shock } from "./shock.js";

export interface PoolSettings {
  /** Its `warf` and `diversity` are applied here; `recovery` is the methodology's to apply. */
  readonly shock?: Shock;
  /** The deal's loans from `poolOfDeal`, under the methodology's own rules. Default: other agencies' ratings count. */
  readonly loans?: LoanPool;
  /** Of a summary that does not list it. */
  readonly defaultedPar?: number;
  /** How a reinvesting deal's WAL is chosen. Default: Moody's 2.3.2.2. */
  readonly wal?: LifeRule;
  /** For the sale of an even profile's tail. Default: Moody's Exhibit 3. */
  readonly tables?: Partial<Pick<PoolTables, "liquidationValues">>;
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
  /**
   * Each pool is to be run with each of these as its `haircut`: none, and then its own if it has one. The worse value
   * counts, since a haircut that lasts for life traps interest and can flatter a class.
   */
  readonly haircuts: readonly [0, ...number[]];
  /** Years to the last repayment, where the loans' own schedule is modelled. Nothing can default later. */
  readonly lastRepayment?: number;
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

/** Moody's 4.2.9 passes over a basket of at most this share. */
const SMALL_CURRENCY_RISK = 0.05;

function unhedgedBasket({ dates, covenants: { maxUnhedged = 0 } }: Deal): Warning[] {
  if (!isReinvesting(dates) || maxUnhedged <= SMALL_CURRENCY_RISK + 1e-9) return [];
  const message = `covenants.maxUnhedged lets the manager hold ${formatValue(maxUnhedged, "rate")} of par in other currencies with no hedge, and these ratings leave out that risk. Allow for it by lowering the pool's par, or see moodys-bet, which models it.`;
  return [{ code: "unhedged-basket", message }];
}

const LIENS_FROM_COVENANT: Warning = {
  code: "no-lien",
  message: "No loan has a lien, so the first-lien share is the covenant's. Add a lien column.",
};

const ALL_FIRST_LIEN: Warning = {
  code: "all-first-lien",
  message:
    "No first-lien share is given, so every loan recovers as a first lien, whatever the WARR. Add portfolio.summary.firstLien.",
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
  written: Deal,
  needs: readonly F[],
  { shock = {}, loans, defaultedPar, wal: rule, tables }: PoolSettings = {},
): ModelledPool<F> | Refusal {
  const deal = onMatrixCase(written);
  const actual = actualPool(deal, loans, tables);
  if (!actual) return { status: "missing-data", reason: "The pool has no performing loans." };
  const shares = fixedRateShares(deal, actual.figures.fixedRate);
  const wanted = new Set<Figure>([...needs, "was", ...(shares.some(Boolean) ? (["wac"] as const) : [])]);
  if (shares[0] === 1) wanted.delete("was");
  wanted.delete("wal");
  const life = modelledLife(deal, actual, rule, tables);
  const found = new Map(
    [...wanted].map((figure) => [figure, modelledFigure(figure, actual.figures[figure], deal, shock)]),
  );
  const missing = [...wanted].filter((figure) => !found.get(figure));
  if (!life || missing.length > 0) return lacking(deal, life ? missing : [...missing, "wal"]);

  const figures = Object.fromEntries([...found].map(([figure, choice]) => [figure, choice?.value]));
  const { was = 0, wac } = figures as { was?: number; wac?: number };
  const { measures, terms } = actual;
  const {
    par,
    principalCash,
    assumptions,
    warnings = [],
  } = withinTarget(
    deal,
    modelledPar(deal, actual.figures.par, actual.defaultedPar || defaultedPar, measures?.unfundedPar),
  );
  const ramped = rampedPar(deal, actual.defaultedPar || defaultedPar || 0) !== undefined;
  const income = modelledIncome(deal, actual);
  const poolWith = (fixedRate: number): Pool => {
    const pool = { par, was, wac, fixedRate, principalCash, ...(ramped && { ramped }), ...terms, ...life.profile };
    return { ...pool, ...income.termsOf(pool) };
  };
  const [lowest, ...others] = shares;
  const byCovenant = wanted.has("firstLien") && actual.figures.firstLien === undefined;
  return {
    ...(figures as Record<F | "was" | "wal", number>),
    was,
    wal: life.wal,
    lastRepayment: life.lastRepayment,
    haircuts: terms.haircut ? [0, terms.haircut] : [0],
    actual: actual.figures,
    minFirstLien: covenantOf("firstLien", deal)?.value,
    loans: actual.loans,
    measures,
    reinvesting: isReinvesting(deal.dates),
    par,
    pools: [poolWith(lowest), ...others.map(poolWith)],
    assumptions: [
      ...assumptions,
      ...actual.assumptions,
      ...[...found.values()].flatMap((choice) => choice?.assumption ?? []),
      ...life.assumptions,
      ...income.assumptions,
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
      ...warnings,
      ...life.warnings,
      ...(byCovenant && !wanted.has("warr") && !actual.loans && !covenantOf("firstLien", deal) ? [ALL_FIRST_LIEN] : []),
      ...unhedgedBasket(deal),
      ...[...found.values()].flatMap((choice) => choice?.warning ?? []),
    ].filter(({ message }, at, all) => all.findIndex((other) => other.message === message) === at),
  };
}

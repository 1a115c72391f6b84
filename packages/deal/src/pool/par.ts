// How much collateral there is to model. None of it comes from nowhere.

import { formatValue } from "../format-value.js";
import { isReinvesting } from "../schema/dates.js";
import type { Deal } from "../schema/deal.js";
import type { Assumption, Warning } from "../workings.js";

export interface ModelledPar {
  readonly par: number;
  readonly principalCash: number;
  readonly assumptions: readonly Assumption[];
  readonly warnings?: readonly Warning[];
}

/** A smaller gap to the target is rounding. */
const ROUNDING = 1e-4;

const money = (amount: number): string => formatValue(amount, "amount");

function stated(name: string, value: number, source: string): Assumption {
  return { name, value, unit: "amount", basis: "user", source };
}

/** What is still to be drawn on term notes, or else on revolving ones. */
export function undrawnOf({ tranches }: Deal, revolving = false): number {
  return tranches.reduce((sum, note) => sum + (Boolean(note.revolving) === revolving ? (note.undrawn ?? 0) : 0), 0);
}

/** The target par less defaults, until the effective date. */
export function rampedPar({ dates, covenants: { targetPar = 0 } }: Deal, defaultedPar: number): number | undefined {
  const ramping = dates.effective !== undefined && dates.asOf < dates.effective;
  return ramping && targetPar > defaultedPar ? targetPar - defaultedPar : undefined;
}

/** Moody's 4.1.1: a commitment counts only as far as a reserve or a revolving note stands behind it. */
export function parInHand(deal: Deal, committed: number, unfunded: number): Required<ModelledPar> {
  const { principalCash: cash = 0, unfundedReserve: reserve = 0, summary } = deal.portfolio;
  const uncovered = Math.max(0, unfunded - undrawnOf(deal, true));
  const [unbacked, spare] = [Math.max(0, uncovered - reserve), Math.max(0, reserve - uncovered)];
  const [par, principalCash] = [committed - unbacked, cash + spare];
  const loans = `The performing loans${unbacked > 0 ? ", less commitments that nothing backs" : ""}`;
  const assumptions = [stated("Par", par, summary ? "portfolio.summary.par" : loans)];
  if (principalCash > 0) {
    const keys = [cash > 0 && "portfolio.principalCash", spare > 0 && "what no commitment needs of unfundedReserve"];
    assumptions.push(stated("Principal cash", principalCash, keys.filter(Boolean).join(", and ")));
  }
  const message = `Unfunded commitments of ${money(unbacked)} have no reserve or revolving note behind them, so they are not counted as collateral. Give any cash held for them as portfolio.unfundedReserve.`;
  const warnings = unbacked >= 0.005 ? [{ code: "unfunded-commitments", message }] : [];
  return { par, principalCash, assumptions, warnings };
}

/** Moody's 5.1.1 leaves the risk of missing the target to judgement. */
function ramped(deal: Deal, par: number, held: Required<ModelledPar>, defaultedPar: number): ModelledPar {
  const source = `covenants.targetPar${defaultedPar > 0 ? " less defaulted par" : ""}, before dates.effective`;
  const funds = held.par + held.principalCash + undrawnOf(deal);
  const message = `The pool is rated fully ramped, at ${money(par)}, but its loans, cash and undrawn notes come to ${money(funds)}. Give the cash still to be invested as portfolio.principalCash, or lower covenants.targetPar.`;
  const short = par > funds * (1 + ROUNDING) ? [{ code: "target-out-of-reach", message }] : [];
  return { par, principalCash: 0, assumptions: [stated("Par", par, source)], warnings: [...held.warnings, ...short] };
}

/**
 * While ramping up, the target par, which the cash in hand goes to buy. Lost par is never restored. `unfunded` is the
 * part of `actualPar` that is committed but not drawn.
 */
export function modelledPar(deal: Deal, actualPar: number, defaultedPar = 0, unfunded = 0): ModelledPar {
  const held = parInHand(deal, actualPar, unfunded);
  const par = rampedPar(deal, defaultedPar);
  return par === undefined ? held : ramped(deal, par, held, defaultedPar);
}

/** A manager who may trade need keep only the target par. Moody's 8.2 credits a buffer over it in monitoring alone. */
export function withinTarget(deal: Deal, modelled: ModelledPar): ModelledPar {
  const { par, principalCash, warnings = [] } = modelled;
  const target = isReinvesting(deal.dates) ? deal.covenants.targetPar : undefined;
  const warned = (code: string, message: string): ModelledPar => ({
    ...modelled,
    warnings: [...warnings, { code, message }],
  });
  const excess = target ? par + principalCash - target : 0;
  if (!deal.portfolio.capAtTargetPar) {
    const message = `Collateral is ${money(excess)} above covenants.targetPar and counts in full, though a manager who trades need not keep it. To model the target, set portfolio.capAtTargetPar: true.`;
    return target && excess > target * ROUNDING ? warned("par-above-target", message) : modelled;
  }
  if (!target || excess <= 0) {
    const why = target ? "collateral is not above the target" : "the deal does not reinvest or has no targetPar";
    return warned("idle-option", `portfolio.capAtTargetPar has nothing to act on, since ${why}.`);
  }
  const capped = { par: Math.min(par, target), principalCash: Math.max(0, target - par) };
  const source = "Within covenants.targetPar, by portfolio.capAtTargetPar";
  const cash = capped.principalCash > 0 ? [stated("Principal cash", capped.principalCash, source)] : [];
  return { ...capped, assumptions: [stated("Par", capped.par, source), ...cash], warnings };
}

/** What a result reports as modelled. The proceeds of undrawn notes buy loans, and a ramped pool already holds them. */
export function collateralIn(deal: Deal, pool: { readonly par: number; readonly principalCash?: number }): number {
  const drawn = rampedPar(deal, 0) === undefined ? undrawnOf(deal) : 0;
  return pool.par + (pool.principalCash ?? 0) + drawn;
}

import { holds } from "./conditions.js";
import type { Op } from "./op.js";
import type { State } from "./state.js";

function ceiling(state: State, { step }: Op): number {
  const limit = step.limit ?? Number.POSITIVE_INFINITY;
  if (step.upTo === undefined) return limit;
  if (step.upTo === "principalProceeds") return Math.min(limit, state.unusedPrincipal);
  let debt = 0;
  for (const note of state.notes) debt += note.debt;
  // Principal proceeds that a later list will spend are no deficiency.
  const held = state.spendsPrincipal ? 0 : state.principal;
  return Math.min(limit, Math.max(0, debt - state.assets.performing - held));
}

/** Hands a step only the cash that its source, share and limits allow, then takes back what it leaves. */
function runQualified(state: State, op: Op): void {
  if ((op.when !== null && !holds(state, op.when)) || (op.unless !== null && holds(state, op.unless))) return;
  const { source, step } = op;
  const own = state.cash;
  const allowed = Math.min((source === null ? own : source.available()) * (step.share ?? 1), ceiling(state, op));
  state.withheld = source === null ? own - allowed : own;
  state.cash = allowed;
  op.act(state, op);
  const spent = allowed - state.cash;
  state.cash = source === null ? state.withheld + state.cash : own;
  state.withheld = 0;
  if (spent <= 0) return;
  source?.draw(spent);
  if (step.upTo !== "principalProceeds") return;
  state.unusedPrincipal = Math.max(0, state.unusedPrincipal - spent);
  // Interest left in a combined list must not stand in for this principal in a later OC test. A cure is sized on
  // interest being spent first, and so leaves the principal.
  if (state.spendsPrincipal && source === null && step.pay !== "cure")
    state.principal = Math.max(0, state.principal - spent);
}

/** Runs a chain of steps on `state.cash`, until no later step could pay anything. */
export function runList(state: State, first: Op | null): void {
  for (let op = first; op !== null && (state.cash > 0 || op.drawsAhead); op = op.next) {
    if (op.plain) op.act(state, op);
    else runQualified(state, op);
  }
}

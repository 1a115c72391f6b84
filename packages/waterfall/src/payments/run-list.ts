import type { Op } from "./op.js";
import type { State } from "./state.js";

function ceiling(state: State, { step }: Op): number {
  const limit = step.limit ?? Number.POSITIVE_INFINITY;
  if (step.upTo === undefined) return limit;
  if (step.upTo === "principalProceeds") return Math.min(limit, state.unusedPrincipal);
  let debt = 0;
  for (const note of state.notes) debt += note.debt;
  return Math.min(limit, Math.max(0, debt - state.assets.performing));
}

/** Hands a step only the cash that its source, share and limits allow, then takes back what it leaves. */
function runQualified(state: State, op: Op): void {
  if (op.applies !== null && !op.applies()) return;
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
  if (step.upTo === "principalProceeds") state.unusedPrincipal = Math.max(0, state.unusedPrincipal - spent);
}

/** Runs a chain of steps on `state.cash`, until no later step could pay anything. */
export function runList(state: State, first: Op | null): void {
  for (let op = first; op !== null && (state.cash > 0 || op.drawsAhead); op = op.next) {
    if (op.plain) op.act(state, op);
    else runQualified(state, op);
  }
}

import { extended } from "../extended.js";
import { irr } from "../irr.js";
import { Machine } from "../machine.js";
import { claimOf, isRepaid } from "../ranks.js";
import type { Pool, Scenario } from "../scenario.js";
import type { Structure } from "../structure.js";
import { type Money, money, sum, text } from "./money.js";
import { LedgerRecorder } from "./recorder.js";
import type { ClassSummary, Ledger, LedgerPayment } from "./types.js";

function total(payments: readonly LedgerPayment[]): Money {
  return sum(payments.map(({ amount }) => ({ amount: money(amount) })));
}

function isInterest({ of, list }: LedgerPayment): boolean {
  return of === undefined ? list === "interest" : of !== "principal";
}

/** One run of the engine, written down to the cent. */
export function ledgerOf(structure: Structure, pool: Pool, scenario: Scenario): Ledger {
  const machine = new Machine(extended(structure, scenario.exerciseOptions), pool);
  const recorder = new LedgerRecorder(structure, machine);
  machine.run(scenario, recorder);
  const { periods } = recorder;
  const { actual360, accrual } = machine.state.periods;
  // The share of the first coupon that a buyer at `asOf` pays for.
  const accrued = 1 - (actual360[0] as number) / (accrual.actual360[0] as number);
  const classes = structure.tranches.map((tranche): ClassSummary => {
    const { name, balance, equity = false } = tranche;
    const note = equity ? undefined : machine.state.note(name);
    const byDate = periods.map(({ uses }) =>
      uses.filter(({ payee, of, reason }) => payee === name && (of !== undefined || reason === "distribution")),
    );
    const received = byDate.flat();
    // What the holders at `asOf` receive, though a refinancing may add to the class.
    const cash = byDate.map((payments, p) => total(payments).toNumber() * (recorder.held[p]?.get(name) ?? 1));
    return {
      name,
      equity,
      balance: text(balance),
      ...(isRepaid(tranche, structure) && { repaid: true }),
      interest: text(total(received.filter(isInterest))),
      principal: text(total(received.filter((payment) => !isInterest(payment)))),
      yield:
        tranche.notional === undefined
          ? irr(claimOf(tranche) * (1 + (note?.rates[0] ?? 0) * accrued), cash, machine.state.periods.times)
          : null,
      life: isRepaid(tranche, structure) ? null : (note?.life ?? null),
      loss: note?.loss ?? null,
      whole: note?.whole ?? null,
    };
  });
  return { periods, classes };
}

import { testedDebt } from "./ranks.js";
import type { Structure, Tranche } from "./structure.js";

/** A deal file's trigger must be above 100%. */
const LOWEST_TRIGGER = 1.0001;

/** A Class X is repaid on the same dates and in the same proportions, whatever its size. */
function resized(note: Tranche, balance: number): Tranche {
  const { schedule } = note;
  if (!schedule || "instalments" in schedule || note.balance === 0 || balance === note.balance)
    return { ...note, balance };
  const scale = balance / note.balance;
  return { ...note, balance, schedule: schedule.map(({ date, amount }) => ({ date, amount: amount * scale })) };
}

/**
 * A copy of a structure with new balances for the notes named. The equity takes up the difference, down to zero.
 * Every OC trigger keeps its opening cushion, in points, against `collateral`, down to `lowestTrigger`.
 */
export function resizeTranches<S extends Structure>(
  structure: S,
  balances: ReadonlyMap<string, number>,
  collateral: number,
  lowestTrigger: number = LOWEST_TRIGGER,
): S {
  const before = structure.tranches;
  for (const name of balances.keys()) {
    if (!before.some((note) => note.name === name && !note.equity)) throw new RangeError(`"${name}" is not a note.`);
    if (before.some((note) => note.name === name && note.notional !== undefined) && balances.get(name) !== 0)
      throw new RangeError(`"${name}" is interest-only, and has no balance.`);
  }
  const growth = before.reduce((sum, { name, balance }) => sum + (balances.get(name) ?? balance) - balance, 0);
  const equity = before.reduce((sum, tranche) => sum + (tranche.equity ? tranche.balance : 0), 0);
  const after = before.map((tranche) => {
    if (!tranche.equity) return resized(tranche, balances.get(tranche.name) ?? tranche.balance);
    return { ...tranche, balance: equity > 0 ? Math.max(0, tranche.balance - growth * (tranche.balance / equity)) : 0 };
  });
  const moved = (trigger: number, name?: string): number => {
    const [was, now] = [testedDebt(before, name), testedDebt(after, name)];
    if (was === now || was === 0 || now === 0) return trigger;
    return Math.max(lowestTrigger, trigger + collateral / now - collateral / was);
  };
  const test = structure.reinvestmentTest;
  return {
    ...structure,
    tranches: after.map((note) => (note.oc === undefined ? note : { ...note, oc: moved(note.oc, note.name) })),
    ...(test && { reinvestmentTest: { ...test, oc: moved(test.oc) } }),
  };
}

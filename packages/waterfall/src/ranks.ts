import type { Structure, Tranche } from "./structure.js";

/** What a class owes at `asOf`, as an OC test counts it. */
export function debtOf({ balance, deferredInterest = 0 }: Tranche): number {
  return balance + deferredInterest;
}

/** All that a class is owed at `asOf`, on which its loss is measured. */
export function claimOf(tranche: Tranche): number {
  return debtOf(tranche) + (tranche.arrears ?? 0);
}

/** A note that is owed nothing at `asOf`, and will earn nothing. */
export function isRepaid(tranche: Tranche, { tranches, dates }: Pick<Structure, "tranches" | "dates">): boolean {
  const { equity, notional = 0, maturity = dates.maturity } = tranche;
  if (equity || claimOf(tranche) > 0) return false;
  if (maturity < dates.firstPayment) return true;
  if (typeof notional === "number") return notional === 0;
  if ("of" in notional) return tranches.every(({ name, balance }) => balance === 0 || !notional.of.includes(name));
  return notional.every(({ amount }, at) => amount === 0 || (notional[at + 1]?.date ?? maturity) <= dates.asOf);
}

/** The notes, grouped into ranks that are paid pari passu, most senior first. */
export function ranksOf<T extends Tranche>(tranches: readonly T[]): T[][] {
  const ranks: T[][] = [];
  for (const tranche of tranches) {
    if (tranche.equity) continue;
    const above = ranks.at(-1);
    if (above && tranche.pariPassuWith !== undefined) above.push(tranche);
    else ranks.push([tranche]);
  }
  return ranks;
}

/** The opening debt that an OC test on this tranche counts: its rank and those above, without any Class X. */
export function testedDebt(tranches: readonly Tranche[], name?: string): number {
  const ranks = ranksOf(tranches);
  const own = ranks.findIndex((rank) => rank.some((member) => member.name === name));
  const counted = ranks.slice(0, own < 0 ? undefined : own + 1).flat();
  return counted.reduce((sum, note) => sum + (note.schedule ? 0 : debtOf(note)), 0);
}

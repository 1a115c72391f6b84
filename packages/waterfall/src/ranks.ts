import type { Tranche } from "./structure.js";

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
  return counted.reduce((sum, note) => sum + (note.schedule ? 0 : note.balance), 0);
}

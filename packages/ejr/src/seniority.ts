// Section VI: recovery by three seniorities.
import { type Holding, type Lien, totalPar } from "@clo-ratings/core-portfolio";
import type { Deal, ModelledPool } from "@clo-ratings/methodology";
import type { BySeniority, Seniority } from "./tables.js";

/** A first-lien last-out loan is paid after the rest of the first lien, so it is taken as a second. */
const SENIORITIES: Readonly<Record<Lien, Seniority>> = {
  "first lien": "firstLien",
  "other secured": "firstLien",
  "first lien last out": "secondLien",
  "second lien": "secondLien",
  "senior unsecured": "secondLien",
  subordinated: "subordinated",
};

const NONE: BySeniority = { firstLien: 0, secondLien: 0, subordinated: 0 };

/** Its seniority is not given, so another agency's recovery rate at AAA places it. */
export const goesByRecovery = ({ loan }: Holding): boolean => !loan.lien && !loan.dip && loan.recovery !== undefined;

/** One loan as a blend of seniorities. One placed by its rate blends the two nearest, in a line beyond the ends. */
export function blendOf(holding: Holding, atAaa: BySeniority): BySeniority {
  if (!goesByRecovery(holding)) return { ...NONE, [SENIORITIES[holding.lien]]: 1 };
  const { recovery = 0 } = holding.loan;
  const { firstLien, secondLien, subordinated } = atAaa;
  const isSenior = secondLien === subordinated || (recovery >= secondLien && firstLien > secondLien);
  const [upper, lower] = isSenior ? (["firstLien", "secondLien"] as const) : (["secondLien", "subordinated"] as const);
  const gap = atAaa[upper] - atAaa[lower];
  const weight = gap > 0 ? (recovery - atAaa[lower]) / gap : 0;
  return { ...NONE, [upper]: weight, [lower]: 1 - weight };
}

/** The recovery rate of a blend. */
export function recoveryOf(blend: BySeniority, rates: BySeniority): number {
  const rate =
    blend.firstLien * rates.firstLien + blend.secondLien * rates.secondLien + blend.subordinated * rates.subordinated;
  return Math.min(1, Math.max(0, rate));
}

/**
 * The pool as a blend. `firstLien` is the modelled share, given where there are no loans to say more; all the rest is
 * then second lien. A manager may also trade first liens for second liens down to the covenant.
 */
export function poolBlend(deal: Deal, pool: ModelledPool & { firstLien?: number }, atAaa: BySeniority): BySeniority {
  const { loans, firstLien, reinvesting } = pool;
  if (firstLien !== undefined || !loans)
    return { ...NONE, firstLien: firstLien ?? 0, secondLien: 1 - (firstLien ?? 0) };
  const par = totalPar(loans.performing);
  const held = { ...NONE };
  for (const holding of loans.performing) {
    const blend = blendOf(holding, atAaa);
    for (const key of Object.keys(held) as Seniority[]) held[key] += (blend[key] * holding.par) / par;
  }
  const { minFirstLien = Number.POSITIVE_INFINITY } = reinvesting ? deal.covenants : {};
  const traded = Math.max(0, held.firstLien - minFirstLien);
  return { ...held, firstLien: held.firstLien - traded, secondLien: held.secondLien + traded };
}

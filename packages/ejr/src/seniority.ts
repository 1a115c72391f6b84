// Section VI: recovery by three seniorities.
import { type Holding, type Lien, totalPar } from "@clo-ratings/core-portfolio";
import type { ModelledPool } from "@clo-ratings/deal";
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

/** Shares of par by seniority, and the share that recovers in full. Any rest recovers nothing. */
export type Blend = BySeniority & { readonly inFull: number };

const NONE: Blend = { firstLien: 0, secondLien: 0, subordinated: 0, inFull: 0 };

/** Worst first. */
const PARTS = ["subordinated", "secondLien", "firstLien", "inFull"] as const;

/** It has no corporate seniority, so another agency's recovery rate at AAA places it. */
export const goesByRecovery = ({ loan }: Holding): boolean =>
  loan.recovery !== undefined && (loan.asset_type === "structured finance" || (!loan.lien && !loan.dip));

/** One placed by its rate blends the parts on either side of it, so that at no level is it outside 0% to 100%. */
export function blendOf(holding: Holding, atAaa: BySeniority): Blend {
  if (!goesByRecovery(holding)) return { ...NONE, [SENIORITIES[holding.lien]]: 1 };
  const { recovery = 0 } = holding.loan;
  const rates: Blend = { ...atAaa, inFull: 1 };
  const upper = PARTS.find((part) => rates[part] >= recovery) ?? "inFull";
  const lower = PARTS[PARTS.indexOf(upper) - 1];
  const floor = lower ? rates[lower] : 0;
  const weight = rates[upper] > floor ? (recovery - floor) / (rates[upper] - floor) : 1;
  return { ...NONE, [upper]: weight, ...(lower && { [lower]: 1 - weight }) };
}

/** The recovery rate of a blend. */
export function recoveryOf(blend: Blend, rates: BySeniority): number {
  return PARTS.reduce((sum, part) => sum + blend[part] * (part === "inFull" ? 1 : rates[part]), 0);
}

/**
 * The pool as a blend. `firstLien` is the modelled share, given where there are no loans to say more; all the rest is
 * then second lien. A manager may also trade the best loans for plain first liens, and those for second liens down
 * to the covenant.
 */
export function poolBlend(pool: ModelledPool & { firstLien?: number }, atAaa: BySeniority): Blend {
  const { loans, firstLien, reinvesting, minFirstLien } = pool;
  if (firstLien !== undefined || !loans)
    return { ...NONE, firstLien: firstLien ?? 0, secondLien: 1 - (firstLien ?? 0) };
  const par = totalPar(loans.performing);
  const held = { ...NONE };
  for (const holding of loans.performing) {
    const blend = blendOf(holding, atAaa);
    for (const part of PARTS) held[part] += (blend[part] * holding.par) / par;
  }
  if (!reinvesting || minFirstLien === undefined) return held;
  const senior = held.firstLien + held.inFull;
  const traded = Math.max(0, senior - minFirstLien);
  return { ...held, inFull: 0, firstLien: senior - traded, secondLien: held.secondLien + traded };
}

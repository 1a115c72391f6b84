import type { Deal } from "../deal/deal.js";
import type { Assumption } from "../result.js";

export interface ModelledPar {
  readonly par: number;
  readonly principalCash: number;
  readonly assumptions: readonly Assumption[];
}

/** The target par less defaults, until the effective date. */
export function rampedPar({ dates, covenants: { targetPar = 0 } }: Deal, defaultedPar: number): number | undefined {
  const ramping = dates.effective !== undefined && dates.asOf < dates.effective;
  return ramping && targetPar > defaultedPar ? targetPar - defaultedPar : undefined;
}

/** While ramping up, the target par, which the cash in hand goes to buy. Lost par is never restored. */
export function modelledPar(deal: Deal, actualPar: number, defaultedPar = 0): ModelledPar {
  const stated = (name: string, value: number, source: string): Assumption => {
    return { name, value, unit: "amount", basis: "user", source };
  };
  const par = rampedPar(deal, defaultedPar);
  if (par !== undefined) {
    const source = `covenants.targetPar${defaultedPar > 0 ? " less defaulted par" : ""}, before dates.effective`;
    return { par, principalCash: 0, assumptions: [stated("Par", par, source)] };
  }
  const { principalCash = 0, summary } = deal.portfolio;
  const assumptions = [stated("Par", actualPar, summary ? "portfolio.summary.par" : "The performing loans")];
  if (principalCash > 0) assumptions.push(stated("Principal cash", principalCash, "portfolio.principalCash"));
  return { par: actualPar, principalCash, assumptions };
}

// Our stand-in for the agency's unpublished CRE Credit Model: a lognormal sale value set against the debt.
import { normalCdf } from "@clo-ratings/methodology";

export interface Sale {
  /** The standard deviation of the logarithm of the sale value. */
  readonly dispersion: number;
  /** The share of the sale value that reaches the lender. */
  readonly proceeds: number;
}

/** Both are shares of the balance. `loss` is unconditional, so it is never above `defaultProbability`. */
export interface Credit {
  readonly defaultProbability: number;
  readonly loss: number;
}

/** The fall in value when net cash flow is cut and the cap rate rises by a share of itself. */
export function valueFall(cashFlowCut: number, capRateRise: number): number {
  return 1 - (1 - cashFlowCut) / (1 + capRateRise);
}

/** A loan whose debt is `stressedLtv` times the median sale value. It defaults when the sale value is below its debt. */
export function loanCredit(stressedLtv: number, { dispersion, proceeds }: Sale): Credit {
  const z = Math.log(stressedLtv) / dispersion;
  const defaultProbability = normalCdf(z);
  const meanValueBelow = (Math.exp(dispersion ** 2 / 2) * normalCdf(z - dispersion)) / stressedLtv;
  return { defaultProbability, loss: Math.max(0, defaultProbability - proceeds * meanValueBelow) };
}

/** A default shows that the value is below the debt, whatever the last appraisal said. */
export function defaultedCredit(stressedLtv: number, sale: Sale): Credit {
  const { defaultProbability, loss } = loanCredit(stressedLtv, sale);
  // Where default was all but impossible, the value can only be just under the debt.
  return { defaultProbability: 1, loss: defaultProbability > 1e-100 ? loss / defaultProbability : 1 - sale.proceeds };
}

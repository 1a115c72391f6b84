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

/** What a sale leaves short of `claim`, in the mean, counting only sales below `below`. Both are shares of the debt. */
function shortfall(claim: number, below: number, stressedLtv: number, { dispersion, proceeds }: Sale): number {
  const z = Math.log(stressedLtv * below) / dispersion;
  return claim * normalCdf(z) - (proceeds * Math.exp(dispersion ** 2 / 2) * normalCdf(z - dispersion)) / stressedLtv;
}

/**
 * A loan at maturity. All the debt on its property is `stressedLtv` times the median sale value, and the share `prior`
 * of that debt is paid first. It defaults when the sale value is below the debt.
 */
function balloonCredit(stressedLtv: number, sale: Sale, prior = 0): Credit {
  const defaultProbability = normalCdf(Math.log(stressedLtv) / sale.dispersion);
  if (prior >= 1) return { defaultProbability, loss: defaultProbability };
  const ofSeniors = prior > 0 ? shortfall(prior, Math.min(1, prior / sale.proceeds), stressedLtv, sale) : 0;
  const loss = (shortfall(1, 1, stressedLtv, sale) - ofSeniors) / (1 - prior);
  return { defaultProbability, loss: Math.min(defaultProbability, Math.max(0, loss)) };
}

/**
 * With the chance `inTerm` of a default before maturity, which is 1 for a loan that is in default. Such a default shows
 * that the value is below the debt, whatever the last appraisal said.
 */
export function loanCredit(stressedLtv: number, sale: Sale, inTerm: number, prior = 0): Credit {
  const balloon = balloonCredit(stressedLtv, sale, prior);
  // Where default was all but impossible, the value can only be just under the debt.
  const severity =
    balloon.defaultProbability > 1e-100
      ? balloon.loss / balloon.defaultProbability
      : Math.min(1, (1 - sale.proceeds) / (1 - prior) || 0);
  const defaultProbability = 1 - (1 - inTerm) * (1 - balloon.defaultProbability);
  return { defaultProbability, loss: defaultProbability * severity };
}

/** Yearly hazards of default before maturity. */
export interface TermRisk {
  /** Of any loan, while its business plan is under way. */
  readonly plan: number;
  readonly planYears: number;
  /** Of a loan whose cash flow is short of its debt service, for as long as it runs. */
  readonly uncovered: number;
}

/** The chance of a default within `years`. Cash flow is as dispersed as value, about a median of `coverage`. */
export function termDefault(years: number, coverage: number, risk: TermRisk, { dispersion }: Sale): number {
  const short = coverage > 0 ? normalCdf(-Math.log(coverage) / dispersion) : 1;
  return 1 - Math.exp(-risk.plan * Math.min(years, risk.planYears) - risk.uncovered * short * years);
}

// What the OC tests take off performing par: Moody's sections 4.2.1, 4.2.2 and 4.2.7.1.
import { NOTCH } from "../ratings.js";
import { dayOf, monthsFrom } from "./days.js";
import { carryingRateOf } from "./defaults.js";
import { totalPar } from "./total.js";
import type { Holding, Pool, PoolWarning } from "./types.js";

export interface DiscountThresholds {
  /** A purchase below this price is a deep discount. */
  readonly below: number;
  /** The same, for an asset rated B3 or higher. */
  readonly belowIfB3: number;
  /** A price above this ends it. */
  readonly cure: number;
}

/** The indenture's terms. Defaults are those that Moody's calls typical. */
export interface HaircutTerms {
  /** The share of par, with principal cash, above which Caa assets are carried at their price. Default 7.5%. */
  readonly caaLimit?: number;
  /** Whose rating makes an asset Caa. Default `instrument`. */
  readonly caaBy?: "instrument" | "obligor";
  readonly loanDiscount?: Partial<DiscountThresholds>;
  readonly bondDiscount?: Partial<DiscountThresholds>;
  readonly principalCash?: number;
}

export interface Haircuts {
  readonly deepDiscount: number;
  /** Beyond any deep-discount haircut on the same par, so that the more conservative of the two counts. */
  readonly excessCaa: number;
  /** Loans that have paid in kind for long enough to be carried as defaulted. */
  readonly payingInKind: number;
  readonly total: number;
  readonly warnings: readonly PoolWarning[];
}

const TYPICAL = {
  caaLimit: 0.075,
  loan: { below: 0.85, belowIfB3: 0.8, cure: 0.9 },
  bond: { below: 0.8, belowIfB3: 0.75, cure: 0.85 },
};

/** A tape holds one price, so a price above the cure level is taken to have lasted the 30 days. */
export function isDeepDiscount({ loan, instrumentNotch }: Holding, terms: HaircutTerms): boolean {
  if (loan.deep_discount !== undefined || !loan.purchase_price) return loan.deep_discount ?? false;
  const isLoan = (loan.asset_type ?? "loan") === "loan";
  const [own, typical] = isLoan ? [terms.loanDiscount, TYPICAL.loan] : [terms.bondDiscount, TYPICAL.bond];
  const key = instrumentNotch <= NOTCH.B3 ? "belowIfB3" : "below";
  return loan.purchase_price < (own?.[key] ?? typical[key]) && (loan.price ?? 0) <= (own?.cure ?? typical.cure);
}

export function isCaa({ instrumentNotch, credit }: Holding, { caaBy }: HaircutTerms): boolean {
  return (caaBy === "obligor" ? credit.notch : instrumentNotch) >= NOTCH.Caa1;
}

/** With no date, a loan that is paying in kind is taken to have done so for long enough. */
function hasLongPaidInKind({ loan, instrumentNotch }: Holding, asOf: string): boolean {
  if (loan.pik === false) return false;
  // A loan that still pays part of its interest in cash is a partial PIK loan, and needs a date to be carried lower.
  if (!loan.pik_since) return loan.pik === true && !loan.pik_rate;
  const period = Math.round(12 / (loan.payments_per_year ?? 4));
  const months = instrumentNotch <= NOTCH.Baa3 ? Math.min(12, 2 * period) : Math.min(6, period);
  return dayOf(asOf) >= monthsFrom(loan.pik_since, months);
}

export function ocHaircuts({ performing, settings }: Pool, terms: HaircutTerms = {}): Haircuts {
  const carried = (holding: Holding): number => {
    const { purchase_price, price = 1 } = holding.loan;
    return isDeepDiscount(holding, terms) ? Math.min(1, purchase_price || price) : 1;
  };
  let [deepDiscount, excessCaa, payingInKind] = [0, 0, 0];
  const caa: Holding[] = [];
  for (const holding of performing) {
    if (hasLongPaidInKind(holding, settings.asOf)) {
      payingInKind += holding.par * (1 - Math.min(carryingRateOf(holding), carried(holding)));
      continue;
    }
    deepDiscount += holding.par * (1 - carried(holding));
    if (settings.assetClass === "corporate" && isCaa(holding, terms)) caa.push(holding);
  }
  const allowed = (terms.caaLimit ?? TYPICAL.caaLimit) * (totalPar(performing) + (terms.principalCash ?? 0));
  let excess = totalPar(caa) - allowed;
  // The excess is the cheapest par, which any loan with no price could be.
  const unpriced = Math.min(excess, totalPar(caa.filter(({ loan }) => loan.price === undefined)));
  for (const holding of caa.sort((a, b) => (a.loan.price ?? 9) - (b.loan.price ?? 9))) {
    if (excess < 0.005) break;
    const par = Math.min(excess, holding.par);
    excessCaa += par * Math.max(0, carried(holding) - (holding.loan.price ?? 1));
    excess -= par;
  }
  const message = `Caa par of ${Math.round(unpriced).toLocaleString("en-US")} that may be excess has no price, so the OC tests carry it at par, which flatters them. Add a price column.`;
  const warnings = unpriced >= 0.005 ? [{ code: "unpriced-caa", message }] : [];
  return { deepDiscount, excessCaa, payingInKind, total: deepDiscount + excessCaa + payingInKind, warnings };
}

// The conventional bullet bond against which a non-standard promise is judged (Appendix 14, Formula 14-5).

export interface BondTerms {
  readonly paymentsPerYear: number;
  /** The risk-free interest on a unit of par over a period, counted from 0. */
  readonly riskFree: (period: number) => number;
  readonly cumulativeDefaults: (years: number) => number;
  readonly recovery: number;
}

export interface BenchmarkBond {
  /** The credit spread for one period that prices the bond at par. */
  readonly spread: number;
  readonly expectedLoss: number;
  readonly duration: number;
}

/** The search gives up here, far beyond the duration of any instrument. */
const LONGEST_YEARS = 300;

/** The par bonds that mature after 1, 2, 3 and more periods. */
export function* benchmarkBonds(terms: BondTerms): Generator<BenchmarkBond> {
  const { paymentsPerYear, riskFree, cumulativeDefaults, recovery } = terms;
  let [discount, survival] = [1, 1];
  const expected = { annuity: 0, flows: 0 };
  const promised = { annuity: 0, flows: 0, timedAnnuity: 0, timedFlows: 0 };
  for (let period = 0; period < LONGEST_YEARS * paymentsPerYear; period++) {
    const years = (period + 1) / paymentsPerYear;
    const rate = riskFree(period);
    const defaults = survival - (1 - cumulativeDefaults(years));
    survival -= defaults;
    discount /= 1 + rate;
    expected.annuity += survival * discount;
    expected.flows += (survival * rate + defaults * recovery) * discount;
    promised.annuity += discount;
    promised.flows += rate * discount;
    promised.timedAnnuity += years * discount;
    promised.timedFlows += years * rate * discount;

    const spread = (1 - expected.flows - survival * discount) / expected.annuity;
    const promise = promised.flows + spread * promised.annuity + discount;
    const duration = (promised.timedFlows + spread * promised.timedAnnuity + years * discount) / promise;
    yield { spread, expectedLoss: (promise - 1) / promise, duration };
  }
}

/** The expected loss of the par bond with this duration, linear between the two maturities either side of it. */
export function benchmarkLoss(terms: BondTerms, duration: number): number {
  let shorter = { duration: 0, expectedLoss: 0 };
  for (const bond of benchmarkBonds(terms)) {
    // A bond that is certain to default in its first period has no price.
    if (!Number.isFinite(bond.expectedLoss)) return 1;
    if (bond.duration >= duration) {
      const along = (duration - shorter.duration) / (bond.duration - shorter.duration);
      return shorter.expectedLoss + along * (bond.expectedLoss - shorter.expectedLoss);
    }
    shorter = bond;
  }
  return shorter.expectedLoss;
}

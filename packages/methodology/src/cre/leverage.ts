import type { Loan, Property } from "@clo-ratings/core-portfolio";

/** A loan's debt against its collateral. Both amounts are the whole loan's, in the loan's currency. */
export interface Leverage {
  readonly ltv: number;
  readonly value: number;
}

/** Tapes write zero for a figure that they do not have. */
function positive(figure: number | undefined): number | undefined {
  return figure !== undefined && figure > 0 ? figure : undefined;
}

function capitalised(ncf: number | undefined, capRate: number | undefined): number | undefined {
  return ncf !== undefined && capRate ? positive(ncf / capRate) : undefined;
}

/** Net cash flow over the cap rate, or else the value on the tape. */
export function propertyValue({ ncf, cap_rate, value }: Property): number | undefined {
  return capitalised(ncf, cap_rate) ?? positive(value);
}

function asIsValue(loan: Loan): number | undefined {
  const parts = (loan.properties ?? []).map((property) => propertyValue({ cap_rate: loan.cap_rate, ...property }));
  return propertyValue(loan) ?? positive(parts.reduce((sum: number, part) => sum + (part ?? Number.NaN), 0));
}

function wholeLoan({ par, whole_loan_balance = 0 }: Loan): number {
  return Math.max(par, whole_loan_balance);
}

function leverage(debt: number, ltv: number | undefined, value: number | undefined): Leverage | undefined {
  if (ltv) return { ltv, value: value ?? debt / ltv };
  return value === undefined ? undefined : { ltv: debt / value, value };
}

/**
 * On the funded balance. The tape's own ratio comes first: a pool often holds one piece of a larger loan, and that
 * ratio counts the pieces that rank with it.
 */
export function asIsLeverage(loan: Loan): Leverage | undefined {
  return leverage(wholeLoan(loan), loan.ltv, asIsValue(loan));
}

/** On the fully funded commitment, against the value once the business plan is done. */
export function stabilisedLeverage(loan: Loan): Leverage | undefined {
  const value = capitalised(loan.stabilised_ncf, loan.cap_rate) ?? positive(loan.stabilised_value);
  // Without a whole-loan balance, only the tape's ratio shows that other pieces exist.
  const implied = loan.whole_loan_balance ? 0 : (loan.ltv ?? 0) * (positive(loan.value) ?? asIsValue(loan) ?? 0);
  const debt = Math.max(wholeLoan(loan), implied) + futureFunding(loan);
  return leverage(debt, loan.stabilised_ltv, value);
}

/** Rows that share an id and a value are lots of one loan, so each is as levered as all of them together. */
export function withLotsJoined(loans: readonly Loan[]): Loan[] {
  const keys = loans.map((loan) => (loan.id === undefined || loan.ltv ? undefined : `${asIsValue(loan)} ${loan.id}`));
  const totals = new Map<string | undefined, number>();
  for (const [at, { par }] of loans.entries()) totals.set(keys[at], (totals.get(keys[at]) ?? 0) + par);
  return loans.map((loan, at) => {
    const total = keys[at] === undefined ? 0 : (totals.get(keys[at]) ?? 0);
    return total > wholeLoan(loan) ? { ...loan, whole_loan_balance: total } : loan;
  });
}

/** What the lender has committed and not yet advanced. */
export function futureFunding({ future_funding, unfunded }: Loan): number {
  return future_funding ?? unfunded ?? 0;
}

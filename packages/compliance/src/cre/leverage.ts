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

function stabilisedValue({ stabilised_ncf, cap_rate, stabilised_value }: Loan): number | undefined {
  return capitalised(stabilised_ncf, cap_rate) ?? positive(stabilised_value);
}

/** Without a whole-loan balance, only the tape's ratio shows that other pieces exist. */
function fundedDebt(loan: Loan): number {
  const implied = loan.whole_loan_balance ? 0 : (loan.ltv ?? 0) * (positive(loan.value) ?? asIsValue(loan) ?? 0);
  return Math.max(wholeLoan(loan), implied);
}

/** On the fully funded commitment, against the value once the business plan is done. */
export function stabilisedLeverage(loan: Loan): Leverage | undefined {
  return leverage(fundedDebt(loan) + futureFunding(loan), loan.stabilised_ltv, stabilisedValue(loan));
}

function securityOf(loan: Loan): string | undefined {
  const name = loan.collateral_id ?? loan.id ?? loan.obligor;
  return name && `${asIsValue(loan) ?? stabilisedValue(loan)} ${name}`;
}

/** Rows that name one security and repeat its value share it, so each is as levered as all of them together. */
export function withLotsJoined(loans: readonly Loan[]): Loan[] {
  const keys = loans.map(securityOf);
  const totals = new Map<string, { rows: number; par: number; future: number }>();
  for (const [at, loan] of loans.entries()) {
    const key = keys[at];
    if (key === undefined) continue;
    const { rows = 0, par = 0, future = 0 } = totals.get(key) ?? {};
    totals.set(key, { rows: rows + 1, par: par + loan.par, future: future + futureFunding(loan) });
  }
  return loans.map((loan, at) => {
    const total = totals.get(keys[at] ?? "");
    if (!total || total.rows === 1) return loan;
    const debt = Math.max(fundedDebt(loan), total.par);
    const stabilised = leverage(debt + total.future, loan.stabilised_ltv, stabilisedValue(loan));
    return { ...loan, whole_loan_balance: debt, ...(stabilised && { stabilised_ltv: stabilised.ltv }) };
  });
}

/** What the lender has committed and not yet advanced. */
export function futureFunding({ future_funding, unfunded }: Loan): number {
  return positive(future_funding) ?? unfunded ?? 0;
}

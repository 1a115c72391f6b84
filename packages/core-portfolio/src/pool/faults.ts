// What stops a list of loans from being measured.
import type { Loan } from "../loan.js";
import { groupBy } from "./total.js";
import type { PoolOptions } from "./types.js";

export interface LoanFault {
  /** The position of the loan, or of the first of several. */
  readonly index: number;
  readonly field: keyof Loan;
  readonly message: string;
  readonly fix: string;
}

/** Thrown by `resolvePool` with what `loanFaults` returns. */
export class PoolError extends Error {
  override readonly name: string = "PoolError";
  readonly faults: readonly LoanFault[];

  constructor(faults: readonly LoanFault[]) {
    super(faults.map(({ message, fix }) => `${message}. ${fix}`).join("\n"));
    this.faults = faults;
  }
}

/** How a message names a loan. */
export function loanName(loan: Loan, index: number): string {
  return [loan.obligor, loan.id].filter(Boolean).join(" ") || `loan ${index + 1}`;
}

type Money = Pick<PoolOptions, "currency" | "fxRates">;

/** The stated currency, or else the commonest among the loans that have no rate to another. */
export function currencyOf(loans: readonly Loan[], { currency, fxRates }: Money): string | undefined {
  if (currency) return currency;
  const own = loans.filter((loan) => loan.currency && (loan.fx_rate ?? fxRates?.[loan.currency] ?? 1) === 1);
  return [...groupBy(own, (loan) => loan.currency)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

export function fxRateOf(loan: Loan, { currency, fxRates }: Money): number | undefined {
  if (loan.currency === undefined) return loan.fx_rate ?? 1;
  return loan.currency === currency ? 1 : (loan.fx_rate ?? fxRates?.[loan.currency]);
}

function currencyFaults(loans: readonly Loan[], options: Money): LoanFault[] {
  const money = { ...options, currency: currencyOf(loans, options) };
  const foreign = loans.filter((loan) => fxRateOf(loan, money) === undefined);
  return [...groupBy(foreign, (loan) => loan.currency)].map(([currency, held]) => {
    const index = loans.indexOf(held[0] as Loan);
    const others = held.length > 1 ? ` and ${held.length - 1} more are` : " is";
    return {
      index,
      field: "currency",
      message: `${loanName(held[0] as Loan, index)}${others} in ${currency}, which cannot be added to ${money.currency}`,
      fix: `Give the value of one ${currency} in ${money.currency}: portfolio.fxRates.${currency} or an fx_rate column.`,
    };
  });
}

function ownFault(loan: Loan, index: number, asOf: string): LoanFault | undefined {
  const fault = (field: keyof Loan, message: string, fix: string): LoanFault => {
    return { index, field, message: `${loanName(loan, index)} ${message}`, fix };
  };
  if (loan.asset_type === "structured finance" && loan.recovery === undefined) {
    return fault("recovery", "is structured finance with no recovery", "Give the rate from the indenture's table.");
  }
  if (!Array.isArray(loan.amortisation)) return undefined;
  const due = loan.amortisation.reduce((sum, { date, amount }) => sum + (date > asOf ? amount : 0), 0);
  if (due > (loan.par + (loan.unfunded ?? 0)) * (1 + 1e-6)) {
    return fault("amortisation", `repays ${due.toFixed(2)} after ${asOf}, more than its par`, "Correct one of them.");
  }
  const late = loan.amortisation.find(({ date }) => date > (loan.maturity ?? date));
  return late && fault("amortisation", `repays on ${late.date}, after its maturity`, "Correct one of the dates.");
}

/** Empty when `resolvePool` will take the loans. */
export function loanFaults(loans: readonly Loan[], options: PoolOptions): LoanFault[] {
  return [...currencyFaults(loans, options), ...loans.flatMap((loan, at) => ownFault(loan, at, options.asOf) ?? [])];
}

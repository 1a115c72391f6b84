import { Decimal } from "decimal.js";

/** Our own settings, whatever the host application has done with the library's. */
const Exact = /* @__PURE__ */ Decimal.clone({ defaults: true, precision: 30 });

export type Money = Decimal;

export function money(amount: number | string): Money {
  return new Exact(amount).toDecimalPlaces(2);
}

export function sum(lines: readonly { readonly amount: Money }[]): Money {
  return lines.reduce((total, line) => total.plus(line.amount), money(0));
}

export function atLeastZero(amount: Money): Money {
  return amount.isNegative() ? money(0) : amount;
}

export function text(amount: Money | number): string {
  const rounded = typeof amount === "number" ? money(amount) : amount;
  return rounded.isZero() ? "0.00" : rounded.toFixed(2);
}

/** More than this between cash in and cash out is not rounding. */
const MOST_ROUNDING = 5;

/** As a trustee would, gives the last payment whatever rounding leaves over, or takes it from the last ones. */
export function tieOut(cash: Money, payments: readonly { amount: Money }[]): void {
  let rest = cash.minus(sum(payments));
  if (!rest.abs().lte(MOST_ROUNDING)) throw new Error(`Cash in and cash out differ by ${rest}.`);
  for (const payment of payments.toReversed()) {
    const amount = atLeastZero(payment.amount.plus(rest));
    rest = rest.minus(amount.minus(payment.amount));
    payment.amount = amount;
  }
}

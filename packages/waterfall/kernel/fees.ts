// Accrues every fee, as `src/payments/fees.ts` does.
import { after, Payable, part, State } from "./state";
import { deal, ExpenseCap, FeeTerms } from "./terms";
import { Amount, above, add, both, choose, div, excess, mul, sub } from "./vector";

export function startFees(state: State): void {
  for (let fee = deal().fees; fee; fee = fee.next) {
    const payable = part<Payable>(state, fee.at);
    payable.due = add(payable.due, fee.unpaid);
  }
}

/** The expenses of the period that the cap applies to. */
function expensesOf(state: State, terms: ExpenseCap, years: Amount, accrual: Amount): Amount {
  return add(mul(terms.perYear, years), mul(terms.onPar, mul(state.opening, accrual)));
}

function shareUnder(cap: Amount, expenses: Amount): Amount {
  return choose(above(expenses, cap), div(cap, expenses), both(1));
}

function accrue(first: State, end: State, fee: FeeTerms, years: Amount, accrual: Amount): void {
  const at = fee.at;
  const senior = fee.senior;
  const fixed = mul(fee.perYear, years);
  const onPar = mul(fee.onPar, accrual);
  const cap = fee.capped ? deal().expenseCap : null;
  for (let state = first; state !== end; state = after(state)) {
    const payable = part<Payable>(state, at);
    let accrued = add(fixed, mul(onPar, state.opening));
    if (cap) accrued = mul(accrued, shareUnder(mul(cap.cap, years), expensesOf(state, cap, years, accrual)));
    const due = add(payable.due, accrued);
    payable.due = due;
    if (senior) state.income = sub(state.income, due);
  }
}

function accrueOverCap(first: State, end: State, cap: ExpenseCap, years: Amount, accrual: Amount): void {
  for (let state = first; state !== end; state = after(state)) {
    const remainder = part<Payable>(state, cap.remainderAt);
    remainder.due = add(remainder.due, excess(expensesOf(state, cap, years, accrual), mul(cap.cap, years)));
  }
}

export function accrueFees(first: State, end: State, period: i32): void {
  const years = deal().thirty360.at(period);
  const accrual = deal().actual360.at(period);
  const cap = deal().expenseCap;
  if (cap && cap.remainderAt) accrueOverCap(first, end, cap, years, accrual);
  for (let fee = deal().fees; fee; fee = fee.next) accrue(first, end, fee, years, accrual);
}

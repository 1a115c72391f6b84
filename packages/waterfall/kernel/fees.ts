// Accrues every fee, as `src/payments/fees.ts` does.
import { Payable, part, State } from "./state";
import { deal } from "./terms";
import { above, add, both, choose, div, mul, sub, zero } from "./vector";

export function startFees(state: State): void {
  for (let fee = deal().fees; fee; fee = fee.next) part<Payable>(state, fee.at).due = fee.unpaid;
}

export function accrueFees(state: State, period: i32): void {
  const years = deal().thirty360.at(period);
  const parYears = mul(state.opening, deal().actual360.at(period));
  const terms = deal().expenseCap;
  let underCap = zero();
  if (terms) {
    const expenses = add(mul(terms.perYear, years), mul(terms.onPar, parYears));
    const cap = mul(terms.cap, years);
    const remainder = part<Payable>(state, terms.remainderAt);
    underCap = choose(above(expenses, cap), div(cap, expenses), both(1));
    remainder.due = add(remainder.due, mul(expenses, sub(both(1), underCap)));
  }
  let seniorDue = zero();
  for (let fee = deal().fees; fee; fee = fee.next) {
    const payable = part<Payable>(state, fee.at);
    const accrued = add(mul(fee.perYear, years), mul(fee.onPar, parYears));
    const due = add(payable.due, fee.capped ? mul(accrued, underCap) : accrued);
    payable.due = due;
    if (fee.senior) seniorDue = add(seniorDue, due);
  }
  state.seniorDue = seniorDue;
}

import type { Fees } from "../structure.js";
import { Payable, type State } from "./state.js";

class Fee extends Payable {
  /** Unpaid at `asOf`. */
  opening = 0;

  constructor(
    name: string,
    readonly senior: boolean,
    readonly perYear: number,
    readonly onPar: number,
    /** Whether the senior expense cap applies. */
    readonly capped = false,
  ) {
    super(name);
  }
}

/** Accrues every fee. Unpaid fees carry forward without interest. */
export class FeeBook {
  readonly fees: readonly Fee[];
  readonly expenses: Payable;
  /** Senior fees due on this date, carried-forward ones included. */
  seniorDue = 0;
  readonly remainder = new Fee("juniorExpenses", false, 0, 0);

  constructor(readonly terms: Fees) {
    this.expenses = new Fee("seniorExpenses", true, terms.seniorExpenses ?? 0, 0, true);
    this.fees = [
      this.expenses as Fee,
      new Fee("trustee", true, 0, terms.trustee ?? 0, true),
      new Fee("seniorManagement", true, 0, terms.seniorManagement ?? 0),
      new Fee("subordinatedManagement", false, 0, terms.subordinatedManagement ?? 0),
      ...(terms.seniorExpenseCap === undefined ? [] : [this.remainder]),
      ...(terms.other ?? []).map((fee) => new Fee(fee.name, fee.senior === true, fee.amount ?? 0, fee.rate ?? 0)),
    ];
    const unpaid = new Map(Object.entries(terms.unpaid ?? {}));
    for (const fee of this.fees) fee.opening = unpaid.get(fee.name) ?? 0;
  }

  start(): void {
    for (const fee of this.fees) fee.due = fee.opening;
  }

  accrue({ periods, period, assets }: State): void {
    const years = periods.accrual.thirty360[period] as number;
    const parYears = assets.opening * (periods.accrual.actual360[period] as number);
    const { seniorExpenseCap, seniorExpenses = 0, trustee = 0 } = this.terms;
    let underCap = 1;
    if (seniorExpenseCap !== undefined) {
      const expenses = seniorExpenses * years + trustee * parYears;
      if (expenses > seniorExpenseCap * years) underCap = (seniorExpenseCap * years) / expenses;
      this.remainder.due += expenses * (1 - underCap);
    }
    let seniorDue = 0;
    for (const fee of this.fees) {
      fee.due += (fee.perYear * years + fee.onPar * parYears) * (fee.capped ? underCap : 1);
      if (fee.senior) seniorDue += fee.due;
    }
    this.seniorDue = seniorDue;
  }
}

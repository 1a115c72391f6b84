import type { Loan } from "@clo-ratings/core-portfolio";
import type { Deal, Warning } from "@clo-ratings/deal";

export const TIME = "time and paydown";
export const RATES = "rates";
export const DEFAULTED = "loans defaulted";

/** What one step did to one loan. */
export interface LoanMove {
  readonly loan: Loan;
  /** In the deal's currency: what was traded or repaid, or else what is held. */
  readonly par: number;
  readonly change: () => string;
  /** A rough size of its effect, in currency units. It only chooses which loans to measure. */
  readonly weight: number;
  /** The pool after the step, had this loan stayed as it was. */
  readonly without: () => Pick<Deal["portfolio"], "loans" | "principalCash">;
}

/** The pool after a step. */
export interface PoolStep {
  readonly name: string;
  readonly portfolio: Deal["portfolio"];
  readonly moves?: readonly LoanMove[];
}

/** The first step is `TIME`, the second is `RATES`, and the last has the new deal's pool. */
export interface PoolWalk {
  readonly steps: readonly PoolStep[];
  readonly warnings: readonly Warning[];
}

/** What passed between the two deals, apart from the pool. */
export interface Interval {
  readonly years: number;
  /** The principal that the notes were paid. */
  readonly paid: number;
}

/** A life shortens with time. Any further change is not time's. */
export function aged(before: number | undefined, after: number | undefined, years: number): number | undefined {
  if (before === undefined || after === undefined || after >= before || years <= 0) return before;
  // Reports round lives, to a tenth of a year at worst.
  return before - after <= years + 0.05 ? after : before - years;
}

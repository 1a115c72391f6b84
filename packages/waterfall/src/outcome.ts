// What is read off a run.
import type { Periods } from "./periods.js";
import type { Scenario } from "./scenario.js";

export interface NoteOutcome {
  readonly name: string;
  /**
   * Debt and arrears left at the end, discounted at the note's own coupon, over what it was owed at `asOf`. For an
   * interest-only class: over the interest that it was promised.
   */
  readonly loss: number;
  /** Under half a cent is left owing, and no payment that it cannot defer was missed. */
  readonly whole: boolean;
  /** The weighted time of its principal payments in this run, or of an interest-only class's coupons, in years. */
  readonly life: number;
  readonly missedInterest: boolean;
  /** It was not repaid by its own early maturity. */
  readonly missedMaturity: boolean;
}

/** The engine overwrites it on its next run: copy what you keep. */
export interface Outcome {
  /** In the order of `structure.tranches`, without the equity. */
  readonly notes: readonly NoteOutcome[];
}

/** One entry for each period, and zero after the run has ended. */
export interface ClassFlows {
  readonly name: string;
  /** Deferred interest counts here when it is paid. For the equity: what the `interest` list pays it. */
  readonly interest: Float64Array;
  readonly principal: Float64Array;
  /** Balance plus deferred interest after the date's payments. Zero for the equity. */
  readonly debt: Float64Array;
  /** The coupon times the accrual: one period's discount rate. Zero for the equity. */
  readonly periodRate: Float64Array;
}

export interface Flows extends Outcome {
  /** In the order of `structure.tranches`, equity included. */
  readonly classes: readonly ClassFlows[];
  /** The index of each period, before any floor. */
  readonly index: Float64Array;
  /** If the deal has a liquidity facility: what is drawn on each date, and all that it is owed afterwards. */
  readonly facility?: { readonly drawn: Float64Array; readonly owed: Float64Array };
  /** How many periods ran. */
  readonly periodsRun: number;
}

export interface Receipts extends Pick<Flows, "notes" | "index" | "periodsRun"> {
  /** Each note's interest and principal together, by period. Only the first `periodsRun` entries are this run's. */
  readonly paid: readonly Float64Array[];
}

/** The outcomes of many runs. In each array, the entry for a run's note is at `run * notes + note`. */
export interface Batch {
  /** How many notes the deal has. */
  readonly notes: number;
  readonly loss: Float64Array;
  /** These three hold 1 for true and 0 for false. */
  readonly whole: Uint8Array;
  readonly missedInterest: Uint8Array;
  readonly missedMaturity: Uint8Array;
  /** Empty unless asked for. */
  readonly life: Float64Array;
  /** All that the note is paid, discounted at the run's index with no floor, actual/360. Empty unless asked for. */
  readonly presentValue: Float64Array;
}

export interface Engine {
  readonly periods: Periods;
  /** What is unchanged from the run before (rates, timing, recoveries) is not worked out again. */
  run(scenario: Scenario): Outcome;
  /** The same run, keeping the cash that every class receives. */
  flows(scenario: Scenario): Flows;
  /** The same run, keeping only each note's total cash. */
  receipts(scenario: Scenario): Receipts;
}

// The record of one run. Every amount is a decimal string with two places.

import type { Reason } from "../payments/state.js";
import type { ListName } from "../steps.js";

export interface LedgerLine {
  readonly name: string;
  readonly amount: string;
}

export interface LedgerPayment extends LedgerLine {
  readonly payee: string;
  readonly reason: Reason | "loss";
  /** What a payment to a note clears. */
  readonly of?: "interest" | "deferred interest" | "principal";
  readonly list: ListName;
  /** The step's place in its list, from 1. Null for lost cash, a partial call and a refinancing. */
  readonly step: number | null;
  /** The reserve or facility that it came out of. */
  readonly source?: string;
}

/** Performing par: `closing` is `opening`, less the five outflows, plus `purchased` and `revalued`, exactly. */
export interface RollForward {
  readonly opening: string;
  readonly defaults: string;
  readonly writtenOff: string;
  readonly scheduled: string;
  readonly prepaid: string;
  readonly sold: string;
  readonly purchased: string;
  /** The effect of exchange rates. */
  readonly revalued: string;
  readonly closing: string;
  /** Defaulted par still awaiting recovery, at its carrying rate. */
  readonly carried: string;
}

export interface LedgerTest {
  readonly name: string;
  readonly trigger: number;
  /** Before the date's payments. `passes` refers to this. */
  readonly ratio: number;
  readonly passes: boolean;
  /** After them. Null once no debt is left to test. */
  readonly ratioAfter: number | null;
}

export interface NoteBalance {
  readonly name: string;
  readonly balance: string;
  readonly deferred: string;
  readonly arrears: string;
  /** What an interest-only class earned on in the period. */
  readonly notional?: string;
}

export interface LedgerPeriod {
  readonly date: string;
  readonly index: number;
  readonly reinvesting: boolean;
  readonly pool: RollForward;
  readonly tests: readonly LedgerTest[];
  readonly triggers: readonly { readonly name: string; readonly hit: boolean }[];
  readonly events: readonly string[];
  readonly sources: readonly LedgerLine[];
  /** They add up to `sources` exactly. */
  readonly uses: readonly LedgerPayment[];
  /** Interest moved to principal proceeds, which is neither a source nor a use. */
  readonly transfers: readonly LedgerPayment[];
  // After the date's payments.
  readonly notes: readonly NoteBalance[];
  readonly reserves: readonly LedgerLine[];
  /** Fees, swap payments and the liquidity facility, where anything is still owed. */
  readonly unpaid: readonly LedgerLine[];
}

export interface ClassSummary {
  readonly name: string;
  readonly equity: boolean;
  readonly balance: string;
  /** It was repaid before `asOf`. */
  readonly repaid?: boolean;
  /** Totals received. For the equity: from the interest list, and from any other. */
  readonly interest: string;
  readonly principal: string;
  /** A note's yield or the equity's IRR, bought at par and compounded yearly. */
  readonly yield: number | null;
  // Null for the equity.
  readonly life: number | null;
  readonly loss: number | null;
  readonly whole: boolean | null;
}

export interface Ledger {
  readonly periods: readonly LedgerPeriod[];
  readonly classes: readonly ClassSummary[];
}

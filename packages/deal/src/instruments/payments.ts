// An instrument's own waterfall, run on the cash that its tranches receive in one run of the deal.
import type { Flows, Periods } from "@clo-ratings/waterfall";
import type { Instrument, InstrumentNote } from "./resolve.js";

export interface InstrumentStress {
  /** The share of the equity's cash that is not counted. */
  readonly equityHaircut?: number;
  /** The period, from 0, at whose end the notes held are repaid at par. Only the equity pays after it. */
  readonly refinancedAt?: number;
}

/** How one of an instrument's notes fares. The payer overwrites it on its next call. */
export interface InstrumentOutcome {
  readonly name: string;
  /** What is left owing, discounted at the note's own coupon, over its balance. */
  loss: number;
  /** Under half a cent is left owing, and it missed no interest that it cannot defer. */
  whole: boolean;
  /** The weighted time of its principal payments, in years. */
  life: number;
  /** Received in each period. */
  readonly cash: Float64Array;
  /** Never received, in the period in which it fell due: principal and deferred interest fall due at maturity. */
  readonly unpaid: Float64Array;
}

export type InstrumentPayer = (flows: Flows, stress?: InstrumentStress) => readonly InstrumentOutcome[];

const HALF_CENT = 0.005;

/** One note's books during a run. */
class Account {
  readonly outcome: InstrumentOutcome;
  private readonly accrued: Float64Array;
  private principal = 0;
  private interest = 0;
  private discount = 1;
  private interestPaid = 0;
  private timedPrincipal = 0;

  constructor(
    private readonly note: InstrumentNote,
    private readonly periods: Periods,
  ) {
    const series = (): Float64Array => new Float64Array(periods.count);
    this.outcome = { name: note.name, loss: 0, whole: true, life: 0, cash: series(), unpaid: series() };
    this.accrued = series();
  }

  get deferrable(): boolean {
    return this.note.deferrable === true;
  }

  open(): void {
    this.principal = this.note.balance;
    this.interest = this.interestPaid = this.timedPrincipal = 0;
    this.discount = 1;
    this.outcome.whole = true;
    this.outcome.cash.fill(0);
    this.outcome.unpaid.fill(0);
  }

  accrue(period: number, index: number): void {
    const { spread, coupon = 0 } = this.note;
    const { actual360, thirty360 } = this.periods.accrual;
    const rate =
      spread === undefined
        ? coupon * (thirty360[period] ?? 0)
        : (Math.max(0, index) + spread) * (actual360[period] ?? 0);
    this.accrued[period] = this.principal * rate;
    this.interest += (this.principal + this.interest) * rate;
    this.discount /= 1 + rate;
  }

  /** Returns the cash that is left. */
  payInterest(period: number, cash: number): number {
    const paid = Math.min(cash, this.interest);
    this.interest -= paid;
    this.interestPaid += paid;
    this.outcome.cash[period] = (this.outcome.cash[period] ?? 0) + paid;
    return cash - paid;
  }

  /** Pays deferred interest, then principal. Returns the cash that is left. */
  redeem(period: number, cash: number): number {
    const left = this.payInterest(period, cash);
    const paid = Math.min(left, this.principal);
    this.principal -= paid;
    this.timedPrincipal += paid * (this.periods.times[period] ?? 0);
    this.outcome.cash[period] = (this.outcome.cash[period] ?? 0) + paid;
    if (!this.deferrable && this.interest >= HALF_CENT) this.outcome.whole = false;
    return left - paid;
  }

  close(): void {
    const { outcome, note, periods } = this;
    const last = periods.count - 1;
    const repaid = note.balance - this.principal;
    const owed = this.principal + this.interest;
    outcome.life = repaid > 0 ? this.timedPrincipal / repaid : (periods.times[last] ?? 0);
    outcome.loss = 0;
    if (owed < HALF_CENT) return;
    outcome.whole = false;
    outcome.loss = Math.min(1, (owed * this.discount) / note.balance);
    outcome.unpaid[last] = this.deferrable ? owed : this.principal;
    if (this.deferrable) return;
    // Payments clear the oldest interest first.
    let credit = this.interestPaid;
    for (const [period, due] of this.accrued.entries()) {
      outcome.unpaid[period] = (outcome.unpaid[period] ?? 0) + Math.max(0, due - credit);
      credit = Math.max(0, credit - due);
    }
  }
}

/** Fills the interest and principal that the holdings bring in, by period. */
function collect(
  { holdings }: Instrument,
  flows: Flows,
  stress: InstrumentStress,
  interest: Float64Array,
  principal: Float64Array,
): void {
  const { equityHaircut = 0, refinancedAt = Number.POSITIVE_INFINITY } = stress;
  interest.fill(0);
  principal.fill(0);
  for (const { tranche, share, equity } of holdings) {
    const received = flows.classes.find(({ name }) => name === tranche);
    if (!received) throw new RangeError(`The run has no tranche "${tranche}"`);
    const counted = equity ? share * (1 - equityHaircut) : share;
    const end = equity ? flows.periodsRun : Math.min(flows.periodsRun, refinancedAt + 1);
    for (let period = 0; period < end; period++) {
      const repaid = period === refinancedAt ? (received.debt[period] ?? 0) : 0;
      interest[period] = (interest[period] ?? 0) + counted * (received.interest[period] ?? 0);
      principal[period] = (principal[period] ?? 0) + counted * ((received.principal[period] ?? 0) + repaid);
    }
  }
}

/** A pass-through fares as its tranches do, weighted by the face amounts held. */
function passThrough({ holdings }: Instrument, flows: Flows, outcome: InstrumentOutcome): void {
  const face = holdings.reduce((sum, holding) => sum + holding.face, 0);
  Object.assign(outcome, { loss: 0, life: 0, whole: true });
  for (const holding of holdings) {
    const note = flows.notes.find(({ name }) => name === holding.tranche);
    outcome.loss += ((note?.loss ?? 0) * holding.face) / face;
    outcome.life += ((note?.life ?? 0) * holding.face) / face;
    outcome.whole &&= note?.whole === true;
  }
}

/**
 * Interest received pays the notes' interest in order, and what is left pays them down or is released. Principal
 * received pays interest that cannot be deferred, then redeems the notes in order. All mature with the deal.
 * A pass-through has no waterfall, so it takes no stress and its `cash` and `unpaid` stay empty.
 */
export function instrumentPayer(instrument: Instrument, periods: Periods): InstrumentPayer {
  const accounts = instrument.notes.map((note) => new Account(note, periods));
  const outcomes = accounts.map(({ outcome }) => outcome);
  if (instrument.passThrough) {
    return (flows) => {
      for (const outcome of outcomes) passThrough(instrument, flows, outcome);
      return outcomes;
    };
  }
  const timely = accounts.filter((account) => !account.deferrable);
  const [interest, principal] = [new Float64Array(periods.count), new Float64Array(periods.count)];
  return (flows, stress = {}) => {
    collect(instrument, flows, stress, interest, principal);
    for (const account of accounts) account.open();
    for (let period = 0; period < periods.count; period++) {
      let income = interest[period] ?? 0;
      for (const account of accounts) {
        account.accrue(period, flows.index[period] ?? 0);
        income = account.payInterest(period, income);
      }
      let cash = (principal[period] ?? 0) + (instrument.excessInterest === "pay-down" ? income : 0);
      for (const account of timely) cash = account.payInterest(period, cash);
      for (const account of accounts) cash = account.redeem(period, cash);
    }
    for (const account of accounts) account.close();
    return outcomes;
  };
}

// Reserves, the liquidity facility and hedges.
import { actualDays } from "../dates.js";
import { type Account, Payable, type State } from "../payments/state.js";
import { amountOn, type Periods, periodFrom, periodUntil } from "../periods.js";
import { FACILITY } from "../standard.js";
import type { Hedge, LiquidityFacility, Reserve } from "../structure.js";

/** A cash reserve. As a payable, it is owed what it lacks of its target. */
export class ReserveAccount extends Payable implements Account {
  private target = 0;
  readonly releasedFrom: number;

  constructor(
    readonly terms: Reserve,
    private readonly state: State,
  ) {
    super(terms.name);
    const { periods } = state;
    this.releasedFrom = terms.releaseDate === undefined ? periods.count : periodFrom(periods, terms.releaseDate);
  }

  start(): void {
    this.target = this.terms.balance;
    this.due = 0;
  }

  available(): number {
    return Math.max(0, this.target - this.due);
  }

  draw(amount: number): void {
    this.due += amount;
  }

  /** Sets the date's target, and releases what is held above it. */
  open(): void {
    const { state, terms } = this;
    let debt = 0;
    for (const note of state.notes) debt += note.debt;
    const windsUp = state.final || state.accelerated;
    const balance = this.available();
    if (windsUp || debt === 0 || state.period >= this.releasedFrom) this.target = 0;
    else if (terms.targetShare === undefined) this.target = terms.target ?? terms.balance;
    else this.target = Math.max(terms.target ?? 0, terms.targetShare * debt);
    this.due = Math.max(0, this.target - balance);
    const released = balance - this.target;
    if (released > 0)
      state.receive("Released from", this.name, windsUp ? "principal" : (terms.releaseTo ?? "interest"), released);
  }
}

/** Moody's 3.2. What is drawn on one date is owed, with interest, from the next. */
export class Facility extends Payable implements Account {
  drawnToday = 0;
  /** The last period in which it can be drawn. */
  readonly lastDraw: number;
  /** The commitment fee of each period on one unit undrawn. */
  readonly feeRates: Float64Array;

  constructor(
    readonly terms: LiquidityFacility,
    private readonly state: State,
  ) {
    super(FACILITY);
    const { periods } = state;
    const { expiry = periods.dates.at(-1) as string, commitmentFee = 0 } = terms;
    this.lastDraw = periodUntil(periods, expiry);
    this.feeRates = periods.accrual.actual360.map((years, p) => {
      const left = actualDays(periods.accrual.starts[p] as string, expiry) / 360;
      return commitmentFee * Math.max(0, Math.min(years, left));
    });
  }

  start(): void {
    this.due = this.terms.drawn ?? 0;
  }

  /** Nothing can be drawn once there is no later date to repay it on. */
  available(repaidToday = 0): number {
    if (this.state.final || this.state.accelerated || this.state.period > this.lastDraw) return 0;
    return Math.max(0, this.terms.limit - Math.max(0, this.due - repaidToday) - this.drawnToday);
  }

  draw(amount: number): void {
    this.drawnToday += amount;
  }

  accrue(): void {
    this.drawnToday = 0;
    const { index, period, periods } = this.state;
    const { limit, spread = 0 } = this.terms;
    const interest = this.due * (Math.max(0, index[period] as number) + spread);
    this.due +=
      interest * (periods.accrual.actual360[period] as number) +
      Math.max(0, limit - this.due) * (this.feeRates[period] as number);
  }

  /** Makes the draws that do not wait for a shortfall. */
  open(): void {
    const { state } = this;
    const { draws, share = 1 } = this.terms;
    if (draws === "interest") {
      const amount = Math.min(share * state.assets.interest, this.available(state.interest));
      state.receive("Drawn from", this.name, "interest", amount);
      this.draw(amount);
    } else if (draws === "parLoss" && state.reinvesting) {
      const parLoss = state.assets.total((book) => book.parLoss(state.period));
      const amount = Math.min(share * parLoss, this.available());
      state.receive("Drawn from", this.name, "principal", amount);
      this.draw(amount);
    }
  }

  close(): void {
    this.due += this.drawnToday;
  }
}

function notionals({ notional, start = "", end }: Hedge, periods: Periods): Float64Array {
  return periods.times.map((_, p) => {
    const from = periods.starts[p] as string;
    if (from < start || (end !== undefined && (periods.dates[p] as string) > end)) return 0;
    return amountOn(notional, from);
  });
}

/** A swap or cap, settled net. Receipts are interest proceeds; payments wait for their step. */
export class HedgeAccount extends Payable {
  private readonly notional: Float64Array;

  constructor(
    readonly terms: Hedge,
    private readonly state: State,
  ) {
    super(terms.name);
    this.notional = notionals(terms, state.periods);
  }

  start(): void {
    this.due = 0;
  }

  /** What the deal gains in a period. */
  gainIn(period: number): number {
    return this.rateIn(period) * (this.notional[period] as number);
  }

  private rateIn(period: number): number {
    const { index, periods } = this.state;
    const { type, rate, pays } = this.terms;
    const [floating, accrual] = [index[period] as number, periods.accrual.actual360[period] as number];
    if (type === "cap") return Math.max(0, floating - rate) * accrual;
    const toFixedPayer = floating * accrual - rate * (periods.accrual.thirty360[period] as number);
    return pays === "floating" ? -toFixedPayer : toFixedPayer;
  }

  settle(): void {
    const { state } = this;
    const net = this.gainIn(state.period) - this.due;
    this.due = Math.max(0, -net);
    if (net > 0) state.receive("Received on", this.name, "interest", net);
  }
}

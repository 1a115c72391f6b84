import { finite } from "../finite.js";
import type { NoteOutcome } from "../outcome.js";
import { type Periods, periodFrom, periodUntil } from "../periods.js";
import { claimOf, debtOf } from "../ranks.js";
import type { CouponStep, Margin, Tranche } from "../structure.js";
import type { ShortDatedTest } from "./short-dated.js";

export const HALF_CENT = 0.005;

/** The most debt that a note may have left after each date, or null if it has no schedule or maturity of its own. */
function scheduledDebt({ balance, schedule, maturity }: Tranche, periods: Periods): Float64Array | null {
  if (!schedule && maturity === undefined) return null;
  const matures = maturity === undefined ? periods.count : periodUntil(periods, maturity);
  return periods.times.map((_, p) => {
    if (p >= matures) return 0;
    if (!schedule) return Number.POSITIVE_INFINITY;
    if ("instalments" in schedule) {
      const paid = Math.max(0, p + 1 - periodFrom(periods, schedule.from ?? ""));
      return balance * Math.max(0, 1 - paid / schedule.instalments);
    }
    const date = periods.dates[p] as string;
    return Math.max(0, balance - schedule.reduce((sum, due) => sum + (due.date <= date ? due.amount : 0), 0));
  });
}

/** Each margin of a note, with the first period that it applies to. */
function marginsOf(tranche: Tranche, { accrual, count }: Periods): { margin: Margin; from: number }[] {
  const { stepUp, couponSteps = stepUp ? [stepUp] : [] } = tranche;
  const from = ({ date }: CouponStep): number => {
    const found = accrual.starts.findIndex((start) => start >= date);
    return found < 0 ? count : found;
  };
  return [{ margin: tranche, from: 0 }, ...couponSteps.map((margin) => ({ margin, from: from(margin) }))];
}

/** A note during a run. Once the run has ended it is that note's outcome. */
export class Note implements NoteOutcome {
  readonly name: string;
  loss = 0;
  whole = true;
  life = 0;
  missedInterest = false;
  missedMaturity = false;

  /** Balance plus deferred interest. */
  debt = 0;
  deferred = 0;
  /** Interest to pay now: the period's, and any arrears. */
  due = 0;
  /** The part of `deferred` that fell due on this date, which a later step may still pay as interest. */
  late = 0;
  /** The period's coupon times its accrual. */
  rate = 0;
  repaid = 0;
  repaidTimesYears = 0;
  /** What an interest-only class earns on in this period. */
  notional = 0;
  /** What a refinancing has added to the balance, and the share of the class that the holders at `asOf` then have. */
  issued = 0;
  held = 1;

  /** What it owes at `asOf`: in all, as debt, as deferred interest and as arrears. */
  readonly claim: number;
  readonly openingDebt: number;
  readonly openingDeferred: number;
  readonly openingDue: number;
  readonly deferrable: boolean;
  /** Whether OC tests count it and cures repay it. */
  readonly tested: boolean;
  readonly scheduledDebt: Float64Array | null;
  readonly rates: Float64Array;
  /** What one unit grows to by each payment date at the note's coupon. */
  readonly growth: Float64Array;
  private readonly margins: ReturnType<typeof marginsOf>;
  /** The next note down. */
  next: Note | null = null;
  /** The rank's triggers, held by its last note. Zero: no such test. */
  oc = 0;
  ic = 0;
  shortDated: readonly ShortDatedTest[] = [];
  /** The notes of its rank that a cure repays, held by the rank's last note. */
  cured: readonly Note[] | null = null;

  constructor(
    readonly tranche: Tranche,
    readonly position: number,
    private readonly periods: Periods,
  ) {
    this.name = tranche.name;
    this.claim = claimOf(tranche);
    this.openingDebt = debtOf(tranche);
    this.openingDeferred = tranche.deferredInterest ?? 0;
    this.openingDue = tranche.arrears ?? 0;
    this.deferrable = tranche.deferrable === true;
    this.tested = !tranche.schedule;
    this.scheduledDebt = scheduledDebt(tranche, periods);
    this.rates = new Float64Array(periods.count);
    this.growth = new Float64Array(periods.count);
    this.margins = marginsOf(tranche, periods);
  }

  setIndex(index: Float64Array): void {
    for (const { margin, from } of this.margins) this.price(margin, index, from, this.periods.count);
  }

  /** Sets the coupon of the periods from `from` up to `to`. */
  price({ spread = 0, coupon }: Margin, index: Float64Array, from: number, to: number): void {
    const { actual360, thirty360 } = this.periods.accrual;
    const floor = this.tranche.floor ?? 0;
    let growth = from === 0 ? 1 : (this.growth[from - 1] as number);
    for (let p = from; p < to; p++) {
      const rate =
        coupon === undefined
          ? Math.max(0, Math.max(index[p] as number, floor) + spread) * (actual360[p] as number)
          : coupon * (thirty360[p] as number);
      growth *= 1 + rate;
      this.rates[p] = rate;
      this.growth[p] = growth;
    }
    finite(growth * this.claim, "A note's balance and coupon");
  }

  start(): void {
    this.debt = this.openingDebt;
    this.deferred = this.openingDeferred;
    this.due = this.openingDue;
    this.late = 0;
    this.repaid = 0;
    this.repaidTimesYears = 0;
    this.missedInterest = false;
    this.missedMaturity = false;
  }

  /** Adds the interest that a deferrable note has not been paid to its debt. */
  defer(): void {
    this.debt += this.due;
    this.deferred += this.due;
    this.late += this.due;
    this.due = 0;
  }

  /** Lowers the debt, deferred interest first. */
  repay(amount: number, time: number): void {
    const debt = this.debt > amount ? this.debt - amount : 0;
    let principal = amount;
    this.debt = debt;
    if (this.deferred > 0) {
      principal = Math.max(0, amount - this.deferred);
      this.deferred = Math.min(debt, Math.max(0, this.deferred - amount));
    }
    this.repaid += principal;
    this.repaidTimesYears += principal * time;
  }

  finish(lastPeriod: number): void {
    // A NaN would otherwise read as no loss.
    const owed = finite(this.debt + this.due, "What a note is owed");
    const { times, count } = this.periods;
    this.loss = owed > 0 && this.claim > 0 ? owed / (this.growth[lastPeriod] as number) / this.claim : 0;
    this.whole = owed < HALF_CENT && !this.missedInterest && !this.missedMaturity;
    this.life = this.repaid > 0 ? this.repaidTimesYears / this.repaid : (times[count - 1] as number);
  }
}

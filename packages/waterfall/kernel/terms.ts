// The deal, which no run changes. `src/lanes/deal.ts` writes it. An `at` says where a part lies in each pair's state,
// and a `row` where a series lies in each setting's rates.
import { Chain } from "./chain";
import { Program } from "./steps";
import { Amount, Series } from "./vector";

/** One of a list of notes, payables or triggers. */
@unmanaged
export class Member {
  at: usize;
  deferrable: bool;
  interestOnly: bool;
  /** The most debt that a note may have left after each date. */
  scheduledDebt: Series | null;
  next: Chain<Member>;
}

@unmanaged
export class NoteTerms {
  /** What it owes at `asOf`: in all, as debt, as deferred interest and as arrears. */
  claim: Amount;
  debt: Amount;
  deferred: Amount;
  due: Amount;
  at: usize;
  deferrable: bool;
  tested: bool;
  /** Some step could pay its interest after that has been deferred on the same date. */
  paidLate: bool;
  /** Its bit among the steps' `debts`, or zero. */
  bit: u32;
  rateRow: usize;
  growthRow: usize;
  /** Zero if no refinancing changes its margin. */
  newRateRow: usize;
  newGrowthRow: usize;
  /** The period of its own legal maturity, or one that is never reached. */
  matures: i32;
  strip: StripTerms | null;
  next: Chain<NoteTerms>;
}

/** What makes a class interest-only. */
@unmanaged
export class StripTerms {
  at: usize;
  /** The notional of each period, or else it is the balance of the classes that it follows. */
  stated: Series | null;
  follows: Chain<Member>;
  lastPeriod: i32;
}

/** An OC test on the par that is due in time, in force before the period `until`. */
@unmanaged
export class ShortDatedTest {
  trigger: Amount;
  until: i32;
  dueInTime: Series;
  next: Chain<ShortDatedTest>;
}

/** Notes that are paid pari passu, and their tests. A trigger of zero is no test. */
@unmanaged
export class Rank {
  oc: Amount;
  ic: Amount;
  lastAt: usize;
  shortDated: Chain<ShortDatedTest>;
  /** Its notes that a cure repays. */
  cured: Chain<Member>;
  /** Its notes and all above: those that an OC test counts, and those with a coupon on anything else. */
  tested: Chain<Member>;
  untested: Chain<Member>;
  next: Chain<Rank>;
}

/** What accrues to a payable. Several may accrue to one. */
@unmanaged
export class FeeTerms {
  unpaid: Amount;
  perYear: Amount;
  onPar: Amount;
  at: usize;
  /** Set on one accrual of each senior payable: the last. */
  senior: bool;
  capped: bool;
  next: Chain<FeeTerms>;
}

@unmanaged
export class ExpenseCap {
  cap: Amount;
  perYear: Amount;
  onPar: Amount;
  /** Zero if what is over the cap can make no difference to a note. */
  remainderAt: usize;
}

@unmanaged
export class BookTerms {
  par: Amount;
  longDatedValue: Amount;
  /** Its share of every purchase. */
  share: Amount;
  at: usize;
  position: i32;
  amortisation: Series;
}

/** Holdings in default at `asOf`. */
@unmanaged
export class Held {
  pendingFor: Amount;
  carried: Series;
  recovered: Series;
}

@unmanaged
export class ReserveTerms {
  balance: Amount;
  /** The target is the greater of this amount and this share of the notes' debt. */
  target: Amount;
  targetShare: Amount;
  at: usize;
  releasedFrom: i32;
  releasesToPrincipal: bool;
  next: Chain<ReserveTerms>;
}

@unmanaged
export class FacilityTerms {
  limit: Amount;
  spread: Amount;
  drawn: Amount;
  share: Amount;
  at: usize;
  lastDraw: i32;
  feeRates: Series;
  drawsOnInterest: bool;
  drawsOnParLoss: bool;
}

@unmanaged
export class HedgeTerms {
  at: usize;
  gainRow: usize;
  next: Chain<HedgeTerms>;
}

@unmanaged
export class TriggerTerms {
  cumulativeDefaults: Amount;
  defaultsToDate: Amount;
  poolFactor: Amount;
  at: usize;
  starts: i32;
  failing: Rank | null;
  curable: bool;
  next: Chain<TriggerTerms>;
}

@unmanaged
export class EventOfDefault {
  oc: Amount;
  liquidationPrice: Amount;
  rank: Rank;
  missedPayment: bool;
  liquidates: bool;
}

@unmanaged
export class Call {
  price: Amount;
  starts: i32;
}

@unmanaged
export class PartialCall {
  price: Amount;
  share: Amount;
  starts: i32;
  notes: Chain<Member>;
}

/** One of the classes in a refinancing. */
@unmanaged
export class Refinanced {
  balance: Amount;
  resized: bool;
  note: NoteTerms;
  next: Chain<Refinanced>;
}

@unmanaged
export class Refinancing {
  cost: Amount;
  starts: i32;
  expensesAt: usize;
  classes: Chain<Refinanced>;
  buysCollateral: bool;
  onOneDate: bool;
  /** How many periods reinvest once it is made, and the period in which the notes mature until it is. */
  reinvestingPeriods: i32;
  matures: i32;
}

@unmanaged
export class Incentive {
  share: Amount;
  invested: Amount;
  growth: Series;
}

/** When a step that buys loans is shut for good: after `until`, or once it `starts` if any of `triggers` is hit. */
@unmanaged
export class Shutter {
  until: i32;
  starts: i32;
  needsTrigger: bool;
  triggers: Chain<Member>;
  next: Chain<Shutter>;
}

@unmanaged
export class Deal {
  openingPar: Amount;
  openingCash: Amount;
  openingInterest: Amount;
  /** The share of performing par that the OC tests count. */
  counted: Amount;
  price: Amount;
  reinvestmentTrigger: Amount;
  divert: Amount;
  /** Where the state that starts at zero ends. */
  clearedBytes: usize;

  periods: i32;
  reinvestingPeriods: i32;
  /** 0, 1, 2 and so on. Unlike a conversion, a load is not moved into the loop that uses it. */
  numbers: Series;
  times: Series;
  /** The liabilities' accruals. */
  actual360: Series;
  thirty360: Series;
  discountRow: usize;

  first: BookTerms;
  second: BookTerms | null;
  held: Held | null;
  hasReinvestmentSpread: bool;

  noteCount: i32;
  /** The last note that has any principal, and the last of all. */
  lastAt: usize;
  bottomAt: usize;
  /** A note above the first, which is owed nothing. */
  noneAt: usize;
  notes: Chain<NoteTerms>;
  /** Every note that an OC test counts. */
  tested: Chain<Member>;
  /** Every note that is not interest-only. */
  withPrincipal: Chain<Member>;
  ranks: Chain<Rank>;
  fees: Chain<FeeTerms>;
  expenseCap: ExpenseCap | null;

  hasFeatures: bool;
  hasMaturities: bool;
  hasStrips: bool;
  incentive: Incentive | null;
  reserves: Chain<ReserveTerms>;
  facility: FacilityTerms | null;
  hedges: Chain<HedgeTerms>;
  triggers: Chain<TriggerTerms>;
  eventOfDefault: EventOfDefault | null;
  call: Call | null;
  partialCall: PartialCall | null;
  refinancing: Refinancing | null;

  whileReinvesting: Program;
  afterReinvestment: Program;
  accelerated: Program;
  canStopBuying: bool;
  shutters: Chain<Shutter>;
}

/** The deal lies first in the memory that the host writes. */
export function deal(): Deal {
  return changetype<Deal>((__heap_base + 63) & ~63);
}

export const HALF_CENT: f64 = 0.005;

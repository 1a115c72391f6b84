import { finite } from "../finite.js";
import { type Periods, periodAt } from "../periods.js";
import type { Pool, Scenario } from "../scenario.js";
import type { ByYear, Structure } from "../structure.js";
import { Book } from "./book.js";
import { entryAt, fillPeriodRates } from "./vectors.js";

/** Principal cash at `asOf`, with the proceeds of notes that are taken as drawn (Moody's 3.1). */
function openingCash({ tranches, dates, covenants }: Structure, pool: Pool): number {
  const held = pool.principalCash ?? 0;
  if (pool.ramped) return held;
  const drawn = tranches.reduce((sum, note) => sum + (note.revolving ? 0 : (note.undrawn ?? 0)), 0);
  const target = (dates.effective ?? "") > dates.asOf ? covenants?.targetPar : undefined;
  if (target === undefined) return held + drawn;
  return held + Math.min(drawn, Math.max(0, target - pool.par - (pool.second?.par ?? 0) - held));
}

function interestPaidOnDefault({ defaultingInterest = 0.5 }: Scenario): number {
  if (defaultingInterest >= 0 && defaultingInterest <= 1) return defaultingInterest;
  throw new RangeError(`defaultingInterest must be a share from 0 to 1, not ${defaultingInterest}.`);
}

/** All that the deal owns, in the deal's currency. A plain pool is its first book and nothing more. */
export class Assets {
  /** Performing par at the start of the period, and now. */
  opening = 0;
  performing = 0;
  carried = 0;
  /** The period's collections. `principal` includes the proceeds of any sale. */
  interest = 0;
  principal = 0;
  pendingUntil = -1;
  /** How many periods reinvest in this run. */
  reinvesting = 0;
  // The period's rarer movements. A sale ends the run.
  parWrittenOff = 0;
  parSold = 0;
  saleProceeds = 0;
  heldRecovered = 0;
  exchangeRate = 1;

  readonly first: Book;
  readonly second: Book | null;
  readonly openingPar: number;
  readonly openingCash: number;
  readonly openingInterest: number;
  /** The share of performing par that the OC tests count. */
  readonly counted: number;
  readonly price: number;
  readonly held: readonly { readonly carrying: number; readonly recovery: number; readonly period: number }[];
  private readonly prepayments: Float64Array;
  private readonly dealCpr: ByYear | undefined;
  prepaymentRate: Float64Array | null = null;
  private scenario: Scenario = {};
  private plain = true;

  constructor(
    structure: Structure,
    pool: Pool,
    private readonly periods: Periods,
  ) {
    this.first = new Book(pool, periods, structure);
    this.second = pool.second ? new Book(pool.second, periods, structure) : null;
    this.openingPar = finite(pool.par + (pool.second?.par ?? 0), "The pool's par");
    this.openingCash = finite(openingCash(structure, pool), "Principal cash");
    this.openingInterest = finite(structure.portfolio?.interestCash ?? 0, "Interest cash");
    this.counted = 1 - finite(pool.haircut ?? 0, "The haircut");
    this.price = structure.projection?.reinvestmentPrice ?? 1;
    this.prepayments = new Float64Array(periods.count);
    this.dealCpr = structure.projection?.cpr;
    this.held = (pool.defaulted ?? []).map(({ carrying, recovery, lag }) => ({
      carrying: finite(carrying, "A defaulted holding's carrying value"),
      recovery: finite(recovery, "A defaulted holding's recovery"),
      period: Math.max(0, Math.round(lag * structure.paymentsPerYear) - 1),
    }));
  }

  start(scenario: Scenario, index: Float64Array): void {
    const cpr = scenario.cpr ?? this.dealCpr;
    if (cpr !== undefined) fillPeriodRates(this.prepayments, cpr, this.periods);
    this.prepaymentRate = cpr === undefined ? null : this.prepayments;
    this.scenario = scenario;
    this.plain = this.second === null && this.held.length === 0 && scenario.losses === undefined;
    this.reinvestFor(this.periods.reinvesting);
    const interestPaid = interestPaidOnDefault(scenario);
    this.first.start(scenario, interestPaid);
    this.second?.start(scenario.second, interestPaid);
    this.second?.setIndex(scenario.second?.indexPath ?? index);
    this.performing = this.openingPar;
    this.exchangeRate = 1;
    this.parWrittenOff = 0;
    this.heldRecovered = 0;
    this.parSold = 0;
    this.saleProceeds = 0;
  }

  /** Sets how many periods reinvest. From the next one on, loans repay and prepay. */
  reinvestFor(count: number): void {
    this.reinvesting = count;
    this.first.amortiseFrom(count);
    this.second?.amortiseFrom(count);
  }

  /** Nothing performs and no recovery is due after this period. */
  isExhausted(p: number): boolean {
    return this.performing === 0 && p >= this.pendingUntil;
  }

  advance(p: number): void {
    const { first } = this;
    this.opening = this.performing;
    if (!this.plain) this.writeOff(p);
    first.advance(p, this.prepaymentRate);
    this.performing = first.performing;
    this.carried = first.carried;
    this.pendingUntil = first.pendingUntil;
    this.interest = first.interest;
    this.principal = first.scheduled + first.prepaid + first.recovered;
    if (!this.plain) this.addTheRest(p);
    if (p === 0) {
      this.principal += this.openingCash;
      this.interest += this.openingInterest;
    }
    if (p === this.periods.count - 1) this.sell(undefined);
  }

  /** The outright losses of one kind that fall in a period. */
  lost(kind: "par" | "cash", p: number): number {
    let amount = 0;
    for (const loss of this.scenario.losses ?? []) if (periodAt(this.periods, loss.at) === p) amount += loss[kind] ?? 0;
    return amount;
  }

  private writeOff(p: number): void {
    this.parWrittenOff = Math.min(this.first.performing, this.lost("par", p));
    this.first.performing -= this.parWrittenOff;
  }

  private addTheRest(p: number): void {
    this.heldRecovered = 0;
    for (const { carrying, recovery, period } of this.held) {
      if (period === p) this.heldRecovered += recovery;
      if (period > p) this.carried += carrying;
      this.pendingUntil = Math.max(this.pendingUntil, period);
    }
    this.principal += this.heldRecovered;
    const { second } = this;
    if (second === null) return;
    const rate = finite(entryAt(this.scenario.second?.exchangeRates ?? 1, p), "An exchange rate");
    second.advance(p, this.prepaymentRate);
    this.exchangeRate = rate;
    this.performing += second.performing * rate;
    this.carried += second.carried * rate;
    this.pendingUntil = Math.max(this.pendingUntil, second.pendingUntil);
    this.interest += second.interest * rate;
    this.principal += (second.scheduled + second.prepaid + second.recovered) * rate;
  }

  /** A figure of the period, summed over both books. */
  total(figure: (book: Book) => number): number {
    return figure(this.first) + (this.second === null ? 0 : figure(this.second) * this.exchangeRate);
  }

  /** Sells performing par at a price, or else at its long-dated value, and defaulted par at its carrying rate. */
  sell(price: number | undefined): void {
    const proceeds = this.carried + this.total((book) => book.performing * (price ?? book.loans.longDatedValue ?? 1));
    this.parSold += this.performing;
    this.saleProceeds += finite(proceeds, "The sale value of the pool");
    this.principal += proceeds;
    this.performing = 0;
    this.carried = 0;
    this.pendingUntil = -1;
    this.first.clear();
    this.second?.clear();
  }

  /** Sells a slice of every performing loan. The par sold leaves the default base, as par bought joins it. */
  sellPart(par: number): void {
    const share = par / this.performing;
    this.performing -= par;
    this.first.buy(-share * this.first.performing, 1);
    this.second?.buy(-share * this.second.performing, 1);
  }

  /** Buys loans with cash, for each book in its opening proportion. */
  buy(cash: number, p: number, allFresh = false): void {
    const { first, second } = this;
    const par = cash / this.price;
    const fresh = allFresh || p < this.reinvesting ? 1 : this.freshShare();
    this.performing += par;
    if (second === null) first.buy(par, fresh);
    else {
      const share = this.openingPar > 0 ? second.loans.par / this.openingPar : 0;
      first.buy(par * (1 - share), fresh);
      second.buy((par * share) / this.exchangeRate, fresh);
    }
  }

  private freshShare(): number {
    return this.principal > 0 ? 1 - this.total((book) => book.scheduled + book.prepaid) / this.principal : 1;
  }
}

import { equityShares } from "../flows.js";
import type { Machine } from "../machine.js";
import { fallsShort } from "../payments/coverage.js";
import type { Note } from "../payments/note.js";
import type { Observer, Place, Proceeds, Reason } from "../payments/state.js";
import type { Structure } from "../structure.js";
import { atLeastZero, type Money, money, sum, text, tieOut } from "./money.js";
import { type Payment, ReserveLedger } from "./reserves.js";
import { ParLedger } from "./roll-forward.js";
import { type CoverageTest, coverageTests } from "./tests.js";
import type { LedgerLine, LedgerPeriod, NoteBalance } from "./types.js";

interface Source {
  readonly name: string;
  readonly into: Proceeds;
  amount: Money;
}

/** Less than this is floating-point dust, not a payment. */
const DUST = 1e-4;

const PAYEE_NAMES: ReadonlyMap<string, string> = new Map([
  ["seniorExpenses", "Senior expenses"],
  ["trustee", "Trustee fee"],
  ["seniorManagement", "Senior management fee"],
  ["subordinatedManagement", "Subordinated management fee"],
  ["juniorExpenses", "Expenses above the cap"],
  ["incentive", "Incentive fee"],
  ["liquidityFacility", "Liquidity facility"],
]);

function shown<T extends { readonly amount: Money }>(lines: readonly T[]): (Omit<T, "amount"> & { amount: string })[] {
  return lines.filter((line) => !line.amount.isZero()).map((line) => ({ ...line, amount: text(line.amount) }));
}

function isTransfer(payment: Payment): boolean {
  return payment.reason === "reinvestment test" && payment.list === "interest";
}

/** Writes down one run in cents. The engine's doubles decide every payment; this only rounds them so that they tie. */
export class LedgerRecorder implements Observer {
  readonly periods: LedgerPeriod[] = [];
  /** For each date, the share of each note's payments that goes to its holders at `asOf`. */
  readonly held: ReadonlyMap<string, number>[] = [];
  private sources: Source[] = [];
  private payments: Payment[] = [];
  private events: string[] = [];
  private ratios: (number | null)[] = [];
  private outflows: ReturnType<ParLedger["open"]> | undefined;
  /** The principal that the ledger has paid each note before this date. */
  private readonly repaid = new Map<string, Money>();
  private readonly par: ParLedger;
  private readonly reserves: readonly ReserveLedger[];
  private readonly tests: readonly CoverageTest[];
  private readonly equity: readonly { name: string; share: number }[];

  constructor(
    structure: Structure,
    private readonly machine: Machine,
  ) {
    const equity = equityShares(structure);
    this.equity = equity.length > 0 ? equity : [{ name: "Residual", share: 1 }];
    this.par = new ParLedger(machine.state.assets);
    this.reserves = machine.features.reserves.map((account) => new ReserveLedger(account));
    this.tests = coverageTests(machine);
  }

  received(name: string, into: Proceeds, amount: number): void {
    this.sources.push({ name, into, amount: money(amount) });
  }

  lost(list: Proceeds, amount: number): void {
    const name = "Collections lost";
    if (amount > DUST)
      this.payments.push({ name, amount: money(amount), payee: name, reason: "loss", list, step: null });
  }

  sold(par: number): void {
    if (this.outflows) this.par.sell(this.outflows, par);
  }

  happened(event: string): void {
    this.events.push(event);
  }

  beforePayments(): void {
    const { assets, period, notes } = this.machine.state;
    const interestCash = period === 0 ? assets.openingInterest : 0;
    this.held.push(new Map(notes.map(({ name, held }) => [name, held])));
    const outflows = this.par.open();
    for (const reserve of this.reserves) reserve.open(this.sources);
    const principal = (name: string, amount: Money): Source => ({ name, into: "principal", amount });
    this.sources.unshift(
      { name: "Opening interest cash", into: "interest", amount: money(interestCash) },
      { name: "Interest on loans", into: "interest", amount: money(assets.interest - interestCash) },
      principal("Opening cash", money(period === 0 ? assets.openingCash : 0)),
      principal("Scheduled principal", outflows.scheduled),
      principal("Prepayments", outflows.prepaid),
      principal("Recoveries", money(assets.total((book) => book.recovered) + assets.heldRecovered)),
      principal("Sale of collateral", money(assets.saleProceeds)),
    );
    this.outflows = outflows;
    this.ratios = this.tests.map(({ ratio, tested = ratio }) => tested());
  }

  paid(op: Place, payee: Note | string, reason: Reason, amount: number, deferred: number): void {
    const add = (name: string, to: string, value: Money, of?: Payment["of"]): void => {
      const where = { list: op.list, step: op.number, ...(op.source && { source: op.source.name }) };
      this.payments.push({ name, amount: value, payee: to, reason, ...(of && { of }), ...where });
    };
    if (amount < DUST) return;
    if (typeof payee !== "string") {
      const { name } = payee;
      if (reason === "interest") add(`${name} interest`, name, money(amount), "interest");
      if (deferred > DUST) add(`${name} deferred interest`, name, money(deferred), "deferred interest");
      // Rounding the running total makes a note's principal add up to its balance.
      if (reason !== "interest" && amount - deferred > DUST) {
        add(`${name} principal`, name, atLeastZero(money(payee.repaid).minus(this.repaidTo(name))), "principal");
      }
    } else if (reason === "distribution") {
      for (const { name, share } of this.equity) add(`${name} distribution`, name, money(amount * share));
    } else add(PAYEE_NAMES.get(payee) ?? payee, payee, money(amount));
  }

  private repaidTo(name: string): Money {
    const today = this.payments.filter(({ payee, of }) => payee === name && of === "principal");
    return sum(today).plus(this.repaid.get(name) ?? 0);
  }

  /** The last principal payment of each note that is now repaid, set so that it has had its balance to the cent. */
  private finalPayments(): Payment[] {
    return this.machine.state.notes.flatMap(({ name, debt, tranche, issued }) => {
      const last = this.payments.findLast(({ payee, of }) => payee === name && of === "principal");
      if (debt > 0 || !last) return [];
      last.amount = atLeastZero(
        last.amount.plus(money(tranche.balance)).plus(money(issued)).minus(this.repaidTo(name)),
      );
      return [last];
    });
  }

  /** The payments out of the lists' own cash, with those that must not move first, since `tieOut` moves the last. */
  private adjustable(): Payment[] {
    const fixed = this.finalPayments();
    const others = this.payments.filter((payment) => !fixed.includes(payment));
    return [...fixed, ...others].filter(({ source }) => source === undefined);
  }

  private settle(): void {
    const cash = (proceeds: Proceeds): Money => sum(this.sources.filter(({ into }) => into === proceeds));
    const inList = (name: Proceeds): Payment[] => this.adjustable().filter(({ list }) => list === name);
    const inAll = (): Payment[] => this.adjustable().filter((payment) => !isTransfer(payment));
    if (this.payments.some(({ list }) => list === "combined" || list === "accelerated"))
      tieOut(sum(this.sources), inAll());
    else {
      tieOut(cash("interest"), inList("interest"));
      tieOut(cash("principal").plus(sum(this.payments.filter(isTransfer))), inList("principal"));
    }
    // Takes up a stray cent from a list that paid nothing, or from a final payment that has just moved.
    tieOut(sum(this.sources), inAll());
  }

  private balanceOf(note: Note): NoteBalance {
    const { name, tranche, deferred, due, issued, notional } = note;
    const repaid = this.repaidTo(name);
    this.repaid.set(name, repaid);
    const balance = text(atLeastZero(money(tranche.balance).plus(money(issued)).minus(repaid)));
    return {
      name,
      balance,
      deferred: text(deferred),
      arrears: text(due),
      ...(tranche.notional !== undefined && { notional: text(notional) }),
    };
  }

  afterPayments(): void {
    const { state, features, fees } = this.machine;
    this.settle();
    const reserves = this.reserves.map((reserve) => reserve.close(this.payments));
    const draws = features.names.accounts.map(({ name }) => ({
      name: `Drawn from ${name}`,
      amount: sum(this.payments.filter(({ source }) => source === name)),
    }));
    const uses = this.payments.filter((payment) => !isTransfer(payment));
    const spent = sum(uses.filter(({ reason }) => reason === "reinvestment" || reason === "reinvestment test"));
    const owed = [...fees.fees, ...features.hedges, ...features.names.facility];
    const lines = (all: readonly { name: string; amount: Money }[]): LedgerLine[] =>
      shown(all.map(({ name, amount }) => ({ name, amount })));
    this.periods.push({
      date: state.periods.dates[state.period] as string,
      index: state.index[state.period] as number,
      reinvesting: state.reinvesting,
      pool: this.par.close(this.outflows as ReturnType<ParLedger["open"]>, spent),
      tests: this.tests.flatMap(({ name, trigger, ratio: after }, at) => {
        const ratio = this.ratios[at] ?? null;
        return ratio === null
          ? []
          : [{ name, trigger, ratio, passes: !fallsShort(ratio, 1, trigger), ratioAfter: after() }];
      }),
      triggers: features.triggers.map(({ name, hit }) => ({ name, hit })),
      events: this.events,
      sources: lines([...this.sources, ...draws]),
      uses: shown(uses),
      transfers: shown(this.payments.filter(isTransfer)),
      notes: state.notes.map((note) => this.balanceOf(note)),
      reserves,
      unpaid: lines(owed.map(({ name, due }) => ({ name: PAYEE_NAMES.get(name) ?? name, amount: money(due) }))),
    });
    [this.sources, this.payments, this.events] = [[], [], []];
  }
}

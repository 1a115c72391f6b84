import type { Periods } from "../periods.js";
import type { Assets } from "../pool/assets.js";
import { ranksOf } from "../ranks.js";
import type { ListName } from "../steps.js";
import type { Structure } from "../structure.js";
import { Note } from "./note.js";
import { shortDatedTests } from "./short-dated.js";

export type Reason =
  | "fee"
  | "hedge"
  | "liquidity facility"
  | "interest"
  | "deferred interest"
  | "principal"
  | "scheduled principal"
  | "OC cure"
  | "IC cure"
  | "reserve top-up"
  | "reinvestment test"
  | "reinvestment"
  | "incentive fee"
  | "distribution";

export type Proceeds = "interest" | "principal";

/** Where a payment is made. A partial call or a refinancing pays outside the steps, and has no number. */
export interface Place {
  readonly list: ListName;
  readonly number: number | null;
  readonly source: Account | null;
}

/** Watches a run. A run that only wants losses has none. */
export interface Observer {
  /** `deferred` is the part of a payment to a note that clears deferred interest. */
  paid(op: Place, payee: Note | string, reason: Reason, amount: number, deferred: number): void;
  /** Cash from anywhere but the pool. */
  received?(name: string, into: Proceeds, amount: number): void;
  lost?(from: Proceeds, amount: number): void;
  /** Par sold after the date's payments, in a deal that goes on. */
  sold?(par: number): void;
  happened?(event: string): void;
  beforePayments?(): void;
  afterPayments(): void;
}

/** Something owed that carries forward: a fee, a swap payment or the liquidity facility. */
export class Payable {
  due = 0;
  constructor(readonly name: string) {}
}

/** Where a step with a `source` gets its cash. */
export interface Account {
  readonly name: string;
  available(): number;
  draw(amount: number): void;
}

function linkedNotes(structure: Structure, periods: Periods, assets: Assets): Note[] {
  const notes: Note[] = [];
  for (const tranches of ranksOf(structure.tranches)) {
    const rank = tranches.map((tranche, at) => new Note(tranche, notes.length + at, periods));
    const last = rank.at(-1) as Note;
    last.oc = Math.max(...tranches.map((tranche) => tranche.oc ?? 0));
    last.ic = Math.max(...tranches.map((tranche) => tranche.ic ?? 0));
    last.shortDated = shortDatedTests(tranches, periods, assets.first.amortisationFrom(periods.reinvesting));
    last.cured = rank.filter((note) => note.tested);
    notes.push(...rank);
  }
  for (const note of notes) note.next = notes[note.position + 1] ?? null;
  return notes;
}

/** All that changes during a run. Amounts are fields, not arguments, so that no call has to box a number. */
export class State {
  period = 0;
  time = 0;
  reinvesting = false;
  /** The deal winds up on this date. */
  final = false;
  accelerated = false;
  ocTests = true;
  reinvestmentTest = true;

  interest = 0;
  principal = 0;
  /** The cash that the running step may spend, and the rest of its list's. */
  cash = 0;
  withheld = 0;
  /** Whether the running list spends principal proceeds. A combined list is deemed to spend interest first. */
  spendsPrincipal = false;
  /** The principal proceeds that steps with `upTo: principalProceeds` have not yet used. */
  unusedPrincipal = 0;
  /** Performing par after haircuts, plus defaulted par at its carrying rate. */
  par = 0;
  income = 0;
  /** What the equity must still receive to have earned its hurdle. */
  hurdle = 0;

  readonly reinvestmentTrigger: number = 0;
  readonly divert: number = 0;
  readonly incentiveShare: number = 0;

  observer: Observer | null = null;
  readonly notes: readonly Note[];
  readonly first: Note | null;
  readonly index: Float64Array;

  constructor(
    structure: Structure,
    readonly periods: Periods,
    readonly assets: Assets,
  ) {
    this.reinvestmentTrigger = structure.reinvestmentTest?.oc ?? 0;
    this.divert = structure.reinvestmentTest?.divert ?? 0;
    this.incentiveShare = structure.fees?.incentive?.share ?? 0;
    this.notes = linkedNotes(structure, periods, assets);
    this.first = this.notes[0] ?? null;
    this.index = new Float64Array(periods.count);
  }

  /** The numerator of every OC test. */
  collateral(): number {
    return this.par + (this.spendsPrincipal ? Math.min(this.cash + this.withheld, this.principal) : this.principal);
  }

  receive(how: string, from: string, into: Proceeds, amount: number): void {
    if (into === "interest") this.interest += amount;
    else this.principal += amount;
    this.observer?.received?.(`${how} ${from}`, into, amount);
  }

  note(name: string): Note {
    const found = this.notes.find((note) => note.name === name);
    if (!found) throw new RangeError(`"${name}" is not a note.`);
    return found;
  }

  /** The last note of the rank that a note is in, which holds the rank's tests. */
  rankEnd(name: string): Note {
    let note = this.note(name);
    while (note.cured === null) note = note.next as Note;
    return note;
  }
}

// Writes the notes, their ranks and lists of them, as `kernel/terms.ts` has them.
import type { Machine } from "../machine.js";
import type { Note } from "../payments/note.js";
import type { Heap } from "./heap.js";
import { isLikeAFee } from "./needed.js";
import type { Places } from "./places.js";

export class NoteWriter {
  /** The first of the chain of notes, and of the chain of ranks. */
  readonly notes: number;
  readonly ranks: number;
  private readonly paidLate: ReadonlySet<Note>;
  private readonly terms = new Map<Note, number>();
  private readonly rankEndingIn = new Map<Note, number>();

  constructor(
    private readonly heap: Heap,
    private readonly places: Places,
    private readonly machine: Machine,
  ) {
    const { notes } = machine.state;
    const sharing = [...places.needed.lists.values()].flatMap((list) =>
      list.filter((op) => op.step.pay === "interest" && !isLikeAFee(op, list)),
    );
    this.paidLate = new Set(sharing.flatMap((op) => op.notes).filter((note) => note.deferrable));
    this.notes = notes.reduceRight((next, note) => this.note(note, next), 0);
    this.ranks = notes.reduceRight((next, note) => (note.cured ? this.rank(note, note.cured, next) : next), 0);
  }

  termsOf(note: Note): number {
    return this.terms.get(note) as number;
  }

  /** A rank is known by its last note. */
  rankOf(last: Note | null): number {
    return last ? (this.rankEndingIn.get(last) as number) : 0;
  }

  /** A list of payables or triggers, or of notes of which only the place matters. */
  members(parts: readonly object[]): number {
    return this.heap.chain("Member", parts, (part, next) => {
      return { at: this.places.of(part), deferrable: false, interestOnly: false, scheduledDebt: 0, next };
    });
  }

  payees(notes: readonly Note[]): number {
    return this.heap.chain("Member", notes, (note, next) => {
      const { deferrable, scheduledDebt: most } = note;
      const scheduledDebt = most
        ? this.heap.seriesOf(most.length, (p) => Math.min(most[p] as number, Number.MAX_VALUE))
        : 0;
      return { at: this.places.of(note), deferrable, interestOnly: false, scheduledDebt, next };
    });
  }

  private note(note: Note, next: number): number {
    const { heap, places } = this;
    const { features, state } = this.machine;
    const strip = features.interestOnly.find((other) => other.note === note);
    const rateRow = places.couponRow(note.position);
    const newRateRow = places.newCouponRow(note);
    const at = heap.record("NoteTerms", {
      claim: note.claim,
      debt: note.openingDebt,
      deferred: note.openingDeferred,
      due: note.openingDue,
      at: places.of(note),
      deferrable: note.deferrable,
      tested: note.tested,
      paidLate: this.paidLate.has(note),
      bit: places.bitOf(note),
      rateRow,
      growthRow: rateRow + places.rowBytes,
      newRateRow,
      newGrowthRow: newRateRow && newRateRow + places.rowBytes,
      matures: features.maturities.find((other) => other.note === note)?.period ?? state.periods.count,
      strip: strip
        ? heap.record("StripTerms", {
            at: places.of(strip),
            stated: strip.stated ? heap.series(strip.stated) : 0,
            follows: this.members(strip.follows),
            lastPeriod: strip.lastPeriod,
          })
        : 0,
      next,
    });
    this.terms.set(note, at);
    return at;
  }

  private rank(last: Note, cured: readonly Note[], next: number): number {
    const covered = this.machine.state.notes.slice(0, last.position + 1);
    const others = covered.flatMap((note) => [
      ...(note.tested ? [] : [{ note, interestOnly: false }]),
      ...(note.tranche.notional === undefined ? [] : [{ note, interestOnly: true }]),
    ]);
    const at = this.heap.record("Rank", {
      oc: last.oc,
      ic: last.ic,
      shortDated: this.heap.chain("ShortDatedTest", last.shortDated, ({ trigger, until, dueInTime }, next) => {
        return { trigger, until, dueInTime: this.heap.series(dueInTime), next };
      }),
      lastAt: this.places.of(last),
      cured: this.members(cured),
      tested: this.members(covered.filter((note) => note.tested)),
      untested: this.heap.chain("Member", others, ({ note, interestOnly }, next) => {
        return { at: this.places.of(note), deferrable: false, interestOnly, scheduledDebt: 0, next };
      }),
      next,
    });
    this.rankEndingIn.set(last, at);
    return at;
  }
}

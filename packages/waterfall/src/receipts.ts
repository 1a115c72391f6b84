import type { Receipts } from "./outcome.js";
import type { State } from "./payments/state.js";

/** Reads each note's cash off the fall in what it is owed. That needs no observer, so a run can end early. */
export class ReceiptRecorder implements Receipts {
  readonly paid: readonly Float64Array[];
  readonly index: Float64Array;
  readonly notes: Receipts["notes"];
  periodsRun = 0;
  private readonly owed: Float64Array;

  constructor(private readonly state: State) {
    this.paid = state.notes.map(() => new Float64Array(state.periods.count));
    this.index = state.index;
    this.notes = state.notes;
    this.owed = new Float64Array(state.notes.length);
  }

  afterPayments(p: number): void {
    for (let note = this.state.first; note !== null; note = note.next) {
      const before = p === 0 ? note.claim : (this.owed[note.position] as number);
      const after = (note.debt + note.due) * note.held;
      (this.paid[note.position] as Float64Array)[p] = before + (before + note.notional) * note.rate - after;
      this.owed[note.position] = after;
    }
    this.periodsRun = p + 1;
  }
}

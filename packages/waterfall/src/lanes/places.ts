import type { Machine } from "../machine.js";
import type { Note } from "../payments/note.js";
import { COLUMN_BYTES, LAYOUT } from "./kernel.generated.js";
import { type Needed, neededOf } from "./needed.js";

/** The rows of a table of rates that every deal has. */
export const ROWS = { index: 0, discount: 1, earns: 2, boughtEarns: 3 } as const;

/** Where the kernel keeps each part of the step engine's state, and each series that follows from the index. */
export class Places {
  readonly needed: Needed;
  /** The size of a block's state, and of the part of it that starts at zero. */
  readonly stateBytes: number;
  readonly clearedBytes: number;
  /** A note above the first, which is owed nothing. Only its debt and its bounds are ever read. */
  readonly none: number;
  readonly rowBytes: number;
  /** The notes that a refinancing gives a new margin. */
  readonly repriced: readonly { readonly note: Note; readonly margin: { spread?: number; coupon?: number } }[];
  private readonly offsets = new Map<object, number>();
  private readonly notes: number;
  private readonly debts: readonly number[];

  constructor(machine: Machine) {
    const { state, features } = machine;
    this.needed = neededOf(machine);
    const { count } = state.periods;
    const { first, second } = state.assets;
    let top: number = LAYOUT.State.bytes;
    const place = (parts: readonly (object | null | undefined)[], bytes: number): void => {
      for (const part of parts) {
        if (!part) continue;
        this.offsets.set(part, top);
        top += bytes;
      }
    };
    for (const { fees } of this.needed.feeGroups) {
      for (const fee of fees) this.offsets.set(fee, top);
      top += LAYOUT.Payable.bytes;
    }
    place(features.hedges, LAYOUT.Payable.bytes);
    place(features.reserves, LAYOUT.Reserve.bytes);
    place([features.facility], LAYOUT.Facility.bytes);
    place(features.triggers, LAYOUT.Trigger.bytes);
    place(features.interestOnly, LAYOUT.Strip.bytes);
    this.none = top;
    top += LAYOUT.Note.fields.mostCoupon[1] + COLUMN_BYTES;
    place(state.notes, LAYOUT.Note.bytes);
    // A book is followed by its defaults, which are written before they are read.
    this.clearedBytes = top + LAYOUT.Book.bytes + (second ? LAYOUT.Book.bytes + COLUMN_BYTES * count : 0);
    place([first, second], LAYOUT.Book.bytes + COLUMN_BYTES * count);
    this.stateBytes = top;
    const debts = [...state.notes, ...machine.fees.fees, ...features.hedges, ...features.names.facility];
    this.debts = [...new Set(debts.map((debt) => this.of(debt)))];
    this.rowBytes = 8 * count;
    this.notes = state.notes.length;
    const { refinancing } = features;
    this.repriced = (refinancing?.terms.tranches ?? []).flatMap((margin, at) =>
      (margin.spread ?? margin.coupon) === undefined ? [] : [{ note: refinancing?.notes[at] as Note, margin }],
    );
  }

  /** In bytes from the start of a pair's state. Zero for a fee that is not needed. */
  of(part: object): number {
    return this.offsets.get(part) ?? 0;
  }

  /** The bit by which steps know that a fee, a swap or a note's interest is paid in full. Zero once bits run out. */
  bitOf(debt: object): number {
    const at = this.debts.indexOf(this.of(debt));
    return at >= 0 && at < 32 ? 1 << at : 0;
  }

  /** After `ROWS` come each note's rates and growth, then those of each of `repriced`, then each hedge's gains. */
  couponRow(position: number): number {
    return (ROWS.boughtEarns + 1 + 2 * position) * this.rowBytes;
  }

  newCouponRow(note: Note): number {
    const at = this.repriced.findLastIndex((repriced) => repriced.note === note);
    return at < 0 ? 0 : this.couponRow(this.notes + at);
  }

  hedgeRow(position: number): number {
    return this.couponRow(this.notes + this.repriced.length) + position * this.rowBytes;
  }
}

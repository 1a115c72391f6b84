import type { Machine } from "../machine.js";
import type { Note } from "../payments/note.js";
import { LAYOUT } from "./kernel.generated.js";

const CACHE_LINE = 64;

/** The rows of a table of rates that every deal has. */
export const ROWS = { index: 0, discount: 1, earns: 2, boughtEarns: 3 } as const;

/** Where the kernel keeps each part of the step engine's state, and each series that follows from the index. */
export class Places {
  readonly stateBytes: number;
  readonly rowBytes: number;
  /** The notes that a refinancing gives a new margin. */
  readonly repriced: readonly { readonly note: Note; readonly margin: { spread?: number; coupon?: number } }[];
  private readonly offsets = new Map<object, number>();
  private readonly notes: number;

  constructor({ state, fees, features }: Machine) {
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
    place([...fees.fees, ...features.hedges], LAYOUT.Payable.bytes);
    place(features.reserves, LAYOUT.Reserve.bytes);
    place([features.facility], LAYOUT.Facility.bytes);
    place(features.triggers, LAYOUT.Trigger.bytes);
    place(features.interestOnly, LAYOUT.Strip.bytes);
    top = Math.ceil(top / CACHE_LINE) * CACHE_LINE;
    place(state.notes, LAYOUT.Note.bytes);
    place([first, second], LAYOUT.Book.bytes + 16 * count);
    // An odd number of cache lines keeps the pairs from competing for the same ones.
    this.stateBytes = (Math.ceil(top / CACHE_LINE) | 1) * CACHE_LINE;
    this.rowBytes = 8 * count;
    this.notes = state.notes.length;
    const { refinancing } = features;
    this.repriced = (refinancing?.terms.tranches ?? []).flatMap((margin, at) =>
      (margin.spread ?? margin.coupon) === undefined ? [] : [{ note: refinancing?.notes[at] as Note, margin }],
    );
  }

  /** In bytes from the start of a pair's state. */
  of(part: object): number {
    return this.offsets.get(part) as number;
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

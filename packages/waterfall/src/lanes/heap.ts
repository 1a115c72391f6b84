// Writes the kernel's records into its memory, by the layout that its build gives.
import { LAYOUT } from "./kernel.generated.js";

export type RecordName = keyof typeof LAYOUT;
export type FieldsOf<Name extends RecordName> = (typeof LAYOUT)[Name]["fields"];

/** A value for every field, so that a field added to the kernel cannot go unwritten. An address of 0 is null. */
export type Values<Name extends RecordName> = {
  readonly [Field in keyof FieldsOf<Name>]: FieldsOf<Name>[Field] extends readonly ["bool", number] ? boolean : number;
};

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

type Field = readonly [name: string, place: readonly [type: "v128" | "f64" | "i32" | "bool", offset: number]];

const FIELDS = new Map(
  Object.entries(LAYOUT).map(([name, { fields }]) => [name, Object.entries(fields) as readonly Field[]]),
);

const PAGE = 65_536;

/** Memory that is handed out in order, and taken back by lowering `top`. */
export class Heap {
  top = 0;
  /** Whether a number has been written that no run could make sense of. */
  spoilt = false;
  /** Views of the memory. Any `reserve` may replace them. */
  bytes: Uint8Array;
  words: Int32Array;
  numbers: Float64Array;

  constructor(private readonly memory: Memory) {
    this.bytes = new Uint8Array(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.numbers = new Float64Array(memory.buffer);
  }

  reserve(size: number, alignment = 16): number {
    const at = (this.top + alignment - 1) & -alignment;
    this.top = at + size;
    if (this.top > this.bytes.length) {
      this.memory.grow(Math.ceil((this.top - this.bytes.length) / PAGE));
      const { buffer } = this.memory;
      this.bytes = new Uint8Array(buffer);
      this.words = new Int32Array(buffer);
      this.numbers = new Float64Array(buffer);
    }
    return at;
  }

  series(values: Float64Array): number {
    const at = this.reserve(values.length * 8, 8);
    this.numbers.set(values, at >> 3);
    return at;
  }

  /** A series that the step engine has not checked. */
  seriesOf(count: number, valueIn: (period: number) => number): number {
    const at = this.reserve(count * 8, 8);
    for (let period = 0; period < count; period++) this.number(at + period * 8, valueIn(period));
    return at;
  }

  private number(at: number, value: number): void {
    if (!Number.isFinite(value)) this.spoilt = true;
    this.numbers[at >> 3] = value;
  }

  record<Name extends RecordName>(name: Name, values: Values<Name>, at = this.reserve(LAYOUT[name].bytes)): number {
    for (const field of FIELDS.get(name) as readonly Field[]) {
      const value = Number(values[field[0] as keyof Values<Name>]);
      const type = field[1][0];
      const address = at + field[1][1];
      if (type === "i32") this.words[address >> 2] = value;
      else if (type === "bool") this.bytes[address] = value;
      else this.number(address, value);
      if (type === "v128") this.number(address + 8, value);
    }
    return at;
  }

  /** One record for each item, chained by `next`. */
  chain<Name extends RecordName, Item>(
    name: Name,
    items: readonly Item[],
    valuesOf: (item: Item, next: number, position: number) => Values<Name>,
  ): number {
    return items.reduceRight((next, item, position) => this.record(name, valuesOf(item, next, position)), 0);
  }
}

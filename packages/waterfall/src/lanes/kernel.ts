// Starts the kernel, once for each thread. Its memory is scratch space: nothing in it outlasts a batch but a deal.
import { Heap, type Memory } from "./heap.js";
import { BASE64, type Constant } from "./kernel.generated.js";

type Exports = Readonly<Record<Constant, { readonly value: number }>> & {
  readonly memory: Memory;
  dealAt(): number;
  run(firstPair: number, workspace: number, outcomes: number): number;
};

/** The little that is needed of what Node and browsers both have. */
interface Host {
  atob(text: string): string;
  readonly WebAssembly: {
    Module: new (bytes: Uint8Array) => object;
    Instance: new (module: object, imports: object) => { readonly exports: Exports };
  };
}

export class Kernel {
  readonly exports: Exports;
  readonly heap: Heap;
  /** The deal that is now in memory. */
  resident: Uint8Array | null = null;
  /** Answers the kernel's one question, during a batch. */
  amortisationFrom: ((book: number, count: number) => number) | null = null;

  constructor() {
    const { atob, WebAssembly } = globalThis as unknown as Host;
    const text = atob(BASE64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const pool = { amortisationFrom: (book: number, count: number) => this.amortisationFrom?.(book, count) };
    this.exports = new WebAssembly.Instance(new WebAssembly.Module(bytes), { pool }).exports;
    this.heap = new Heap(this.exports.memory);
  }
}

let loaded: Kernel | null | undefined;

/** Null where WebAssembly is missing, lacks SIMD, is barred by a page's policy or cannot reserve its memory. */
export function loadKernel(): Kernel | null {
  if (loaded !== undefined) return loaded;
  try {
    loaded = new Kernel();
  } catch {
    loaded = null;
  }
  return loaded;
}

// The progress line, kept in shared memory so that a second thread can draw it while the first is busy.
import { writeSync } from "node:fs";

const REDRAW_MS = 250;
/** A line in a log stays there, so it is written only after this long, and only if as long is still to come. */
const LOG_WAIT_MS = 2000;
const LOG_INTERVAL_MS = 5000;
const CLEAR = "\r\u001b[K";

const [STARTED, DUE, DONE, DRAWN, LENGTH] = [0, 1, 2, 3, 4];
const [FIGURES_AT, LABEL_AT, BYTES] = [8, 48, 256];

export class ProgressLine {
  readonly #lock: Int32Array;
  readonly #figures: Float64Array;
  readonly #label: Buffer;

  constructor(
    readonly isTTY: boolean,
    readonly memory: SharedArrayBuffer = new SharedArrayBuffer(BYTES),
    private readonly write: (text: string) => void = toStderr,
  ) {
    this.#lock = new Int32Array(memory, 0, 1);
    this.#figures = new Float64Array(memory, FIGURES_AT, 5);
    this.#label = Buffer.from(memory, LABEL_AT);
  }

  /** Clears the line, and names the work now in hand; with no label, nothing is drawn. `waited` keeps the clock running. */
  show(label: string, waited = false): void {
    this.#locked((figures, now) => {
      if (figures[DRAWN] && this.isTTY) this.write(CLEAR);
      figures[LENGTH] = this.#label.write(label);
      [figures[STARTED], figures[DONE], figures[DRAWN]] = [now, 0, 0];
      const wait = this.isTTY || waited ? REDRAW_MS : LOG_WAIT_MS;
      figures[DUE] = Math.max(now + wait, waited ? (figures[DUE] ?? 0) : 0);
    });
  }

  /** Draws the line if it is due, and says whether it did. Until a share is known, it counts seconds. */
  draw(share?: number): boolean {
    return this.#locked((figures, now) => {
      if (share !== undefined) figures[DONE] = share;
      const [spent, late, done] = [now - (figures[STARTED] ?? 0), now - (figures[DUE] ?? 0), figures[DONE] ?? 0];
      if (!figures[LENGTH] || late < 0) return false;
      if (!this.isTTY && late < LOG_INTERVAL_MS && spent * (1 - done) < LOG_WAIT_MS * done) return false;
      [figures[DUE], figures[DRAWN]] = [now + (this.isTTY ? REDRAW_MS : LOG_INTERVAL_MS), 1];
      const amount = done > 0 ? `${Math.floor(done * 100)}%` : `${Math.round(spent / 1000)} s`;
      const text = `${this.#label.toString("utf8", 0, figures[LENGTH])}: ${amount}`;
      this.write(this.isTTY ? CLEAR + text : `${text}\n`);
      return true;
    });
  }

  /** Never returns: it is the whole job of the second thread. */
  keepDrawing(): never {
    for (const nap = new Int32Array(new SharedArrayBuffer(4)); ; Atomics.wait(nap, 0, 0, REDRAW_MS)) this.draw();
  }

  #locked<T>(work: (figures: Float64Array, now: number) => T): T {
    while (Atomics.compareExchange(this.#lock, 0, 0, 1) !== 0) Atomics.wait(this.#lock, 0, 1, 1);
    try {
      return work(this.#figures, Date.now());
    } finally {
      Atomics.store(this.#lock, 0, 0);
    }
  }
}

/** A thread's `process.stderr` goes through the main thread, which is the one that is busy. */
function toStderr(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // Progress that cannot be shown is no reason to stop work.
  }
}

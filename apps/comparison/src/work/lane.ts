// A worker that does one job at a time, and only ever the latest that it was asked for.
import type { Fault } from "@clo-ratings/deal";
import type { JobInput, JobName, JobOutput } from "./jobs.js";
import script from "./worker.js?worker&url";

export type Outcome<Value> =
  | { readonly value: Value; readonly faults?: undefined }
  | { readonly value?: undefined; readonly faults: readonly Fault[] };

export type Reply<Value = unknown> = Outcome<Value> | { readonly progress: number };

interface Job {
  readonly name: JobName;
  readonly input: unknown;
  readonly listen: (reply: Reply<never>) => void;
}

/** A stale job may finish within this, which keeps the worker's cache and shows a dragged slider's ratings on the way. */
const GRACE_MS = 1200;

/** A worker started from a blob obeys the page's Content-Security-Policy, even where no server sends the header. */
const entry = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(script, document.baseURI))};`], { type: "text/javascript" }),
);

export class Lane {
  #worker?: Worker;
  #running?: Job;
  #waiting?: Job;
  #deadline?: ReturnType<typeof setTimeout>;

  /** Replaces any job that is waiting. `listen` hears progress, then one outcome, unless the job is dropped. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>, listen: (reply: Reply<JobOutput<Name>>) => void): void {
    this.#waiting = { name, input, listen };
    if (this.#running) this.#deadline ??= setTimeout(() => this.#next(true), GRACE_MS);
    else this.#next(false);
  }

  /** Drops what is waiting and ends what is running. */
  cancel(): void {
    this.#waiting = undefined;
    if (this.#running) this.#next(true);
  }

  /** Also gives up an idle worker, with its cache. */
  close(): void {
    this.#waiting = undefined;
    this.#next(true);
  }

  #next(terminate: boolean): void {
    clearTimeout(this.#deadline);
    if (terminate) this.#worker?.terminate();
    if (terminate) this.#worker = undefined;
    [this.#running, this.#waiting, this.#deadline] = [this.#waiting, undefined, undefined];
    if (!this.#running) return;
    this.#worker ??= this.#start();
    this.#worker.postMessage({ name: this.#running.name, input: this.#running.input });
  }

  #start(): Worker {
    const worker = new Worker(entry, { type: "module" });
    const hear = (reply: Reply<never>, broken: boolean): void => {
      if (worker !== this.#worker) return;
      const job = this.#running;
      if (!("progress" in reply)) this.#next(broken);
      job?.listen(reply);
    };
    const fix = "Reload the page. If `clo serve` opened it, check that it is still running.";
    worker.onmessage = ({ data }) => hear(data, false);
    worker.onerror = () => hear({ faults: [{ message: "A worker could not run", fix }] }, true);
    return worker;
  }
}

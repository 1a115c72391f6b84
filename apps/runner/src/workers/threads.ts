import { availableParallelism } from "node:os";
import { type Fault, InputError } from "@clo-ratings/deal";

/** A worker's answer. Bad input crosses as data, since an error loses its class between threads. */
export type Answer<Output> = { readonly output: Output } | { readonly faults: readonly Fault[] };

export interface Work<Task, Output> {
  readonly tasks: readonly Task[];
  /** Runs one task on this thread. */
  readonly here: (task: Task) => Output;
  /** The built file whose default export does the same on another thread, and the data that it starts with. */
  readonly worker: string;
  readonly workerData: unknown;
  /** A guess at one task's time, for tasks too few and long to try one here first. */
  readonly expectedMs?: number;
  readonly onProgress?: (done: number) => void;
}

/** A thread takes a few tenths of a second to start and warm up, so shorter work stays here. */
const TRIAL_MS = 200;
const WORTH_THREADS_MS = 1500;

/** The output of every task, in order. Long work moves to all cores; the outputs do not depend on where they ran. */
export async function onAllCores<Task, Output>(work: Work<Task, Output>): Promise<Output[]> {
  const { tasks, here, worker, workerData, expectedMs = 0, onProgress } = work;
  const outputs: Output[] = [];
  const started = performance.now();
  for (const task of tasks) {
    const [spent, left] = [performance.now() - started, tasks.length - outputs.length];
    const each = spent > TRIAL_MS ? spent / outputs.length : expectedMs;
    const long = each * left > WORTH_THREADS_MS;
    if (long && left > 1 && availableParallelism() > 1) break;
    outputs.push(here(task));
    onProgress?.(outputs.length / tasks.length);
  }
  const rest = tasks.slice(outputs.length);
  if (rest.length === 0) return outputs;

  const { Piscina } = await import("piscina");
  const threads = Math.min(availableParallelism(), rest.length);
  const filename = new URL(worker, import.meta.url).href;
  const pool = new Piscina<Task, Answer<Output>>({ filename, workerData, minThreads: threads, maxThreads: threads });
  let done = outputs.length;
  const run = async (task: Task): Promise<Output> => {
    const answer = await pool.run(task);
    if ("faults" in answer) throw new InputError(answer.faults);
    onProgress?.(++done / tasks.length);
    return answer.output;
  };
  try {
    return [...outputs, ...(await Promise.all(rest.map(run)))];
  } finally {
    await pool.destroy();
  }
}

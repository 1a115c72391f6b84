import { Piscina } from "piscina";
import { type Executor, failureOf, type Job, type Outcome } from "./job.js";
import { type PanelSource, THREAD } from "./panel.js";

/** Runs jobs on threads, which start as they are needed. One that dies is replaced, and fails only its own job. */
export function onThreads({ module, data }: PanelSource, threads: number): Executor {
  const pool = new Piscina<Job, Outcome>({
    filename: THREAD.href,
    workerData: { module: String(module), data } satisfies PanelSource,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: Number.POSITIVE_INFINITY,
  });
  // Piscina starts a thread only when handed a job, so one left in its own queue by a crash would wait for ever.
  const waiting: (() => void)[] = [];
  const running = new Set<(error: unknown) => void>();
  let closed = false;
  // A thread that dies with no job has failed none, unless it never started and no other is left.
  pool.on("error", (error) => {
    if (pool.threads.length === 0) for (const crashed of [...running]) crashed(error);
  });

  function start(job: Job, resolve: (outcome: Outcome) => void): void {
    const settle = (outcome: Outcome): void => {
      if (closed || !running.delete(crashed)) return;
      resolve(outcome);
      waiting.shift()?.();
    };
    const crashed = (error: unknown): void => {
      const reason = error instanceof Error ? error.message : String(error);
      settle(failureOf(job.deal.file, new Error(`its thread crashed (${reason})`)));
    };
    running.add(crashed);
    pool.run(job).then(settle, crashed);
  }

  return {
    // Each thread has its next job ready.
    room: 2 * threads,
    async submit(job) {
      const outcome = new Promise<Outcome>((resolve) => {
        if (running.size < threads) start(job, resolve);
        else waiting.push(() => start(job, resolve));
      });
      return { outcome };
    },
    close() {
      closed = true;
      return pool.destroy();
    },
  };
}

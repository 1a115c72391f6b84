import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError } from "commander";
import { Piscina } from "piscina";
import type { MethodologyFlags } from "../methodologies.js";
import { type Executor, failureOf, type Job, type Outcome } from "./job.js";

const MOST_THREADS = 256;

export interface ThreadFlags extends MethodologyFlags {
  readonly threads?: number;
}

export function addThreadsFlag(command: Command): Command {
  return command.option("--threads <count>", "rate this many deals at once (default: one for each core)", (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_THREADS) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
  });
}

export const threadCount = ({ threads = availableParallelism() }: ThreadFlags): number => threads;

/** Runs jobs on threads, which start as they are needed. One that dies is replaced, and fails only its own job. */
export function onThreads(flags: ThreadFlags): Executor {
  const threads = threadCount(flags);
  // Nothing outlives a deal, yet left to itself V8 lets each heap swell over a long run. A tighter limit costs
  // time: each full collection also drops the optimised code of a finished deal's closures.
  setFlagsFromString("--heap-growing-percent=100");
  const pool = new Piscina<Job, Outcome>({
    filename: new URL("batch.worker.js", import.meta.url).href,
    workerData: { methodology: flags.methodology, plugin: flags.plugin } satisfies MethodologyFlags,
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

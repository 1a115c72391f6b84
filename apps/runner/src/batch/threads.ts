import { availableParallelism } from "node:os";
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
  const pool = new Piscina<Job, Outcome>({
    filename: new URL("batch.worker.js", import.meta.url).href,
    workerData: { methodology: flags.methodology, plugin: flags.plugin } satisfies MethodologyFlags,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: Number.POSITIVE_INFINITY,
  });
  // A thread that dies between jobs has failed none of them.
  pool.on("error", () => undefined);
  let closed = false;
  return {
    // Each thread has its next job ready.
    room: 2 * threads,
    async submit(job) {
      const outcome = pool.run(job).catch((error) => {
        if (closed) throw error;
        return failureOf(job.deal.file, new Error(`its thread crashed (${error?.message ?? error})`));
      });
      return { outcome };
    },
    close() {
      closed = true;
      return pool.destroy();
    },
  };
}

// The worker's end of the queue.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueueJob, WaitingError, Worker } from "bullmq";
import type { Executor } from "../job.js";
import { mismatch, type Versions } from "../versions.js";
import { type Address, isFull, redisError } from "./address.js";
import { connect, silence } from "./connect.js";
import {
  announce,
  envelopeSchema,
  HEARTBEAT_MS,
  LEASE_MS,
  liveWorkers,
  QUEUE,
  type Reply,
  repliesKey,
  retire,
  SILENCE_MS,
  unpacked,
} from "./protocol.js";

/** A job that has outlived this many workers may be what kills them. */
const MOST_STALLS = 3;
const STAND_BACK_MS = 1000;
const REPEAT_MS = 30_000;
const PATIENCE_SECONDS = 5;

interface Service {
  readonly address: Address;
  readonly versions: Versions;
  readonly threads: number;
  readonly executor: Executor;
  readonly signal: AbortSignal;
  readonly log: (line: string) => void;
  readonly onWarning: (message: string) => void;
}

/** Runs jobs until the signal, and then finishes those in hand. */
export async function serve({ address, versions, threads, executor, signal, log, onWarning }: Service): Promise<void> {
  // A worker outlasts any outage.
  const redis = await connect(address, { maxRetriesPerRequest: null });
  const id = randomUUID();
  let last = { message: "", at: 0 };
  function warn(message: string): void {
    if (message === last.message && Date.now() - last.at < REPEAT_MS) return;
    last = { message, at: Date.now() };
    onWarning(message);
  }
  function trouble(error: unknown): void {
    const letGo = /\block\b|missing key for job|not in the active/i.test((error as Error).message);
    const why =
      "lost its hold on a job, after a pause or because its batch has ended. Another worker takes it if need be.";
    warn(letGo ? why : redisError(address, "trouble with", error).message);
  }

  async function outcomeOf(queued: QueueJob, wanted: Versions, token?: string): Promise<Reply["outcome"]> {
    const refused = mismatch(wanted, versions);
    if (refused === undefined) {
      const job = unpacked(queued.data.job);
      log(`Rating ${job.deal.file}`);
      return (await executor.submit(job)).outcome;
    }
    warn("refusing jobs from a batch with other versions or plug-ins.");
    if (!(await liveWorkers(redis)).some((held) => !mismatch(wanted, held))) return { refused };
    await queued.moveToWait(token);
    // Were it to ask again at once, it would be handed the same job.
    await sleep(STAND_BACK_MS);
    throw new WaitingError();
  }

  async function take(queued: QueueJob, token?: string): Promise<void> {
    // Only the id is left of a job whose batch was killed.
    if (queued.data?.batch === undefined) return;
    const { batch, job } = envelopeSchema.parse(queued.data);
    const reply: Reply = { id: queued.id ?? "", outcome: await outcomeOf(queued, job.recipe.versions, token) };
    const key = repliesKey(batch);
    const answer = () => redis.multi().rpush(key, JSON.stringify(reply)).pexpire(key, LEASE_MS).exec();
    // A full Redis gains room as batches read their answers. Once the job has expired, nobody is waiting.
    while (!(await answer().catch((error) => (isFull(error) ? trouble(error) : Promise.reject(error))))) {
      await sleep(STAND_BACK_MS);
      if (!(await redis.hexists(`${queued.queueQualifiedName}:${queued.id}`, "data"))) return;
    }
  }

  await announce(redis, id, versions).catch((error) => {
    redis.disconnect();
    throw redisError(address, "cannot write to", error);
  });
  const heartbeat = setInterval(() => {
    if (redis.status === "ready") announce(redis, id, versions).catch(trouble);
  }, HEARTBEAT_MS);
  const worker = new Worker(QUEUE.name, take, {
    connection: redis,
    prefix: QUEUE.prefix,
    concurrency: threads,
    // Rating is on other threads, so this one is always free to renew a job's lock.
    lockDuration: SILENCE_MS,
    stalledInterval: HEARTBEAT_MS,
    maxStalledCount: MOST_STALLS,
    runRetryDelay: HEARTBEAT_MS,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  });
  worker.on("error", trouble).on("failed", (job) => warn(`dropped job ${job?.id}, which could not be run.`));
  log(`Waiting for jobs on ${address.shown}, with ${threads} ${threads > 1 ? "threads" : "thread"}.`);

  if (!signal.aborted) await once(signal, "abort");
  clearInterval(heartbeat);
  log("Stopping once the jobs in hand are done. Interrupt again to leave them to another worker.");
  // Without Redis no job can be finished, and there is nothing to wait for.
  const done = new AbortController();
  const finish = retire(redis, id).then(() => worker.close());
  await Promise.race([finish, silence(redis, redis.status === "ready" ? PATIENCE_SECONDS : 0, done.signal)]).catch(
    trouble,
  );
  done.abort();
  redis.disconnect();
}

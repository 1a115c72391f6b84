// The worker's end of the queue.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job as QueueJob, WaitingError, Worker } from "bullmq";
import { plain, printWarning } from "../../output/terminal.js";
import type { Executor } from "../job.js";
import { counted } from "../text.js";
import { mismatch, type Versions } from "../versions.js";
import { type Address, redisError } from "./address.js";
import { connect } from "./connect.js";
import {
  announce,
  envelopeSchema,
  HEARTBEAT_MS,
  liveWorkers,
  QUEUE,
  REPLIES_KEPT_SECONDS,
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

export interface Service {
  readonly address: Address;
  readonly versions: Versions;
  readonly threads: number;
  readonly executor: Executor;
  readonly signal: AbortSignal;
}

const log = (line: string): void => void process.stderr.write(`${plain(line)}\n`);

/** Runs jobs until the signal, and then finishes those in hand. */
export async function serve({ address, versions, threads, executor, signal }: Service): Promise<void> {
  // A worker outlasts any outage.
  const redis = await connect(address, { maxRetriesPerRequest: null });
  const id = randomUUID();
  let last = { message: "", at: 0 };
  function warn(message: string): void {
    if (message === last.message && Date.now() - last.at < REPEAT_MS) return;
    last = { message, at: Date.now() };
    printWarning(message);
  }
  const trouble = (error: unknown): void => warn(redisError(address, "trouble with", error).message);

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
    const { batch, job } = envelopeSchema.parse(queued.data);
    const reply: Reply = { id: queued.id ?? "", outcome: await outcomeOf(queued, job.recipe.versions, token) };
    const key = repliesKey(batch);
    await redis.multi().rpush(key, JSON.stringify(reply)).expire(key, REPLIES_KEPT_SECONDS).exec();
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
  });
  worker.on("error", trouble).on("failed", (job) => warn(`dropped job ${job?.id}, which could not be run.`));
  log(`Waiting for jobs on ${address.shown}, with ${counted(threads, "thread")}.`);

  if (!signal.aborted) await once(signal, "abort");
  clearInterval(heartbeat);
  log("Stopping once the jobs in hand are done. Interrupt again to leave them to another worker.");
  // Without Redis no job can be finished, and there is nothing to wait for.
  if (redis.status !== "ready") process.exit();
  await retire(redis, id);
  await worker.close();
  redis.disconnect();
}

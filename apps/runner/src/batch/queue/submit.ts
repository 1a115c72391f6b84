// The batch's end of the queue.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { printWarning } from "../../output/terminal.js";
import type { Executor, Outcome } from "../job.js";
import { type Address, redisError } from "./address.js";
import { connect } from "./connect.js";
import { liveWorkers, packed, parseReply, QUEUE, repliesKey } from "./protocol.js";

/** Jobs wait in Redis, not here. This many keep a few dozen machines busy. */
const ROOM = 256;
const MOST_JOB_BYTES = 100_000_000;
const AUDIT_MS = 2000;
const REMIND_MS = 60_000;
/** Reconnections are half a second apart, so a batch outlasts about ten seconds without Redis. */
const PATIENCE = { maxRetriesPerRequest: 20, commandTimeout: 60_000 } as const;

interface Pending {
  readonly file: string;
  /** False until Redis has the job. */
  queued: boolean;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

export async function onQueue(address: Address): Promise<Executor> {
  const redis = await connect(address, PATIENCE);
  const listener = await connect(address, PATIENCE).catch((error) => {
    redis.disconnect();
    throw error;
  });
  const queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
  // Whatever matters also fails a command below.
  queue.on("error", () => undefined);
  const batch = randomUUID();
  const replies = repliesKey(batch);
  const awaited = new Map<string, Pending>();
  let submitted = 0;
  let closed = false;
  let lost: Error | undefined;
  let remindAt = 0;

  function settle(id: string, outcome: (file: string) => Outcome): void {
    // A job that ran twice, because its worker went silent, is answered twice. The first answer stands.
    const waiting = awaited.get(id);
    awaited.delete(id);
    waiting?.resolve(outcome(waiting.file));
  }

  function receive(text: string): void {
    const { id, outcome } = parseReply(text);
    settle(id, (file) => {
      if (!("refused" in outcome)) return outcome;
      const fix = "Start a worker with the same version of clo and the same plug-ins, and run the batch again.";
      return { errors: [`${file}: a worker with other versions refused the job: ${outcome.refused}. ${fix}`] };
    });
  }

  /** Fails the jobs that have left Redis unanswered, which would otherwise be waited for for ever. */
  async function audit(): Promise<void> {
    const ids = [...awaited].flatMap(([id, { queued }]) => (queued ? id : []));
    const present = await Promise.all(ids.map((id) => redis.exists(queue.toKey(id))));
    // A worker answers before its job is removed, so any answer to a job that is gone is in the list by now.
    for (let left = await listener.llen(replies); left > 0; left -= 1) {
      const text = await listener.lpop(replies);
      if (text) receive(text);
    }
    const reason = "the job was lost: its workers kept dying, or Redis dropped it. Run the batch again.";
    for (const id of ids.filter((_, at) => !present[at])) settle(id, (file) => ({ errors: [`${file}: ${reason}`] }));

    if (awaited.size === 0 || (await liveWorkers(redis)).length > 0) remindAt = 0;
    else if (Date.now() >= remindAt) {
      remindAt = Date.now() + REMIND_MS;
      printWarning(`waiting for a worker. Start one with: clo worker --queue ${address.shown}`);
    }
  }

  async function listen(): Promise<void> {
    let auditAt = Date.now() + AUDIT_MS / 2;
    while (!closed) {
      const reply = await listener.blpop(replies, 1);
      if (reply) receive(reply[1]);
      if (Date.now() < auditAt) continue;
      await audit();
      auditAt = Date.now() + AUDIT_MS;
    }
  }

  function lose(error: unknown): Error {
    const silent = (error as Error).name === "MaxRetriesPerRequestError";
    lost ??= redisError(address, "lost", silent ? new Error("no connection for ten seconds") : error);
    return lost;
  }

  listen().catch((error) => {
    for (const { reject, queued } of awaited.values()) if (queued && !closed) reject(lose(error));
    lose(error);
  });

  return {
    room: ROOM,
    async submit(job) {
      const { file } = job.deal;
      if (job.files.reduce((sum, { bytes }) => sum + bytes.length, job.deal.bytes.length) > MOST_JOB_BYTES) {
        const error = `${file}: is over 100 MB with its files, the limit for a queue. Rate it without --queue.`;
        return { outcome: Promise.resolve({ errors: [error] }) };
      }
      submitted += 1;
      const id = `${batch}-${submitted}`;
      const outcome = awaitAnswer(id, file);
      const settings = { jobId: id, removeOnComplete: true, removeOnFail: true };
      await queue.add("rate", { batch, job: packed(job) }, settings).catch(lose);
      if (lost) throw lost;
      const waiting = awaited.get(id);
      if (waiting) waiting.queued = true;
      return { outcome };
    },
    async close() {
      closed = true;
      listener.disconnect();
      // An interrupted batch takes back its deals. One that a worker holds is removed when it is done.
      const tidy = async () => {
        await Promise.all([...awaited.keys()].map((id) => queue.remove(id)));
        await redis.del(replies);
        await queue.close();
      };
      if (redis.status === "ready") await Promise.race([tidy().catch(lose), sleep(5000, 0, { ref: false })]);
      redis.disconnect();
    },
  };

  /** Apart from `submit`, so that nothing kept here holds the job's bytes. */
  function awaitAnswer(id: string, file: string): Promise<Outcome> {
    return new Promise((resolve, reject) => awaited.set(id, { file, queued: false, resolve, reject }));
  }
}

// The batch's end of the queue.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Executor, Job, Outcome } from "../job.js";
import { type Address, isFull, redisError } from "./address.js";
import { connect, silence } from "./connect.js";
import { LEASE_MS, liveWorkers, packed, parseReply, QUEUE, repliesKey } from "./protocol.js";
import { roomFor } from "./room.js";

/** Jobs wait in Redis, not here. This many keep a few dozen machines busy. */
const ROOM = 256;
const MOST_JOB_BYTES = 100_000_000;
const AUDIT_MS = 2000;
const REMIND_MS = 60_000;
const PATIENCE_SECONDS = 10;
const WAIT_FOR_ROOM_MS = 100;
/** Commands wait through an outage, and `silence` ends it. */
const PATIENCE = { maxRetriesPerRequest: null } as const;

interface Pending {
  readonly file: string;
  readonly size: number;
  /** False until Redis has the job. */
  queued: boolean;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

export async function onQueue(address: Address, warn: (message: string) => void): Promise<Executor> {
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
  const closed = new AbortController();
  let lost: Error | undefined;
  let remindAt = 0;
  let remindOfRoomAt = 0;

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

  /** Renews the jobs, and fails those that have left Redis unanswered, which would otherwise be waited for for ever. */
  async function audit(): Promise<void> {
    const ids = [...awaited].flatMap(([id, { queued }]) => (queued ? id : []));
    const present = await Promise.all(ids.map((id) => redis.pexpire(queue.toKey(id), LEASE_MS)));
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
      warn(`waiting for a worker. Start one with: clo worker --queue ${address.shown}`);
    }
  }

  async function listen(): Promise<void> {
    let auditAt = Date.now() + AUDIT_MS / 2;
    while (!closed.signal.aborted) {
      const reply = await listener.blpop(replies, 1);
      if (reply) receive(reply[1]);
      if (Date.now() < auditAt) continue;
      await audit();
      auditAt = Date.now() + AUDIT_MS;
    }
  }

  /** Rejects when Redis is lost. A frozen one fails no command, so whatever waits for it races this. */
  const loss = Promise.race([listen(), silence(listener, PATIENCE_SECONDS, closed.signal)]).catch(lose);
  loss.catch(() => undefined);

  function lose(error: unknown): never {
    if (closed.signal.aborted) throw error;
    lost ??= redisError(address, "lost", error);
    for (const { reject, queued } of awaited.values()) if (queued) reject(lost);
    throw lost;
  }

  /** Puts a job on the queue as soon as there is room. False if there never can be. */
  async function add(id: string, job: Job<string>, size: number, signal?: AbortSignal): Promise<boolean> {
    const settings = { jobId: id, removeOnComplete: true, removeOnFail: true };
    for (; ; await sleep(WAIT_FOR_ROOM_MS)) {
      if (lost) throw lost;
      signal?.throwIfAborted();
      const inFlight = [...awaited.values()].reduce((sum, one) => sum + (one.queued ? one.size : 0), 0);
      const room = await roomFor(redis, size, inFlight);
      if (room === "never") return false;
      const added =
        room === "now" &&
        (await queue.add("rate", { batch, job }, settings).catch((error) => !isFull(error) && lose(error)));
      if (added) {
        await redis.pexpire(queue.toKey(id), LEASE_MS).catch(lose);
        return true;
      }
      if (inFlight > 0 || Date.now() < remindOfRoomAt) continue;
      remindOfRoomAt = Date.now() + REMIND_MS;
      warn(`waiting for room in Redis at ${address.shown}, which is near its maxmemory.`);
    }
  }

  /** Apart from `submit`, so that nothing kept here holds the job's bytes. */
  function awaitAnswer(id: string, file: string, size: number): Promise<Outcome> {
    return new Promise((resolve, reject) => awaited.set(id, { file, size, queued: false, resolve, reject }));
  }

  return {
    room: ROOM,
    async submit(job, signal) {
      const { file } = job.deal;
      const bytes = job.files.reduce((sum, parcel) => sum + parcel.bytes.length, job.deal.bytes.length);
      submitted += 1;
      const id = `${batch}-${submitted}`;
      // Base64 takes four bytes for three.
      const size = Math.ceil((bytes * 4) / 3);
      const outcome = awaitAnswer(id, file, size);
      const fail = (reason: string): void => settle(id, () => ({ errors: [`${file}: ${reason}`] }));
      if (bytes > MOST_JOB_BYTES)
        fail("is over 100 MB with its files, the limit for a queue. Rate it without --queue.");
      else if (!(await Promise.race([loss, add(id, packed(job), size, signal)]))) {
        fail(`is too large for the maxmemory of Redis at ${address.shown}. Raise that, or rate it without --queue.`);
      }
      if (lost) throw lost;
      const waiting = awaited.get(id);
      if (waiting) waiting.queued = true;
      return { outcome };
    },
    async close() {
      closed.abort();
      listener.disconnect();
      // An interrupted batch takes back its deals. One that a worker holds is removed when it is done.
      const tidy = async (): Promise<void> => {
        await Promise.all([...awaited.keys()].map((id) => queue.remove(id)));
        await redis.del(replies);
        await queue.close();
      };
      if (!lost) await Promise.race([tidy().catch(() => undefined), sleep(5000, 0, { ref: false })]);
      redis.disconnect();
    },
  };
}

// What batches and workers say to each other through Redis.
import type { Redis } from "ioredis";
import * as z from "zod";
import type { Job, Outcome } from "../job.js";
import type { Versions } from "../versions.js";

export const QUEUE = { name: "ratings", prefix: "clo" } as const;

// BullMQ copies a job's return value to an event stream that outlives the job, so results go back by a list instead.
export const repliesKey = (batch: string): string => `clo:replies:${batch}`;
/** A batch renews its jobs and answers as it runs, so those of one that is killed expire by themselves. */
export const LEASE_MS = 20_000;

const WORKERS = "clo:workers";
const workerKey = (id: string): string => `clo:worker:${id}`;
export const HEARTBEAT_MS = 2000;
/** How long a worker may be silent before it is taken for dead, and its jobs go to another. */
export const SILENCE_MS = 8000;

const versions = z.record(z.string(), z.string());
const texts = z.array(z.string());
const parcel = z.object({ file: z.string(), bytes: z.string() });

/** Every version of clo must read this much of a job, to be able to refuse the rest. */
export const envelopeSchema = z.object({ batch: z.uuid(), job: z.object({ recipe: z.object({ versions }) }) });

const jobSchema = z.object({
  recipe: z.object({
    methodologies: texts,
    named: z.boolean(),
    knownIds: texts,
    stress: z.boolean(),
    distances: z.boolean(),
    versions,
  }),
  deal: parcel,
  files: z.array(parcel.extend({ written: z.string() })),
});

const replySchema = z.object({
  id: z.string(),
  outcome: z.union([
    z.object({ deal: z.string(), report: z.string(), stress: z.optional(z.string()), warnings: texts }),
    z.object({ errors: texts, internal: z.optional(z.boolean()) }),
    z.object({ refused: z.string() }),
  ]),
});

export interface Reply {
  readonly id: string;
  readonly outcome: Outcome | { readonly refused: string };
}

export const parseReply = (text: string): Reply => replySchema.parse(JSON.parse(text));

function recoded<From, To>({ recipe, deal, files }: Job<From>, code: (bytes: From) => To): Job<To> {
  return {
    recipe,
    deal: { ...deal, bytes: code(deal.bytes) },
    files: files.map((file) => ({ ...file, bytes: code(file.bytes) })),
  };
}

export const packed = (job: Job): Job<string> => recoded(job, (bytes) => Buffer.from(bytes).toString("base64"));

/** Copied out of Buffer's shared pool, which a thread would otherwise be sent whole. */
export const unpacked = (data: unknown): Job =>
  recoded(jobSchema.parse(data), (text) => new Uint8Array(Buffer.from(text, "base64")));

export async function announce(redis: Redis, id: string, held: Versions): Promise<void> {
  await redis.multi().set(workerKey(id), JSON.stringify(held), "PX", SILENCE_MS).sadd(WORKERS, id).exec();
}

export async function retire(redis: Redis, id: string): Promise<void> {
  await redis.multi().del(workerKey(id)).srem(WORKERS, id).exec();
}

/** The versions of each worker that is alive. */
export async function liveWorkers(redis: Redis): Promise<Versions[]> {
  const ids = await redis.smembers(WORKERS);
  const held = ids.length > 0 ? await redis.mget(ids.map(workerKey)) : [];
  const dead = ids.filter((_, at) => held[at] === null);
  if (dead.length > 0) await redis.srem(WORKERS, dead);
  return held.filter((text) => text !== null).map((text) => versions.parse(JSON.parse(text)));
}

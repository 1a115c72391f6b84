// How much a batch may put into Redis at once.
import type { Redis } from "ioredis";

/** Where Redis has no limit of its own, or will not say. */
const MOST_BYTES_IN_FLIGHT = 256_000_000;

/** The rest is for answers, without which no job could finish, and for Redis's own buffers. */
const SHARE_FOR_JOBS = 0.5;

/** While a job is added, Redis holds it as a request, as a script's argument and as a value. */
const COPIES = 3;

export type Room = "now" | "later" | "never";

/** Whether a job of `size` bytes fits beside the batch's `inFlight` bytes, and beside whatever else is in Redis. */
export async function roomFor(redis: Redis, size: number, inFlight: number): Promise<Room> {
  const info = await redis.info("memory").catch(() => "");
  const figure = (name: string): number => Number(new RegExp(`^${name}:(\\d+)`, "m").exec(info)?.[1] ?? 0);
  const limit = figure("maxmemory") || Number.POSITIVE_INFINITY;
  if (COPIES * size > limit) return "never";
  const needed = figure("used_memory") + COPIES * size;
  // With nothing of ours there to finish, waiting frees nothing.
  if (inFlight === 0) return needed < limit ? "now" : "later";
  return needed < limit * SHARE_FOR_JOBS && inFlight + size < MOST_BYTES_IN_FLIGHT ? "now" : "later";
}

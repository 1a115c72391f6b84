import { setTimeout as sleep } from "node:timers/promises";
import { Redis, type RedisOptions } from "ioredis";
import { type Address, redisError } from "./address.js";

const CONNECT_MS = 3000;

/** A ready connection, or a quick error. Once ready it reconnects by itself, as `settings` allow. */
export async function connect(address: Address, settings: RedisOptions): Promise<Redis> {
  const redis = new Redis({ ...address.options, retryStrategy: () => 500, disconnectTimeout: 100, ...settings });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} seconds`)), CONNECT_MS);
      // The listener stays, since ioredis prints any error that has none. Later ones reach the commands that fail.
      redis.once("ready", resolve).on("error", reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    throw redisError(address, "cannot reach", error);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Rejects once Redis has not answered for so many seconds, whether it is gone or frozen. It counts its own ticks, so a
 * pause of this process is not taken for one of Redis.
 */
export async function silence(redis: Redis, seconds: number, signal: AbortSignal): Promise<never> {
  for (let unanswered = 0; unanswered < seconds; unanswered++) {
    redis.ping().then(
      () => (unanswered = 0),
      () => undefined,
    );
    await sleep(1000, undefined, { signal });
  }
  throw new Error(`no answer for ${seconds} seconds`);
}

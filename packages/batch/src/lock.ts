// One batch at a time writes to a folder. Each puts down a lock of its own and then looks for others, so no step checks
// a file and then replaces it: two that start together may both stand back, but cannot both get in.
import { randomUUID } from "node:crypto";
import { readdir, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@clo-ratings/deal";
import { fileError } from "./files.js";
import { RECORDS } from "./record.js";

const TOUCH_MS = 5000;
const ABANDONED_MS = 60_000;
const TRIES = 4;
const LOCK = /^lock(-[\da-f-]{36})?$/;

export interface Lock {
  /** Throws if another batch has taken the folder, as it may after this one has been paused for a minute. */
  confirm(): Promise<void>;
  release(): Promise<void>;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A batch that was killed leaves its lock. On this machine that shows at once, and from another by its age. */
async function isHeld(file: string): Promise<boolean> {
  try {
    const [pid, host, started] = (await readFile(file, "utf8")).split("\n");
    if (Date.now() - (await stat(file)).mtimeMs > ABANDONED_MS) return false;
    // With no host it is still being written.
    if (host !== hostname()) return true;
    // In a container, each run may have the same pid.
    return Number(pid) === process.pid ? started === String(performance.timeOrigin) : isRunning(Number(pid));
  } catch {
    return false;
  }
}

async function take(records: string, own: string): Promise<boolean> {
  await writeFile(own, `${process.pid}\n${hostname()}\n${performance.timeOrigin}\n`, { flag: "wx" });
  const others = (await readdir(records))
    .flatMap((name) => (LOCK.test(name) ? join(records, name) : []))
    .filter((file) => file !== own);
  const busy = (await Promise.all(others.map(isHeld))).includes(true);
  for (const file of busy ? [own] : others) await rm(file, { force: true });
  return !busy;
}

export async function lock(folder: string): Promise<Lock> {
  const refuse = (message: string, fix: string): InputError => new InputError([{ file: folder, message, fix }]);
  const records = join(folder, RECORDS);
  for (let tried = 0; tried < TRIES; tried++) {
    if (tried > 0) await sleep(Math.random() * 100);
    const own = join(records, `lock-${randomUUID()}`);
    if (!(await take(records, own).catch((error) => Promise.reject(fileError(folder, error))))) continue;
    const touch = (): Promise<void> => utimes(own, new Date(), new Date());
    const timer = setInterval(() => touch().catch(() => undefined), TOUCH_MS).unref();
    const lost = "Another batch took it while this one was paused, or its records were removed. Run this one again.";
    return {
      confirm: () => touch().catch(() => Promise.reject(refuse("this batch no longer holds the folder", lost))),
      async release() {
        clearInterval(timer);
        await rm(own, { force: true });
      },
    };
  }
  const fix = "Wait for it, or choose another folder. If it was killed, try again in a minute.";
  throw refuse("another batch is writing here", fix);
}

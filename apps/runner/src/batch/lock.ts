// One batch at a time writes to a folder.
import { readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "@clo-ratings/methodology";
import { fileError } from "../files.js";
import { RECORDS } from "./record.js";

const TOUCH_MS = 5000;
const ABANDONED_MS = 60_000;

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A batch that was killed leaves its lock. On this machine that shows at once, and from another by its age. */
async function isHeld(file: string): Promise<boolean> {
  try {
    const [pid, host] = (await readFile(file, "utf8")).split("\n");
    if (!host || Date.now() - (await stat(file)).mtimeMs > ABANDONED_MS) return false;
    return host !== hostname() || isRunning(Number(pid));
  } catch {
    return false;
  }
}

/** Takes the folder, and returns the function that gives it back. */
export async function lock(folder: string): Promise<() => Promise<void>> {
  const file = join(folder, RECORDS, "lock");
  const fix = "Wait for it, or choose another folder. If it was killed, try again in a minute.";
  const busy = new InputError([{ file: folder, message: "another batch is writing here", fix }]);
  if (await isHeld(file)) throw busy;
  await rm(file, { force: true })
    .then(() => writeFile(file, `${process.pid}\n${hostname()}\n`, { flag: "wx" }))
    .catch((error) => {
      throw error.code === "EEXIST" ? busy : fileError(folder, error);
    });
  const timer = setInterval(() => utimes(file, new Date(), new Date()).catch(() => undefined), TOUCH_MS).unref();
  return async () => {
    clearInterval(timer);
    await rm(file, { force: true });
  };
}

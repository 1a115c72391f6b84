// Reading and writing files as every command does: with limits, clear errors, and nothing half written.
import { randomUUID } from "node:crypto";
import { chmod, chown, readFile, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { InputError, isInputError } from "@clo-ratings/deal";

/** Above every reader's own limit; it keeps a wrong file from being read into memory at all. */
const MAX_FILE_BYTES = 500_000_000;

const REASONS: Readonly<Record<string, readonly [message: string, fix: string]>> = {
  ENOENT: ["no such file or folder", "Check the path."],
  ENOTDIR: ["part of the path is not a folder", "Check the path."],
  EEXIST: ["a file of that name is in the way", "Choose another name."],
  EISDIR: ["is a folder", "Name a file."],
  EACCES: ["permission is denied", "Check its permissions."],
  EPERM: ["permission is denied", "Check its permissions, and close it in other programs."],
  EBUSY: ["is in use", "Close it in other programs."],
  ELOOP: ["is a link that leads back to itself", "Check the path."],
  ENOSPC: ["the disk is full", "Free some space."],
};

/** A failure of the file system, as bad input with its fix. */
export function fileError(file: string, error: unknown): InputError {
  const { code = "", message: reason } = error as NodeJS.ErrnoException;
  const [message, fix] = REASONS[code] ?? [reason, "Check the path."];
  return new InputError([{ file, message, fix }]);
}

export async function readBytes(file: string): Promise<Uint8Array> {
  const fail = (error: unknown): never => {
    throw fileError(file, error);
  };
  const stats = await stat(file).catch(fail);
  // A device such as /dev/zero has no size and no end.
  if (stats.isCharacterDevice() || stats.isBlockDevice()) {
    throw new InputError([{ file, message: "is a device", fix: "Name a file." }]);
  }
  if (stats.size > MAX_FILE_BYTES) {
    throw new InputError([{ file, message: "is over 500 MB", fix: "Check that it is the right file." }]);
  }
  return readFile(file).catch(fail);
}

/** Where a path written in a deal file leads. A deal written on Windows names its tape with backslashes. */
export function namedBy(dealFile: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(dealFile), path.replaceAll("\\", "/"));
}

/** Where a link leads, even if nothing is there yet. */
async function behindLinks(file: string): Promise<string> {
  const target = await readlink(file).catch(() => undefined);
  return target === undefined ? file : behindLinks(resolve(await realpath(dirname(file)), target));
}

/**
 * Writes beside the file and then renames, so that it is never seen half written. The file keeps its mode and owner,
 * a link stays a link, and a pipe or device is written into. `confirm` may throw to leave the file as it was.
 */
export async function writeWhole(
  file: string,
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>,
  confirm?: () => Promise<void>,
): Promise<void> {
  let temporary: string | undefined;
  try {
    const before = await stat(file).catch((error) => (error.code === "ENOENT" ? undefined : Promise.reject(error)));
    if (before && !before.isFile()) return await writeFile(file, content);
    const target = await behindLinks(file);
    temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${randomUUID()}.tmp`);
    await writeFile(temporary, content, { flag: "wx", mode: before ? 0o600 : 0o666 });
    if (before) {
      // Only root may give a file away.
      await chown(temporary, before.uid, before.gid).catch(() => undefined);
      await chmod(temporary, before.mode);
    }
    await confirm?.();
    await rename(temporary, target);
  } catch (error) {
    if (temporary) await rm(temporary, { force: true }).catch(() => undefined);
    if (isInputError(error)) throw error;
    // A reader that stops early, such as `head`, is no fault.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw fileError(file, error);
  }
}

import { randomUUID } from "node:crypto";
import { readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "@clo-ratings/methodology";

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
  ENOSPC: ["the disk is full", "Free some space."],
};

const inputs = new Set<string>();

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
  inputs.add(await realpath(file).catch(() => file));
  return readFile(file).catch(fail);
}

/** Stops a slip such as `--csv loans.csv` from putting a report in place of the tape. */
export async function refuseInputAsOutput(file: string): Promise<void> {
  if (!inputs.has(await realpath(file).catch(() => file))) return;
  throw new InputError([{ file, message: "is one of the deal's own files", fix: "Choose another name." }]);
}

/** Writes beside the file and then renames, so that it is never seen half written. */
export async function writeWhole(
  file: string,
  content: string | Uint8Array | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  const temporary = join(dirname(file), `.${basename(file).slice(0, 60)}.${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, content, { flag: "wx" });
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileError(file, error);
  }
}

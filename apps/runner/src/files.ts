// Remembers what a command has read, so that it never writes over its own input.
import { realpath } from "node:fs/promises";
import { readBytes as read } from "@clo-ratings/batch/files";
import { InputError } from "@clo-ratings/deal";

const inputs = new Set<string>();

export async function readBytes(file: string): Promise<Uint8Array> {
  const bytes = await read(file);
  inputs.add(await realpath(file).catch(() => file));
  return bytes;
}

/** Stops a slip such as `--csv loans.csv` from putting a report in place of the tape. */
export async function refuseInputAsOutput(file: string): Promise<void> {
  if (!inputs.has(await realpath(file).catch(() => file))) return;
  throw new InputError([{ file, message: "is one of the deal's own files", fix: "Choose another name." }]);
}

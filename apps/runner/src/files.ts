// Remembers what a command has read, so that it never writes over its own input.
import { realpath } from "node:fs/promises";
import { basename } from "node:path";
import { readBytes as read } from "@clo-ratings/batch/files";
import { InputError } from "@clo-ratings/deal";
import { expectLongWork } from "./output/progress.js";

const inputs = new Set<string>();

export async function readBytes(file: string): Promise<Uint8Array> {
  const bytes = await read(file);
  inputs.add(await realpath(file).catch(() => file));
  return bytes;
}

/** A tape of this size takes about a second to read, and every later step is slow in proportion. */
const LARGE_BYTES = 1_000_000;
const HUGE_BYTES = 10_000_000;

/** Reads a file that the command will then work on. */
export async function readInput(file: string): Promise<Uint8Array> {
  const bytes = await readBytes(file);
  // A workbook is packed to a fraction of its size.
  const size = bytes.length * (/\.xlsx$/i.test(file) ? 4 : 1);
  if (size > LARGE_BYTES) expectLongWork(`Reading ${basename(file)}`);
  // Left alone, V8 lets the heap grow to four times what is in use before it collects the rest.
  if (size > HUGE_BYTES) (await import("node:v8")).setFlagsFromString("--heap-growing-percent=25");
  return bytes;
}

/** Stops a slip such as `--csv loans.csv` from putting a report in place of the tape. */
export async function refuseInputAsOutput(file: string): Promise<void> {
  if (!inputs.has(await realpath(file).catch(() => file))) return;
  throw new InputError([{ file, message: "is one of the deal's own files", fix: "Choose another name." }]);
}

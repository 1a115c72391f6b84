// The `clo diff` that explains why a deal moved between two runs.
import { join, relative } from "node:path";
import { hasCopies } from "./copies.js";
import { inputsUnchanged } from "./gather.js";
import { type Inputs, reportFile } from "./record.js";

/** A deal as an earlier run rated it. */
interface Earlier {
  readonly folder: string;
  readonly name: string;
  readonly real: string;
  readonly inputs: Inputs;
}

/** As a POSIX shell reads it back. */
const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function fromHere(path: string): string {
  const near = relative("", path);
  return near.startsWith("..") ? path : near.replace(/^-/, "./-");
}

/** OLD is the earlier deal's own file if that is still as it was, and otherwise its result, which leads to the copies. */
export async function diffCommand(
  { folder, name, real, inputs }: Earlier,
  now: string,
  flags: readonly string[],
): Promise<string | undefined> {
  const intact = await inputsUnchanged(real, inputs);
  if (!intact && !hasCopies(folder, inputs)) return undefined;
  const old = intact ? real : join(folder, reportFile(name));
  return ["clo", "diff", fromHere(old), fromHere(now), ...flags].map(quoted).join(" ");
}

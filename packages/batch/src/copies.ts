// A copy of every file behind a batch's results, named by its digest, so that `clo diff` can open a deal as it was.
import { existsSync } from "node:fs";
import { mkdir, readdir, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "@clo-ratings/deal";
import type { DeclaredColumns } from "@clo-ratings/methodology";
import { type OpenedDeal, readDeal } from "@clo-ratings/readers";
import { digest } from "./digest.js";
import { fileError, readBytes, writeWhole } from "./files.js";
import type { Gathered } from "./gather.js";
import { type Inputs, RECORDS, readRecord, recordedNames, reportFile } from "./record.js";

const copiesIn = (folder: string): string => join(folder, RECORDS, "inputs");
const digestsOf = ({ deal, files }: Inputs): string[] => [deal, ...files.map((file) => file.digest)];
const copyPath = (folder: string, own: string): string => join(copiesIn(folder), basename(own));

export async function keepCopies(folder: string, { deal, files }: Gathered, inputs: Inputs): Promise<void> {
  // A tape may be more confidential than its ratings.
  await mkdir(copiesIn(folder), { recursive: true, mode: 0o700 }).catch((error) => {
    throw fileError(copiesIn(folder), error);
  });
  for (const [at, { bytes }] of [deal, ...files].entries()) {
    const path = copyPath(folder, digestsOf(inputs)[at] as string);
    if (!existsSync(path)) await writeWhole(path, bytes);
  }
}

export const hasCopies = (folder: string, inputs: Inputs): boolean =>
  digestsOf(inputs).every((own) => existsSync(copyPath(folder, own)));

export async function dropUnusedCopies(folder: string): Promise<void> {
  const unused = new Set(await readdir(copiesIn(folder)).catch(() => []));
  for (const name of await recordedNames(folder)) {
    const inputs = (await readRecord(folder, name))?.result?.inputs;
    for (const own of inputs ? digestsOf(inputs) : []) unused.delete(own);
  }
  for (const own of unused) await rm(copyPath(folder, own), { force: true });
}

/** The deal behind one of a batch's results. Undefined if `file` is not such a result. */
export async function openCopied(file: string, declaredColumns?: DeclaredColumns): Promise<OpenedDeal | undefined> {
  const [folder, name] = [dirname(file), basename(file, ".json")];
  const inputs = basename(file) === reportFile(name) ? (await readRecord(folder, name))?.result?.inputs : undefined;
  if (!inputs) return undefined;
  const copy = async (own = ""): Promise<Uint8Array> => {
    const bytes = await readBytes(copyPath(folder, own)).catch(() => undefined);
    if (bytes && digest(bytes) === own) return bytes;
    const message = "is a batch's result, and the copies of its deal's files are missing or damaged";
    throw new InputError([{ file, message, fix: "Give the deal file as it was then." }]);
  };
  const load = async (path: string) => ({
    file: path,
    bytes: await copy(inputs.files.find(({ written }) => written === path)?.digest),
  });
  return readDeal(await copy(inputs.deal), { file, load, declaredColumns });
}

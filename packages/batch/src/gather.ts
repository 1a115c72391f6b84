// Reads the bytes of a deal and of the files that it names, once: what is hashed is what is rated.
import { InputError, isInputError } from "@clo-ratings/deal";
import type { DeclaredColumns } from "@clo-ratings/methodology";
import { readDeal } from "@clo-ratings/readers";
import { digest } from "./digest.js";
import { namedBy, readBytes } from "./files.js";
import type { Job } from "./job.js";
import type { Inputs } from "./record.js";

export type Gathered = Pick<Job, "deal" | "files">;

const WITHHELD = "withheld from this thread";

/** Throws the faults of the deal file itself, or of a file that it names and that cannot be opened. */
export async function gather(file: string, declaredColumns?: DeclaredColumns): Promise<Gathered> {
  const bytes = await readBytes(file);
  const files = new Map<string, Gathered["files"][number]>();
  // The reader says which files the deal names by asking for them. Parsing them is the job's work, so it gets none.
  async function load(written: string): Promise<never> {
    const named = namedBy(file, written);
    files.set(written, { written, file: named, bytes: await readBytes(named) });
    throw new InputError([{ message: "", fix: WITHHELD }]);
  }
  await readDeal(bytes, { file, load, declaredColumns }).catch((error) => {
    if (!isInputError(error)) throw error;
    const faults = error.faults.filter(({ fix }) => fix !== WITHHELD);
    if (faults.length > 0) throw new InputError(faults);
  });
  return { deal: { file, bytes }, files: [...files.values()].sort((a, b) => (a.written < b.written ? -1 : 1)) };
}

export function inputsOf({ deal, files }: Gathered): Inputs {
  return { deal: digest(deal.bytes), files: files.map(({ written, bytes }) => ({ written, digest: digest(bytes) })) };
}

/** Whether `file` holds these very bytes. */
export async function holds(file: string, expected: string): Promise<boolean> {
  return readBytes(file).then(
    (bytes) => digest(bytes) === expected,
    () => false,
  );
}

/** An unchanged deal names the same files as before, so nothing needs parsing. */
export async function inputsUnchanged(file: string, { deal, files }: Inputs): Promise<boolean> {
  const checks = [holds(file, deal), ...files.map(({ written, digest }) => holds(namedBy(file, written), digest))];
  return (await Promise.all(checks)).every(Boolean);
}

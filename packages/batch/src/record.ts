// What is kept beside each result: whose it is, what made it, and how to tell that it is whole.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";

/** The folder, inside a batch's own, that holds its records. */
export const RECORDS = ".clo-batch";
const SUFFIX = ".record";

const inputs = z.object({ deal: z.string(), files: z.array(z.object({ written: z.string(), digest: z.string() })) });

const schema = z.object({
  formatVersion: z.literal(1),
  /** The deal file, from the folder of results, and from the folder in which it was found. */
  source: z.string(),
  place: z.string(),
  /** Absent when the deal failed, and so has no files. */
  result: z.optional(
    z.object({
      deal: z.string(),
      inputs,
      /** A digest of the whole recipe and the build. */
      recipe: z.string(),
      versions: z.record(z.string(), z.string()),
      build: z.string(),
      /** Digests of NAME.json and NAME.stress.json. */
      report: z.string(),
      stress: z.optional(z.string()),
      warnings: z.array(z.string()),
    }),
  ),
});

export type Inputs = z.infer<typeof inputs>;
export type DealRecord = z.infer<typeof schema>;
export type Provenance = NonNullable<DealRecord["result"]>;

export const reportFile = (name: string): string => `${name}.json`;
export const stressFile = (name: string): string => `${name}.stress.json`;
export const recordPath = (folder: string, name: string): string => join(folder, RECORDS, name + SUFFIX);

/** Undefined when there is none, or it is damaged. */
export async function readRecord(folder: string, name: string): Promise<DealRecord | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(recordPath(folder, name), "utf8")));
  } catch {
    return undefined;
  }
}

/** Every name that a batch has given out in `folder`. */
export async function recordedNames(folder: string): Promise<string[]> {
  const files = await readdir(join(folder, RECORDS)).catch(() => []);
  return files.flatMap((file) => (file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : [])).sort();
}

// The folder of results. A file is claimed in the records before it is written and given up after it is removed, so
// wherever a run stops, the next one knows which files are a batch's and, by their digests, which are whole.
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join, relative } from "node:path";
import { InputError } from "@clo-ratings/deal";
import { jsonText } from "@clo-ratings/reports";
import { dropUnusedCopies, keepCopies } from "./copies.js";
import { digest } from "./digest.js";
import { fileError, readBytes, writeWhole } from "./files.js";
import { realPath } from "./find-deals.js";
import { type Gathered, holds, inputsOf, inputsUnchanged } from "./gather.js";
import type { Rated, Recipe } from "./job.js";
import { lock } from "./lock.js";
import { folded, type Named } from "./names.js";
import {
  type DealRecord,
  type Inputs,
  type Provenance,
  RECORDS,
  readRecord,
  recordPath,
  reportFile,
  stressFile,
} from "./record.js";
import { BUILD } from "./versions.js";

export const TABLES = {
  summary: "summary.csv",
  workbook: "summary.xlsx",
  stresses: "stresses.csv",
  changes: "changes.csv",
} as const;

/** What `writeWhole` leaves if it is killed. */
const HALF_WRITTEN = /^\..*\.[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/;

export interface OutFolder {
  readonly path: string;
  /** The record of the deal's result, if that is whole and nothing behind it has changed. */
  current(deal: Named): Promise<Provenance | undefined>;
  /** Keeps a copy of the files that a deal is about to be rated from. */
  keep(gathered: Gathered): Promise<Inputs>;
  save(deal: Named, inputs: Inputs, rated: Rated): Promise<Provenance>;
  /** One of this run's results, by the digest that it was written with. */
  read<Saved>(file: string, expected: string | undefined): Promise<Saved>;
  /** Removes the result of a deal that has failed. It keeps its name. */
  withdraw(deal: Named): Promise<void>;
  /** Writes one of `TABLES`. */
  write(table: string, content: AsyncIterable<string | Uint8Array>): Promise<void>;
  close(): Promise<void>;
}

const notOurs = (file: string): InputError =>
  new InputError([{ file, message: "is in the way, and no batch wrote it", fix: "Move it, or choose another --out." }]);

async function remove(file: string): Promise<void> {
  await rm(file, { force: true }).catch((error) => {
    throw fileError(file, error);
  });
}

/** Removes the last run's tables, which would otherwise outlive the results that they sum up, and its litter. */
async function clear(path: string, claims: string, tables: readonly string[]): Promise<void> {
  const claimed = (await readFile(claims, "utf8").catch(() => "")).split("\n");
  const ours: string[] = Object.values(TABLES).filter((table) => claimed.includes(table));
  const inTheWay = (await readdir(path)).find((file) => tables.includes(folded(file)) && !ours.includes(file));
  if (inTheWay) throw notOurs(join(path, inTheWay));
  for (const table of ours) await remove(join(path, table));
  await remove(claims);
  for (const folder of [path, join(path, RECORDS)]) {
    for (const file of await readdir(folder)) if (HALF_WRITTEN.test(file)) await remove(join(folder, file));
  }
}

/** Opens `folder` for a run that will end by writing `tables`. */
export async function openOutFolder(folder: string, recipe: Recipe, tables: readonly string[]): Promise<OutFolder> {
  await mkdir(join(folder, RECORDS), { recursive: true }).catch((error) => {
    throw fileError(folder, error);
  });
  const path = await realPath(folder);
  const { [BUILD]: build = "", ...versions } = recipe.versions;
  const made = { recipe: digest(JSON.stringify(recipe)), versions, build };
  const claims = join(path, RECORDS, "tables");
  const claimed: string[] = [];
  let replaced = false;
  const { confirm, release } = await lock(folder);
  await clear(folder, claims, tables).catch(async (error) => {
    await release();
    throw error;
  });

  function writeRecord({ name, real, place }: Named, result?: Provenance): Promise<void> {
    replaced ||= existsSync(recordPath(path, name));
    const record: DealRecord = { formatVersion: 1, source: relative(path, real), place, result };
    return writeWhole(recordPath(path, name), jsonText(record), confirm);
  }

  /** Removes NAME.stress.json, unless the record shows that it is not a batch's. Says whether its place is free. */
  async function dropStresses({ name }: Named): Promise<boolean> {
    const file = join(path, stressFile(name));
    if (!existsSync(file)) return true;
    const record = await readRecord(path, name);
    if (record && !record.result?.stress) return false;
    await remove(file);
    return true;
  }

  return {
    path,
    async close() {
      // Unused copies are only litter, and a batch that has lost the folder must leave it alone.
      if (replaced)
        await confirm()
          .then(() => dropUnusedCopies(path))
          .catch(() => undefined);
      await release();
    },
    async current(deal) {
      const { source, place, result } = (await readRecord(path, deal.name)) ?? {};
      const current =
        result?.recipe === made.recipe &&
        (await inputsUnchanged(deal.file, result.inputs)) &&
        (await holds(join(path, reportFile(deal.name)), result.report)) &&
        (!result.stress || (await holds(join(path, stressFile(deal.name)), result.stress)));
      if (!current) return undefined;
      if (source !== relative(path, deal.real) || place !== deal.place) await writeRecord(deal, result);
      return result;
    },
    async keep(gathered) {
      const inputs = inputsOf(gathered);
      await keepCopies(path, gathered, inputs);
      return inputs;
    },
    async save(deal, inputs, { deal: title, report, stress, warnings }) {
      await confirm();
      if (!(await dropStresses(deal)) && stress) throw notOurs(join(folder, stressFile(deal.name)));
      const digests = { report: digest(report), stress: stress && digest(stress) };
      const result = { deal: title, inputs, ...made, ...digests, warnings: [...warnings] };
      await writeRecord(deal, result);
      await writeWhole(join(path, reportFile(deal.name)), report, confirm);
      if (stress) await writeWhole(join(path, stressFile(deal.name)), stress, confirm);
      return result;
    },
    async withdraw(deal) {
      await confirm();
      await remove(join(path, reportFile(deal.name)));
      await dropStresses(deal);
      await writeRecord(deal);
    },
    async read(name, expected) {
      await confirm();
      const file = join(folder, name);
      const bytes = await readBytes(file);
      if (digest(bytes) === expected) return JSON.parse(new TextDecoder().decode(bytes));
      const fix = "Let nothing else write to the folder, and run the batch again.";
      throw new InputError([{ file, message: "was changed during this run, so no summary is written", fix }]);
    },
    async write(table, content) {
      claimed.push(table);
      await writeWhole(claims, claimed.join("\n"), confirm);
      await writeWhole(join(path, table), content, confirm);
    },
  };
}

// A whole batch, from the paths of its deals to the tables that sum it up.
import { availableParallelism } from "node:os";
import { InputError } from "@clo-ratings/deal";
import { type Entry, rateEach } from "./each-deal.js";
import { findDeals } from "./find-deals.js";
import type { Executor, Recipe } from "./job.js";
import { nameDeals } from "./names.js";
import { openOutFolder, TABLES } from "./out-folder.js";
import { loadPanel, type PanelSource } from "./panel.js";
import { looksLikeAddress, parseAddress } from "./queue/address.js";
import { reportFile } from "./record.js";
import { type Change, changesAgainst, openEarlier } from "./since.js";
import { noticeOf, writeTables } from "./tables.js";
import { onThreads } from "./threads.js";

export interface BookSettings {
  /** The folder for the results. */
  readonly out: string;
  readonly methodologies: PanelSource;
  /** Also runs each deal's stresses, with the distances to a downgrade unless `distances` is false. */
  readonly stress?: boolean;
  readonly distances?: boolean;
  /** An earlier run's `out`, to list the changes against. */
  readonly since?: string;
  /** Flags to add to each change's `clo diff` command. */
  readonly diffFlags?: readonly string[];
  /** Default: one for each core. */
  readonly threads?: number;
  /** A Redis address, to rate on workers in place of threads. */
  readonly queue?: string;
  /** Stops the run, which then throws the signal's reason. Finished results are kept. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number) => void;
  readonly onWarning?: (message: string) => void;
}

export interface Book {
  readonly deals: readonly Pick<Entry, "name" | "file" | "status" | "errors" | "warnings" | "internal">[];
  /** With `since`. */
  readonly changes?: readonly Change[];
  /** The names of the tables that were written beside the results. */
  readonly tables: readonly string[];
  /** The notice that every result carries. */
  readonly notice?: string;
}

async function executorOf(settings: BookSettings, warn: (message: string) => void): Promise<Executor> {
  const { methodologies, queue, threads = availableParallelism() } = settings;
  if (queue === undefined) return onThreads(methodologies, threads);
  const address = parseAddress(queue);
  return (await import("./queue/submit.js")).onQueue(address, warn);
}

/** Rates each deal among `paths` whose result in `out` is not current. A broken deal is listed, and the rest go on. */
export async function rateBook(paths: readonly string[], settings: BookSettings): Promise<Book> {
  const { out: folder, stress = false, distances = true, since, diffFlags = [], onProgress } = settings;
  const { signal = new AbortController().signal, onWarning: warn = () => undefined } = settings;
  if ([...paths, folder, since ?? ""].some(looksLikeAddress)) {
    throw new InputError([{ message: "a Redis address stands in place of a path", fix: "Put --queue before it." }]);
  }
  const { methodologies, declaredColumns, ...panel } = await loadPanel(settings.methodologies);
  const recipe: Recipe = { methodologies: methodologies.map(({ id }) => id), ...panel, stress, distances };
  const found = await findDeals(paths, folder, warn);
  const earlier = since === undefined ? undefined : await openEarlier(since, folder);
  const tables = [
    TABLES.summary,
    TABLES.workbook,
    ...(stress ? [TABLES.stresses] : []),
    ...(earlier ? [TABLES.changes] : []),
  ];
  const executor = await executorOf(settings, warn);
  const out = await openOutFolder(folder, recipe, tables).catch(async (error) => {
    await executor.close();
    throw error;
  });
  try {
    // Closing the executor before the tables are built frees the threads' memory for them.
    const { entries, others } = await nameDeals(found, out.path)
      .then(async ({ named, others }) => ({
        entries: await rateEach({ deals: named, recipe, declaredColumns, out, executor, signal, onProgress }),
        others,
      }))
      .finally(executor.close);
    const changes = earlier && (await changesAgainst(earlier, out, entries, diffFlags));
    await writeTables(out, entries, { stress, changes });
    if (others[0]) {
      const kept = `${others.length} ${others.length > 1 ? "results" : "result"} of other deals, such as ${reportFile(others[0])}`;
      warn(`${folder} also holds ${kept}, which this run did not check and the summary leaves out.`);
    }
    const deals = entries.map(({ name, file, status, errors, warnings, internal }) => {
      return { name, file, status, errors, warnings, internal };
    });
    return { deals, changes, tables, notice: await noticeOf(out, entries) };
  } finally {
    await out.close();
  }
}

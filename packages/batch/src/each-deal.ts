// Takes each deal through its job to its files, with only a few in hand at a time.
import type { DeclaredColumns } from "@clo-ratings/methodology";
import { gather } from "./gather.js";
import { type Executor, type Failure, failureOf, type Outcome, type Recipe } from "./job.js";
import type { Named } from "./names.js";
import type { OutFolder } from "./out-folder.js";
import type { Inputs, Provenance } from "./record.js";

/** All that is remembered of a deal. Its result is on disk. */
export interface Entry extends Named {
  readonly status: "rated" | "unchanged" | "failed";
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  readonly internal?: boolean;
  /** What made its result, with the digests of its files. */
  readonly made?: Provenance;
}

interface Book {
  readonly deals: readonly Named[];
  readonly recipe: Recipe;
  readonly declaredColumns?: DeclaredColumns;
  readonly out: OutFolder;
  readonly executor: Executor;
  /** Stops the run, which then throws the signal's reason. */
  readonly signal: AbortSignal;
  readonly onProgress?: (done: number) => void;
}

/** An entry for each deal, in order. */
export async function rateEach(book: Book): Promise<Entry[]> {
  const { deals, recipe, declaredColumns, out, executor, signal, onProgress } = book;
  const entries = new Map<Named, Entry>();
  const fatal = new AbortController();
  const stop = AbortSignal.any([signal, fatal.signal]);
  let underWay = 0;
  let wake = (): void => undefined;
  stop.addEventListener("abort", () => wake());

  async function untilFewerThan(count: number): Promise<void> {
    while (underWay >= count && !stop.aborted) await new Promise<void>((resolve) => (wake = resolve));
    stop.throwIfAborted();
  }

  function enter(deal: Named, entry: Pick<Entry, "status"> & Partial<Entry>): void {
    entries.set(deal, { ...deal, errors: [], warnings: [], ...entry });
    onProgress?.(entries.size / deals.length);
  }

  async function fail(deal: Named, failure: Failure): Promise<void> {
    await out.withdraw(deal);
    enter(deal, { status: "failed", errors: failure.errors, internal: failure.internal });
  }

  async function finish(deal: Named, inputs: Inputs, coming: Promise<Outcome>): Promise<void> {
    underWay += 1;
    try {
      const outcome = await coming;
      if ("errors" in outcome) return await fail(deal, outcome);
      enter(deal, { status: "rated", warnings: outcome.warnings, made: await out.save(deal, inputs, outcome) });
    } catch (error) {
      fatal.abort(error);
    } finally {
      underWay -= 1;
      wake();
    }
  }

  for (const deal of deals) {
    await untilFewerThan(executor.room);
    const current = await out.current(deal);
    if (current) {
      enter(deal, { status: "unchanged", warnings: current.warnings, made: current });
      continue;
    }
    const gathered = await gather(deal.file, declaredColumns).catch((error) => failureOf(deal.file, error));
    if ("errors" in gathered) await fail(deal, gathered);
    else void finish(deal, await out.keep(gathered), (await executor.submit({ recipe, ...gathered }, stop)).outcome);
  }
  await untilFewerThan(1);
  return deals.flatMap((deal) => entries.get(deal) ?? []);
}

import { availableParallelism } from "node:os";
import { loadPanel, type PanelSource } from "./panel.js";
import { parseAddress } from "./queue/address.js";
import { onThreads } from "./threads.js";

export interface WorkerSettings {
  readonly methodologies: PanelSource;
  /** Default: one for each core. */
  readonly threads?: number;
  /** Stops the worker once the jobs in hand are done. */
  readonly signal: AbortSignal;
  readonly onLog?: (line: string) => void;
  readonly onWarning?: (message: string) => void;
}

/** Rates the deals that batches put on the Redis at `queue`, until the signal. */
export async function workForQueue(queue: string, settings: WorkerSettings): Promise<void> {
  const { methodologies, threads = availableParallelism(), signal } = settings;
  const { onLog: log = () => undefined, onWarning = () => undefined } = settings;
  const address = parseAddress(queue);
  const { versions } = await loadPanel(methodologies);
  const { serve } = await import("./queue/serve.js");
  const executor = onThreads(methodologies, threads);
  await serve({ address, versions, threads, executor, signal, log, onWarning }).finally(executor.close);
}

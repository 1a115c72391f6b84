// A file of trades, tried on the open deal.
import { useMemo, useState } from "preact/hooks";
import type { Ready } from "../work/open.js";
import { isDealFile, type NamedFile } from "../work/source.js";
import type { Traded } from "../work/trade.js";
import { copiesOf } from "./files.js";
import { type JobState, useJob } from "./use-job.js";

export interface Trades extends Omit<JobState<Traded>, "input"> {
  readonly file?: NamedFile;
  readonly openFiles: (files: readonly File[]) => void;
}

interface Given {
  /** The open deal's file. Opening another starts afresh. */
  readonly beside?: NamedFile;
  readonly file?: NamedFile;
  readonly refusal?: string;
}

/** `inReserve` are the methodologies that are out of scope and folded away. */
export function useTrades(
  deal: NamedFile | undefined,
  ready: Ready | undefined,
  countAll: boolean,
  inReserve: readonly string[],
): Trades {
  const [given, setGiven] = useState<Given>({});
  const { file, refusal }: Given = given.beside === deal ? given : {};
  const input = useMemo(
    () => ready && file && { deal: ready.handle, file, countAll, inReserve },
    [ready, file, countAll, inReserve.join()],
  );
  const { value, faults, busy, progress } = useJob("trade", input);
  return {
    ...(input && !busy && { value, faults }),
    ...(refusal && { faults: [{ message: refusal }] }),
    busy,
    progress,
    file,
    async openFiles(files) {
      const refused = (message: string): void => setGiven({ beside: deal, refusal: message });
      if (files.length > 1 || files.some(isDealFile)) return refused("Give one file of trades, as CSV or XLSX.");
      await copiesOf(files).then(
        ([copy]) => setGiven({ beside: deal, file: copy }),
        (error: Error) => refused(error.message),
      );
    },
  };
}

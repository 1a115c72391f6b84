// A second state of the open deal, and the walk between the two.
import type { DealDiff } from "@clo-ratings/analysis";
import type { Fault } from "@clo-ratings/deal";
import { useMemo, useState } from "preact/hooks";
import type { Opened, Ready } from "../work/open.js";
import { isDealFile, type NamedFile, type Source, withFiles } from "../work/source.js";
import { copiesOf } from "./files.js";
import { type JobState, useJob } from "./use-job.js";

export interface Changes extends Omit<JobState<DealDiff>, "input"> {
  /** Given once the second deal has been read. */
  readonly sides?: { readonly old: Ready; readonly next: Ready };
  readonly second?: Ready;
  /** The second deal is the open one with other files. */
  readonly sameTerms: boolean;
  readonly openFiles: (files: readonly File[]) => void;
  readonly swap: () => void;
}

interface Given {
  /** The open deal's file. Opening another starts afresh. */
  readonly beside?: NamedFile;
  readonly files: readonly NamedFile[];
  readonly swapped?: boolean;
  readonly refusal?: string;
}

const NONE: Given = { files: [] };

export function useChanges(source: Source | undefined, opened: Opened | undefined, methodology?: string): Changes {
  const [state, setGiven] = useState(NONE);
  const given = state.beside === source?.deal ? state : NONE;
  const sameTerms = !given.files.some(isDealFile);
  const wanted = useMemo(() => {
    if (given.files.length === 0 || !opened) return undefined;
    return sameTerms ? withFiles(source, opened.paths, given.files) : withFiles(undefined, undefined, given.files);
  }, [given.files, sameTerms && source, sameTerms ? opened : Boolean(opened)]);
  const reading = useJob("open", typeof wanted === "object" ? wanted : undefined);
  const read = typeof wanted === "object" && !reading.busy ? reading : undefined;
  const [first, second] = [opened?.ready, read?.value?.ready];
  // The earlier date is the old deal. On one date, the open deal is.
  const secondIsOld = first && second && second.terms.dates.asOf < first.terms.dates.asOf !== Boolean(given.swapped);
  const sides = first && second && (secondIsOld ? { old: second, next: first } : { old: first, next: second });
  const input = useMemo(
    () => (sides && methodology ? { old: sides.old.handle, next: sides.next.handle, methodology } : undefined),
    [sides?.old, sides?.next, methodology],
  );
  const walk = useJob("diff", input);
  const answer = input && !walk.busy ? walk : undefined;
  const refusal = given.refusal ?? (typeof wanted === "string" ? wanted : undefined);
  const faults: Fault[] = [
    ...(refusal ? [{ message: refusal }] : []),
    ...(read?.faults ?? read?.value?.faults ?? []),
    ...(answer?.faults ?? []),
  ];
  return {
    value: answer?.value,
    faults,
    busy: reading.busy || walk.busy,
    progress: walk.progress,
    sides,
    second,
    sameTerms,
    async openFiles(files) {
      const beside = source?.deal;
      try {
        const copies = await copiesOf(files);
        // A second deal file that still lacks its tape is completed, not replaced.
        const kept = sameTerms || second || copies.some(isDealFile) ? [] : given.files;
        setGiven({ beside, files: [...kept, ...copies] });
      } catch (error) {
        setGiven({ ...given, beside, refusal: (error as Error).message });
      }
    },
    swap: () => setGiven({ ...given, swapped: !given.swapped }),
  };
}

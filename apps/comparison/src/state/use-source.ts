// The files on the page, and every way that they change.
import { describeFault } from "@clo-ratings/deal";
import { useEffect, useRef, useState } from "preact/hooks";
import { baseName } from "../format.js";
import type { Edit } from "../work/edit.js";
import type { Opened } from "../work/open.js";
import { rowsMoved, type Source, withFiles } from "../work/source.js";
import { copiesOf, download, exampleSource, firstSource } from "./files.js";
import { useJob } from "./use-job.js";

export interface Desk {
  readonly source?: Source;
  /** While `reading`, this is from before the latest change, but never of another deal. */
  readonly opened?: Opened;
  readonly reading: boolean;
  /** The forms no longer match the files, and take no edit until they have been read. */
  readonly locked: boolean;
  /** Why the last files were not taken. */
  readonly refusal?: string;
  readonly openExample: (kind: string) => void;
  readonly openFiles: (files: readonly File[]) => void;
  readonly edit: (edits: readonly Edit[]) => void;
  readonly undo: () => void;
  readonly save: () => void;
}

export function useSource(): Desk {
  const [source, setSource] = useState<Source>();
  const [refusal, setRefusal] = useState<string>();
  const [saved, setSaved] = useState<Source>();
  const { value, input: read, faults, busy } = useJob("open", source);
  const opened = read?.deal === source?.deal ? value : undefined;
  const locked = source !== undefined && read !== undefined && rowsMoved(read, source);
  const turn = useRef(0);
  const unsaved = source !== undefined && source.edits.length > 0 && source !== saved;
  // Trying a tape on an example is not work to be kept.
  const atRisk = unsaved && source.edits.length > (source.example?.added.length ?? 0);
  const take = async (loading: Promise<Source | string>): Promise<void> => {
    const mine = ++turn.current;
    const next = await loading.catch((error: Error) => error.message);
    if (mine !== turn.current) return;
    if (typeof next === "string") return setRefusal(next);
    setRefusal(undefined);
    const losesEdits = atRisk && next.deal !== source.deal;
    if (!losesEdits || confirm(`Discard your edits to ${source.deal.name}?`)) setSource(next);
  };
  useEffect(() => void take(firstSource()), []);
  useEffect(() => {
    if (!atRisk) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [atRisk]);
  const withEdits = (change: (edits: Source["edits"]) => Source["edits"]): void =>
    setSource((now) => now && { ...now, edits: change(now.edits) });
  return {
    source,
    opened,
    reading: busy || (!source && !refusal),
    locked,
    refusal: refusal ?? (busy ? undefined : faults?.map(describeFault).join(" ")),
    openExample: (kind) => take(exampleSource(kind)),
    openFiles: (files) =>
      take(copiesOf(files).then((copies) => withFiles(source, opened?.written ? opened.paths : undefined, copies))),
    edit(step) {
      if (!locked) withEdits((edits) => [...edits, step]);
    },
    undo: () => withEdits((edits) => edits.slice(0, -1)),
    save() {
      if (source && opened) download(baseName(source.deal.name), opened.text, "text/plain");
      setSaved(source);
    },
  };
}

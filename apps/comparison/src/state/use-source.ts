// The files on the page, and every way that they change.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Edit } from "../work/edit.js";
import type { Opened } from "../work/open.js";
import { copiesOf, download, exampleSource, firstSource } from "./files.js";
import { baseName, type Source, withFiles } from "./source.js";
import { useJob } from "./use-job.js";

export interface Desk {
  readonly source?: Source;
  /** While `reading`, this is from before the latest change. */
  readonly opened?: Opened;
  readonly reading: boolean;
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
  const { value: opened, faults, busy } = useJob("open", source);
  const turn = useRef(0);
  const unsaved = source !== undefined && source.edits.length > 0 && source !== saved;
  const take = async (loading: Promise<Source | string>): Promise<void> => {
    const mine = ++turn.current;
    const next = await loading.catch((error: Error) => error.message);
    if (mine !== turn.current) return;
    if (typeof next === "string") return setRefusal(next);
    setRefusal(undefined);
    const losesEdits = unsaved && next.deal !== source.deal && !source.example;
    if (!losesEdits || confirm(`Discard your edits to ${source.deal.name}?`)) setSource(next);
  };
  useEffect(() => void take(firstSource()), []);
  useEffect(() => {
    if (!unsaved || source.example) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener("beforeunload", ask);
    return () => removeEventListener("beforeunload", ask);
  }, [unsaved, source]);
  const withEdits = (change: (edits: Source["edits"]) => Source["edits"]): void =>
    setSource((now) => now && { ...now, edits: change(now.edits) });
  return {
    source,
    opened,
    reading: busy || (!source && !refusal),
    refusal: refusal ?? faults?.map(({ message, fix = "" }) => `${message}. ${fix}`).join(" "),
    openExample: (kind) => take(exampleSource(kind)),
    openFiles: (files) => take(copiesOf(files).then((copies) => withFiles(source, opened?.written, copies))),
    edit: (step) => withEdits((edits) => [...edits, step]),
    undo: () => withEdits((edits) => edits.slice(0, -1)),
    save() {
      if (source && opened) download(baseName(source.deal.name), opened.text, "text/plain");
      setSaved(source);
    },
  };
}

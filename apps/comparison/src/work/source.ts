// The user's files, and the edits made to them. A file is never changed, so any edit can be undone.
import type { Path } from "@clo-ratings/deal";
import { baseName } from "../format.js";
import type { Edit } from "./edit.js";

export interface NamedFile {
  readonly name: string;
  readonly blob: Blob;
}

export interface Source {
  readonly deal: NamedFile;
  readonly files: readonly NamedFile[];
  /** A list for each step that Undo takes back. */
  readonly edits: readonly (readonly Edit[])[];
  /** The example that it came from, and the files that the user has added to it. */
  readonly example?: { readonly kind: string; readonly added: readonly NamedFile[] };
}

/** A browser knows a dropped file by its name alone, so a path in the deal finds it by its last part. */
export function fileNamed(files: readonly NamedFile[], path: string): NamedFile | undefined {
  const sameName = ({ name }: NamedFile): boolean => baseName(name).toLowerCase() === baseName(path).toLowerCase();
  return files.findLast(({ name }) => name === path) ?? files.findLast(sameName);
}

export function valueAt(written: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], written);
}

/** Makes a file the deal's tape. Settings for the old tape would misread it, so they go. */
export function tapeEdits(name: string): Edit[] {
  const stale = ["loans", "summary", "sheet", "columns", "units", "values", "skipRows"];
  return [{ path: ["portfolio", "tape"], value: name }, ...stale.map((key) => ({ path: ["portfolio", key] }))];
}

export const isDealFile = ({ name }: { name: string }): boolean => /\.(ya?ml|json)$/i.test(name);

/** A deal file starts afresh. Without one, a file replaces its namesake in the deal, or else becomes the tape. */
export function withFiles(
  source: Source | undefined,
  paths: readonly string[] | undefined,
  given: readonly NamedFile[],
): Source | string {
  const [deal, otherDeal] = given.filter(isDealFile);
  const files = given.filter((file) => !isDealFile(file));
  if (otherDeal) return "Give one deal file at a time, with the files that it names.";
  // Another deal's loans.csv must never stand in for this one's.
  if (deal) return { deal, files: [...(source?.example?.added ?? []), ...files], edits: [] };
  if (!source) return "Give a deal file too, as YAML or JSON.";
  if (!paths) return "The deal file has not been read. Give this file again once it has.";
  const renamed = files.map((file) => ({ ...file, name: paths.find((path) => fileNamed([file], path)) ?? file.name }));
  const [tape, otherTape] = renamed.filter(({ name }) => !paths.includes(name));
  if (otherTape) return `The deal names neither ${tape?.name} nor ${otherTape.name}. Give one tape at a time.`;
  return {
    ...source,
    files: [...source.files.filter(({ name }) => !renamed.some((file) => file.name === name)), ...renamed],
    edits: tape ? [...source.edits, tapeEdits(tape.name)] : source.edits,
    example: source.example && { ...source.example, added: [...source.example.added, ...files] },
  };
}

/** Whether a form drawn from `shown` may have its rows elsewhere in `now`, so that an edit would hit the wrong one. */
export function rowsMoved(shown: Source, now: Source): boolean {
  const steps = [...shown.edits, ...now.edits].filter(
    (step) => shown.edits.includes(step) !== now.edits.includes(step),
  );
  const moves = (edit: Edit): boolean =>
    "text" in edit || /^(tranches\.\d+|portfolio\.(tape|sheet))$/.test(edit.path.join("."));
  return shown.files !== now.files || steps.flat().some(moves);
}

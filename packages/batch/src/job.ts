// One deal's work, whole in itself: whoever runs it opens no file, on a thread here or on another machine.
import { describeFault, isInputError } from "@clo-ratings/deal";
import type { Versions } from "./versions.js";

/** How a batch rates, the same for each of its deals. */
export interface Recipe {
  readonly methodologies: readonly string[];
  readonly named: boolean;
  readonly knownIds: readonly string[];
  readonly stress: boolean;
  readonly distances: boolean;
  readonly versions: Versions;
}

/** `file` is a label for messages. `Bytes` is text on the way through a queue. */
export interface Parcel<Bytes = Uint8Array> {
  readonly file: string;
  readonly bytes: Bytes;
}

export interface Job<Bytes = Uint8Array> {
  readonly recipe: Recipe;
  readonly deal: Parcel<Bytes>;
  /** Each file that the deal names, by its path as written there. */
  readonly files: readonly (Parcel<Bytes> & { readonly written: string })[];
}

export interface Rated {
  /** The name inside the deal file. */
  readonly deal: string;
  /** What `clo rate --json` prints, and what `clo stress --json` does. */
  readonly report: string;
  readonly stress?: string;
  /** Warnings that are in neither, such as the readers'. */
  readonly warnings: readonly string[];
}

export interface Failure {
  readonly errors: readonly string[];
  /** The fault is in clo or a plug-in, not in the deal. */
  readonly internal?: boolean;
}

export type Outcome = Rated | Failure;

/** Where jobs run. */
export interface Executor {
  /** How many jobs to keep under way. */
  readonly room: number;
  /** Resolves once the job is handed over. `outcome` rejects only when the whole run cannot go on. */
  submit(job: Job, signal?: AbortSignal): Promise<{ readonly outcome: Promise<Outcome> }>;
  close(): Promise<void>;
}

/** A wrong column can fault every row of a tape, and a book can have many such tapes. */
const MOST_ERRORS = 10;

export function failureOf(file: string, error: unknown): Failure {
  if (!isInputError(error)) {
    const reason = error instanceof Error ? error.message : String(error);
    return { errors: [`${file}: internal fault in clo or a plug-in: ${reason}`], internal: true };
  }
  // A fault in a tape that several deals share must still say whose it is.
  const errors = error.faults
    .slice(0, MOST_ERRORS)
    .map((fault) => (fault.file === file ? describeFault(fault) : `${file}: ${describeFault(fault)}`));
  const more = error.faults.length - errors.length;
  return { errors: more > 0 ? [...errors, `${file}: and ${more} more, which \`clo rate\` lists.`] : errors };
}

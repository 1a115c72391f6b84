// Reads the user's files into a deal, and into all that the forms need when they hold none.
import { type Deal, type Fault, InputError, isInputError, type Warning } from "@clo-ratings/deal";
import {
  columnsOf,
  type Gaps,
  gapsOf,
  type Methodology,
  optionFaults,
  optionsOf,
  type Result,
  rateDeal,
  reportOf,
} from "@clo-ratings/methodology";
import {
  decodeText,
  namedPaths,
  type OpenedDeal,
  readDeal,
  TapeError,
  type TapeReport,
  tapeColumns,
  writtenIn,
} from "@clo-ratings/readers";
import { type Profile, profileOf } from "../profile.js";
import { edited } from "./edit.js";
import { allMethodologies } from "./methodologies.js";
import { fileNamed, type NamedFile, type Source } from "./source.js";

/** A checked deal. Its loans stay in a blob, which passes between threads without being copied. */
export interface DealHandle {
  readonly id: string;
  readonly json: Blob;
}

export interface Ready {
  readonly handle: DealHandle;
  readonly terms: Omit<Deal, "portfolio">;
  readonly profile: Profile;
  /** A methodology that does not apply has its result already. */
  readonly methodologies: readonly {
    readonly id: string;
    readonly name: string;
    readonly outOfScope: boolean;
    readonly refusal?: Result;
  }[];
  readonly warnings: readonly Warning[];
  readonly gaps: Gaps;
  /** The deal file and the files that it names, as they were read. */
  readonly inputs: readonly NamedFile[];
  readonly firstLoans: readonly object[];
  readonly notice: string;
}

export interface Opened {
  /** The deal file with every edit made. */
  readonly text: string;
  /** The same as a plain value, less any inline loans. Undefined if it cannot be parsed. */
  readonly written: unknown;
  /** The paths of the files that it names. */
  readonly paths: readonly string[];
  readonly faults: readonly Fault[];
  readonly tape?: TapeReport;
  /** What a CSV tape holds on each line that has a fault. */
  readonly tapeLines: Readonly<Record<number, string | undefined>>;
  /** The units that each of our columns may be given in. */
  readonly tapeColumns: Readonly<Record<string, readonly string[]>>;
  /** Of the methodologies, by id. */
  readonly names: Readonly<Record<string, string>>;
  readonly ready?: Ready;
}

export const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

function readyOf(opened: OpenedDeal, inputs: readonly NamedFile[], all: readonly Methodology[]): Ready {
  const { deal, warnings } = opened;
  const faults = optionFaults(all, deal);
  if (faults.length > 0) throw new InputError(faults);
  const { portfolio, ...terms } = deal;
  const methodologies = all.map((methodology) => {
    const { id, name } = methodology;
    const fit = methodology.applies(deal, optionsOf(methodology, deal));
    if (fit.status === "applies") return { id, name, outOfScope: fit.outOfScope !== undefined };
    return { id, name, outOfScope: false, refusal: rateDeal(methodology, deal) };
  });
  const handle = { id: crypto.getRandomValues(new Uint32Array(3)).join("-"), json: new Blob([JSON.stringify(deal)]) };
  const firstLoans = portfolio.loans?.slice(0, 3) ?? [];
  const { notice } = reportOf(deal, []);
  return {
    handle,
    terms,
    profile: profileOf(deal, all),
    methodologies,
    warnings,
    gaps: gapsOf(deal, opened),
    inputs,
    firstLoans,
    notice,
  };
}

async function faultyLines(tape: TapeReport | undefined, faults: readonly Fault[], files: readonly NamedFile[]) {
  const file = tape?.format === "csv" && fileNamed(files, tape.file);
  if (!file || faults.length === 0) return {};
  const lines = decodeText(await bytesOf(file.blob)).split(/\r\n?|\n/);
  return Object.fromEntries(faults.flatMap(({ line }) => (line ? [[line, lines[line - 1]?.slice(0, 300)]] : [])));
}

function withoutLoans(written: unknown): unknown {
  const { portfolio } = (written ?? {}) as { portfolio?: { loans?: unknown } };
  return portfolio?.loans ? { ...(written as object), portfolio: { ...portfolio, loans: [] } } : written;
}

export async function open({ deal: dealFile, files, edits }: Source): Promise<Opened> {
  const original = await bytesOf(dealFile.blob);
  const text = edits.flat().reduce(edited, decodeText(original));
  // An unedited file keeps its bytes, and so its hash.
  const blob = edits.length > 0 ? new Blob([text]) : dealFile.blob;
  const all = await allMethodologies();
  const declaredColumns = columnsOf(all);
  const written = withoutLoans(writtenIn(text));
  const shown = {
    text,
    written,
    paths: typeof written === "object" && written ? namedPaths(written) : [],
    names: Object.fromEntries(all.map(({ id, name }) => [id, name])),
    tapeLines: {},
    tapeColumns: tapeColumns(declaredColumns),
  };
  const load = async (path: string): Promise<{ file: string; bytes: Uint8Array }> => {
    const file = fileNamed(files, path);
    if (!file) throw new InputError([{ message: "it was not given", fix: "Drop it on the page, or use Open." }]);
    return { file: file.name, bytes: await bytesOf(file.blob) };
  };
  let opened: OpenedDeal | undefined;
  try {
    opened = await readDeal(await bytesOf(blob), { file: dealFile.name, load, declaredColumns });
    const named = opened.files.flatMap(({ written }) => fileNamed(files, written) ?? []);
    const ready = readyOf(opened, [{ name: dealFile.name, blob }, ...named], all);
    return { ...shown, faults: [], tape: opened.tape, ready };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const tape = error instanceof TapeError ? error.report : opened?.tape;
    const faults = opened ? error.faults.map(opened.locate) : error.faults;
    return { ...shown, faults, tape, tapeLines: await faultyLines(tape, faults, files) };
  }
}

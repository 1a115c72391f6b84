import { pathToFileURL } from "node:url";
import { namedBy, writeWhole } from "@clo-ratings/batch/files";
import type { Result } from "@clo-ratings/methodology";
import { type OpenedDeal, readDeal } from "@clo-ratings/readers";
import { readInput, refuseInputAsOutput } from "../files.js";
import type { Chosen } from "../methodologies.js";
import { stepDone } from "../output/progress.js";
import { printWarning } from "../output/terminal.js";
import { builtPath } from "./built.js";

export interface RecordedDeal extends OpenedDeal {
  /** The very bytes that were read, for the report to hash. */
  readonly inputs: readonly { readonly name: string; readonly bytes: Uint8Array }[];
}

export async function openRecorded(file: string, { declaredColumns }: Chosen): Promise<RecordedDeal> {
  const read = new Map<string, Uint8Array>();
  const load = async (name: string): Promise<{ file: string; bytes: Uint8Array }> => {
    const bytes = await readInput(name);
    read.set(name, bytes);
    return { file: name, bytes };
  };
  const opened = await readDeal((await load(file)).bytes, {
    file,
    declaredColumns,
    load: (path) => load(namedBy(file, path)),
  });
  stepDone();
  for (const { message } of opened.warnings) printWarning(message);
  return { ...opened, inputs: Array.from(read, ([name, bytes]) => ({ name, bytes })) };
}

interface Rated extends Pick<Chosen, "methodologies"> {
  readonly results: readonly Result[];
  readonly aside?: string;
  readonly countAll: boolean;
}

/** The renderer is the page's own, so both write the same report. */
export async function writeCommitteeReport(out: string, opened: RecordedDeal, rated: Rated): Promise<void> {
  const { deal, inputs, warnings, tape, curveUnit } = opened;
  await refuseInputAsOutput(out);
  const { committeeReport } = await import(pathToFileURL(builtPath("report/report.js")).href);
  await writeWhole(out, committeeReport({ ...rated, deal, inputs, warnings, tape, curveUnit }));
}

import { namedBy } from "@clo-ratings/batch/files";
import { type DealSource, type OpenedDeal, readDeal } from "@clo-ratings/readers";
import { readInput } from "./files.js";
import { stepDone } from "./output/progress.js";
import { printWarning } from "./output/terminal.js";

type Reading = Required<Pick<DealSource, "declaredColumns">> & Pick<DealSource, "settingsBy">;

/** Reads a deal file and the files that it names, and prints nothing. */
export async function readDealFile(
  file: string,
  { declaredColumns, settingsBy }: Reading,
  edit?: DealSource["edit"],
): Promise<OpenedDeal> {
  return readDeal(await readInput(file), {
    file,
    declaredColumns,
    settingsBy,
    edit,
    async load(path) {
      const named = namedBy(file, path);
      return { file: named, bytes: await readInput(named) };
    },
  }).finally(stepDone);
}

/** Reads a deal file and the files that it names, and prints the readers' warnings. */
export async function openDeal(file: string, reading: Reading): Promise<OpenedDeal> {
  const opened = await readDealFile(file, reading);
  for (const { message } of opened.warnings) printWarning(message);
  return opened;
}

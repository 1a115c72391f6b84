import { namedBy } from "@clo-ratings/batch/files";
import { type DealSource, type OpenedDeal, readDeal } from "@clo-ratings/readers";
import { readBytes } from "./files.js";
import { printWarning } from "./output/terminal.js";

type Reading = Required<Pick<DealSource, "declaredColumns">> & Pick<DealSource, "settingsBy">;

/** Reads a deal file and the files that it names, and prints nothing. */
export async function readDealFile(
  file: string,
  { declaredColumns, settingsBy }: Reading,
  edit?: DealSource["edit"],
): Promise<OpenedDeal> {
  return readDeal(await readBytes(file), {
    file,
    declaredColumns,
    settingsBy,
    edit,
    async load(path) {
      const named = namedBy(file, path);
      return { file: named, bytes: await readBytes(named) };
    },
  });
}

/** Reads a deal file and the files that it names, and prints the readers' warnings. */
export async function openDeal(file: string, reading: Reading): Promise<OpenedDeal> {
  const opened = await readDealFile(file, reading);
  for (const { message } of opened.warnings) printWarning(message);
  return opened;
}

import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, posix, resolve } from "node:path";
import { InputError } from "@clo-ratings/deal";
import { fileError } from "./files.js";
import { recordedNames, reportFile, stressFile } from "./record.js";

const MOST_DEALS = 20_000;
const DEAL_FILE = /\.(ya?ml|json)$/i;

export interface Found {
  /** The path as the user would write it. */
  readonly file: string;
  /** The same, however it was reached. The file itself may be a link: its tape is looked for beside the link. */
  readonly real: string;
  /** Its path within the folder that was named, or else its file name. */
  readonly place: string;
}

/** The path without links, as far as it exists. */
export async function realPath(path: string): Promise<string> {
  const whole = resolve(path);
  return realpath(whole).catch(async () =>
    dirname(whole) === whole ? whole : join(await realPath(dirname(whole)), basename(whole)),
  );
}

const statOf = (path: string) => stat(path).catch(() => undefined);

/** What a folder holds, but for hidden files, packages and the results of any batch. */
async function usersFiles(folder: string): Promise<string[]> {
  const results = new Set((await recordedNames(folder)).flatMap((name) => [reportFile(name), stressFile(name)]));
  const names = await readdir(folder).catch((error) => {
    throw fileError(folder, error);
  });
  return names.filter((name) => !name.startsWith(".") && name !== "node_modules" && !results.has(name)).sort();
}

/** Each deal once, in a fixed order. A path that leads nowhere counts, so that it is listed as broken. */
export async function findDeals(
  paths: readonly string[],
  out: string,
  warn: (message: string) => void,
): Promise<Found[]> {
  const refuse = (file: string, message: string, fix: string) => new InputError([{ file, message, fix }]);
  const found = new Map<string, Found>();
  const realOut = await realPath(out);
  const walked = new Set<string>();

  function add(file: string, realFolder: string, place: string): void {
    const real = join(realFolder, basename(file));
    if (!found.has(real)) found.set(real, { file, real, place });
    if (found.size > MOST_DEALS) throw refuse(file, "is past the limit of 20,000 deals to a batch", "Split the book.");
  }

  async function walk(folder: string, place: string): Promise<void> {
    const real = await realPath(folder);
    if (walked.has(real)) return;
    walked.add(real);
    const names = await usersFiles(folder);
    if (real === realOut) {
      const passedOver = names.find((name) => DEAL_FILE.test(name));
      if (passedOver) warn(`${join(folder, passedOver)} is in the --out folder, where no deal is looked for.`);
      return;
    }
    for (const name of names) {
      const path = join(folder, name);
      const stats = await statOf(path);
      if (stats?.isDirectory()) await walk(path, posix.join(place, name));
      else if (DEAL_FILE.test(name) && (stats?.isFile() ?? true)) add(path, real, posix.join(place, name));
    }
  }

  for (const path of paths) {
    if (!(await statOf(path))?.isDirectory()) add(path, await realPath(dirname(path)), basename(path));
    else if ((await realPath(path)) !== realOut) await walk(path, "");
    else throw refuse(path, "is both a folder of deals and --out", "Give the results a folder of their own.");
  }
  if (found.size === 0) throw refuse(paths.join(", "), "holds no deal file", "Deal files end in .yaml, .yml or .json.");
  return [...found.values()];
}

import { existsSync, readdirSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileError, writeWhole } from "@clo-ratings/batch/files";
import { InputError } from "@clo-ratings/methodology";
import { plain } from "@clo-ratings/reports";
import { Argument, type Command } from "commander";
import { readBytes } from "../files.js";
import { print, printJson } from "../output/terminal.js";

/** The build copies the repository's examples here, a folder for each kind. */
const EXAMPLES = join(import.meta.dirname, "examples");

async function copyExample(kind: string, folder: string): Promise<string[]> {
  const copies = readdirSync(join(EXAMPLES, kind))
    .filter((name) => /\.(yaml|csv|xlsx)$/.test(name))
    .map((name) => ({ from: join(EXAMPLES, kind, name), to: join(folder, name) }));
  const fix = `Name a new folder, as in: clo init ${kind} my-deal`;
  const taken = copies.filter(({ to }) => existsSync(to));
  if (taken.length > 0) throw new InputError(taken.map(({ to }) => ({ file: to, message: "already exists", fix })));
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw fileError(folder, error);
  });
  try {
    for (const { from, to } of copies) await writeWhole(to, await readBytes(from));
  } catch (error) {
    await Promise.all(copies.map(({ to }) => rm(to, { force: true })));
    throw error;
  }
  return copies.map(({ to }) => to);
}

export function define(command: Command): void {
  command
    .addArgument(new Argument("[kind]", "which invented example").choices(readdirSync(EXAMPLES)).default("summary"))
    .argument("[folder]", "where to write it; no file is overwritten", ".")
    .option("--json", "print the names of the files written")
    .action(async (kind: string, folder: string, flags: { json?: boolean }) => {
      const files = await copyExample(kind, folder);
      const deal = join(folder, "deal.yaml");
      if (flags.json) printJson({ deal, files });
      else print(`${plain(`Wrote ${files.join(" and ")}, an invented example.`)}\n${plain(`Next: clo rate ${deal}`)}`);
    });
}

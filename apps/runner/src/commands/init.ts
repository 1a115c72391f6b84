import { existsSync, readdirSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileError, writeWhole } from "@clo-ratings/batch/files";
import { InputError } from "@clo-ratings/deal";
import { plain } from "@clo-ratings/reports";
import { Argument, type Command } from "commander";
import { readBytes } from "../files.js";
import { print, printJson } from "../output/terminal.js";
import { addReadingFlags, addTapeFlags, type Flags as TapeFlags } from "../portfolio/flags.js";

/** The build copies the repository's examples here, a folder for each kind. */
const EXAMPLES = join(import.meta.dirname, "examples");

const KINDS: readonly string[] = ["corporate", "cre", "seasoned", "sme", "summary", "waterfall"];

const CLASSES = ["corporate", "sme", "cre"] as const;

interface Flags extends Omit<TapeFlags, "unrated"> {
  readonly tape?: string;
}

interface NewFile {
  readonly to: string;
  content(): Promise<string | Uint8Array>;
}

/** Writes all or none, and over nothing. `again` is the command to repeat with a folder. */
async function writeNew(files: readonly NewFile[], folder: string, again: string): Promise<string[]> {
  const fix = `Name a new folder, as in: clo init ${again} my-deal`;
  const taken = files.filter(({ to }) => existsSync(to));
  if (taken.length > 0) throw new InputError(taken.map(({ to }) => ({ file: to, message: "already exists", fix })));
  const ready = await Promise.all(files.map(async ({ to, content }) => ({ to, content: await content() })));
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw fileError(folder, error);
  });
  try {
    for (const { to, content } of ready) await writeWhole(to, content);
  } catch (error) {
    await Promise.all(files.map(({ to }) => rm(to, { force: true })));
    throw error;
  }
  return files.map(({ to }) => to);
}

function refuse(message: string, fix: string): never {
  throw new InputError([{ message, fix }]);
}

function copyExample(
  [kind = "summary", folder = "."]: readonly string[],
  { json: _, ...others }: Flags,
): Promise<string[]> {
  if (!KINDS.includes(kind))
    refuse(`"${kind}" is not an example`, `Use one of: ${KINDS.join(", ")}. For a tape, use --tape.`);
  if (Object.keys(others).length > 0) refuse("An example takes no flag but --json", "Name your own tape with --tape.");
  const copies = readdirSync(join(EXAMPLES, kind))
    .filter((name) => /\.(yaml|csv|xlsx)$/.test(name))
    .map((name) => ({ to: join(folder, name), content: () => readBytes(join(EXAMPLES, kind, name)) }));
  return writeNew(copies, folder, kind);
}

/** With a tape the kind is its asset class, and may be left out before the folder. */
function startFromTape(tape: string, words: readonly string[], flags: Flags): Promise<string[]> {
  const kind = CLASSES.find((each) => each === words[0]);
  const [folder = ".", extra] = words.slice(kind ? 1 : 0);
  if (extra !== undefined) refuse(`"${folder}" is not an asset class`, `Use one of: ${CLASSES.join(", ")}.`);
  if (kind && kind !== (flags.assetClass ?? kind)) refuse(`${kind} and --asset-class disagree`, "Give one of them.");
  const content = async (): Promise<string> => {
    const { dealAround } = await import("../init/from-tape.js");
    return dealAround(tape, folder, { ...flags, assetClass: kind ?? flags.assetClass, unrated: "other-agencies" });
  };
  return writeNew([{ to: join(folder, "deal.yaml"), content }], folder, `--tape ${tape}`);
}

export function define(command: Command): void {
  const kind = new Argument("[kind]", "which invented example; with --tape, its asset class or nothing");
  command
    .addArgument(kind.choices(KINDS).argParser(String).default("summary"))
    .argument("[folder]", "where to write it; no file is overwritten", ".")
    .option("--tape <file>", "start from your own loan tape, with placeholder notes scaled to its par");
  addReadingFlags(addTapeFlags(command, "the deal's date (default: the tape's own, or today)"))
    .option("--json", "print the names of the files written")
    .action(async (_kind: string, _folder: string, flags: Flags) => {
      const { tape } = flags;
      const files = await (tape === undefined
        ? copyExample(command.args, flags)
        : startFromTape(tape, command.args, flags));
      const deal = files.find((file) => basename(file) === "deal.yaml");
      const what =
        tape === undefined ? ", an invented example" : ` around ${tape}. Replace each line marked PLACEHOLDER`;
      if (flags.json) printJson({ deal, files });
      else print(`${plain(`Wrote ${files.join(" and ")}${what}.`)}\n${plain(`Next: clo rate ${deal}`)}`);
    });
}

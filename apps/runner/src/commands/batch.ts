import { constants } from "node:os";
import { type Book, rateBook } from "@clo-ratings/batch";
import { InputError } from "@clo-ratings/deal";
import { paragraph } from "@clo-ratings/reports/text";
import { type Command, Option } from "commander";
import { addThreadsFlag, holdHeapsDown, panelOf, type ThreadFlags } from "../batch-flags.js";
import { EXIT } from "../exit.js";
import { onInterrupt } from "../interrupt.js";
import { addMethodologyFlags } from "../methodologies.js";
import { changesText, countsOf, countsText } from "../output/batch-text.js";
import { progress } from "../output/progress.js";
import { print, printError, printJson, printWarning } from "../output/terminal.js";

interface Flags extends ThreadFlags {
  readonly out: string;
  readonly stress?: boolean;
  readonly distances: boolean;
  readonly since?: string;
  readonly queue?: string;
  readonly json?: boolean;
}

const MOST_WARNINGS = 20;

function report({ deals, changes, tables, notice = "" }: Book, flags: Flags): void {
  const warnings = deals.flatMap((deal) => deal.warnings);
  for (const warning of warnings.slice(0, MOST_WARNINGS)) printWarning(warning);
  if (warnings.length > MOST_WARNINGS) printWarning(`and ${warnings.length - MOST_WARNINGS} more, in summary.xlsx.`);
  const failed = deals.filter(({ status }) => status === "failed");
  for (const error of failed.flatMap(({ errors }) => errors)) printError(error);
  if (failed.length > 0)
    process.exitCode = failed.some(({ internal }) => internal) ? EXIT.internalFault : EXIT.badInput;

  if (flags.json) {
    const listed = deals.map(({ internal: _, ...deal }) => deal);
    printJson({ formatVersion: 1, counts: countsOf(deals), deals: listed, changes });
  } else {
    print(
      ...(changes ? [...changesText(flags.since ?? "", changes), paragraph(notice, "dim")] : []),
      [countsText(deals), `The results are in ${flags.out}, with ${tables.join(", ")}.`]
        .map((line) => paragraph(line))
        .join("\n"),
    );
  }
}

async function runBatch(paths: readonly string[], flags: Flags): Promise<void> {
  if (!flags.stress && !flags.distances) {
    throw new InputError([{ key: "--no-distances", message: "needs --stress", fix: "Add that, or leave this out." }]);
  }
  holdHeapsDown();
  const { methodology = [], plugin = [] } = flags;
  const diffFlags = [...methodology.flatMap((id) => ["-m", id]), ...plugin.flatMap((path) => ["--plugin", path])];
  const signal = onInterrupt();
  const bar = progress("Rating the book");
  const settings = {
    methodologies: panelOf(flags),
    diffFlags,
    signal,
    onProgress: bar.update,
    onWarning: printWarning,
  };
  try {
    report(await rateBook(paths, { ...flags, ...settings }).finally(bar.stop), flags);
  } catch (error) {
    if (!signal.aborted) throw error;
    printError("interrupted. The finished results are kept: run the same command to go on.");
    process.exitCode = 128 + constants.signals[signal.reason as NodeJS.Signals];
  }
}

export function define(command: Command): void {
  command
    .argument("<deal-or-folder...>", "deal files, and folders to search for .yaml, .yml and .json files")
    .requiredOption("--out <folder>", "write NAME.json for each deal here, with summary.csv and summary.xlsx");
  addThreadsFlag(addMethodologyFlags(command))
    .option("--stress", "also run each deal's stresses, as clo stress does")
    .option("--no-distances", "with --stress, leave out the distances to a downgrade")
    .option("--since <folder>", "list upgrades, downgrades and shrinking cushions against this earlier run")
    .addOption(
      new Option("--queue <address>", "rate on clo workers, through this Redis, as in redis://HOST:6379").conflicts(
        "threads",
      ),
    )
    .option("--json", "print each deal's status, and the changes")
    .action(runBatch);
}

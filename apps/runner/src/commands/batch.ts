import { constants } from "node:os";
import { InputError } from "@clo-ratings/methodology";
import { type Command, Option } from "commander";
import { findDeals } from "../batch/find-deals.js";
import { onInterrupt } from "../batch/interrupt.js";
import type { Executor, Recipe } from "../batch/job.js";
import { nameDeals } from "../batch/names.js";
import { openOutFolder, TABLES } from "../batch/out-folder.js";
import { looksLikeAddress, parseAddress } from "../batch/queue/address.js";
import { type Entry, rateBook } from "../batch/rate-book.js";
import { reportFile } from "../batch/record.js";
import { type Change, changesAgainst, openEarlier } from "../batch/since.js";
import { noticeOf, writeTables } from "../batch/tables.js";
import { changesText, counted, countsOf, countsText } from "../batch/text.js";
import { addThreadsFlag, onThreads, type ThreadFlags } from "../batch/threads.js";
import { versionsOf } from "../batch/versions.js";
import { EXIT } from "../exit.js";
import { addMethodologyFlags, chooseMethodologies } from "../methodologies.js";
import { paragraph } from "../output/table.js";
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

async function recipeOf(flags: Flags): Promise<Recipe> {
  const { stress = false, distances } = flags;
  if (!stress && !distances) {
    throw new InputError([{ key: "--no-distances", message: "needs --stress", fix: "Add that, or leave this out." }]);
  }
  const chosen = await chooseMethodologies(flags);
  const { methodologies, named, knownIds } = chosen;
  const versions = await versionsOf(chosen, flags);
  return { methodologies: methodologies.map(({ id }) => id), named, knownIds, stress, distances, versions };
}

async function executorOf(flags: Flags): Promise<Executor> {
  if (flags.queue === undefined) return onThreads(flags);
  const address = parseAddress(flags.queue);
  return (await import("../batch/queue/submit.js")).onQueue(address);
}

function tablesOf({ stress, since }: Flags): string[] {
  return [
    TABLES.summary,
    TABLES.workbook,
    ...(stress ? [TABLES.stresses] : []),
    ...(since === undefined ? [] : [TABLES.changes]),
  ];
}

function report(flags: Flags, entries: readonly Entry[], changes?: readonly Change[], notice = ""): void {
  const warnings = entries.flatMap((entry) => entry.warnings);
  for (const warning of warnings.slice(0, MOST_WARNINGS)) printWarning(warning);
  if (warnings.length > MOST_WARNINGS) printWarning(`and ${warnings.length - MOST_WARNINGS} more, in summary.xlsx.`);
  const failed = entries.filter(({ status }) => status === "failed");
  for (const error of failed.flatMap(({ errors }) => errors)) printError(error);
  if (failed.length > 0)
    process.exitCode = failed.some(({ internal }) => internal) ? EXIT.internalFault : EXIT.badInput;

  if (flags.json) {
    const deals = entries.map(({ name, file, status, errors, warnings }) => ({ name, file, status, errors, warnings }));
    printJson({ formatVersion: 1, counts: countsOf(entries), deals, changes });
  } else {
    print(
      ...(changes ? [...changesText(flags.since ?? "", changes), paragraph(notice, "dim")] : []),
      [countsText(entries), `The results are in ${flags.out}, with ${tablesOf(flags).join(", ")}.`]
        .map((line) => paragraph(line))
        .join("\n"),
    );
  }
}

async function runBatch(paths: readonly string[], flags: Flags): Promise<void> {
  if ([...paths, flags.out, flags.since ?? ""].some(looksLikeAddress)) {
    throw new InputError([{ message: "a Redis address stands in place of a path", fix: "Put --queue before it." }]);
  }
  const recipe = await recipeOf(flags);
  const found = await findDeals(paths, flags.out);
  const earlier = flags.since === undefined ? undefined : await openEarlier(flags.since, flags.out);
  const executor = await executorOf(flags);
  const signal = onInterrupt();
  const out = await openOutFolder(flags.out, recipe, tablesOf(flags)).catch(async (error) => {
    await executor.close();
    throw error;
  });
  try {
    // Closing it before the tables are built frees the threads' memory for them.
    const [entries, others] = await nameDeals(found, out.path)
      .then(
        async ({ named, others }) => [await rateBook({ deals: named, recipe, out, executor, signal }), others] as const,
      )
      .finally(executor.close);
    const changes = earlier && (await changesAgainst(earlier, out.path, entries));
    await writeTables(out, entries, { stress: recipe.stress, changes });
    if (others[0]) {
      const kept = `${counted(others.length, "result")} of other deals, such as ${reportFile(others[0])}`;
      printWarning(`${flags.out} also holds ${kept}, which this run did not check and the summary leaves out.`);
    }
    report(flags, entries, changes, await noticeOf(out, entries));
  } catch (error) {
    if (!signal.aborted) throw error;
    printError("interrupted. The finished results are kept: run the same command to go on.");
    process.exitCode = 128 + constants.signals[signal.reason as NodeJS.Signals];
  } finally {
    await out.close();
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

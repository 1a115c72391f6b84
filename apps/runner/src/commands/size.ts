import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { planSizing, runSizeJob, type SizeSettings, type Sizing } from "@clo-ratings/analysis";
import { writeWhole } from "@clo-ratings/batch/files";
import { rate } from "@clo-ratings/core-portfolio";
import { InputError } from "@clo-ratings/deal";
import { type Methodology, reportOf } from "@clo-ratings/methodology";
import { type DealEdit, editDeal, type OpenedDeal, resizeEdits } from "@clo-ratings/readers";
import { jsonText } from "@clo-ratings/reports";
import { dealHeading, paragraph, sizeText } from "@clo-ratings/reports/text";
import { type Command, InvalidArgumentError } from "commander";
import { parse } from "yaml";
import { EXIT } from "../exit.js";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { progress } from "../output/progress.js";
import { print, printError, printJson, printWarning } from "../output/terminal.js";
import { checkOptions, inDealFile, located, printResultWarnings } from "../rating.js";
import type { SizeData } from "../workers/size.worker.js";
import { onAllCores } from "../workers/threads.js";

interface Flags extends MethodologyFlags {
  readonly out?: string;
  readonly countAll?: boolean;
  readonly cdr?: number;
  readonly recovery?: number;
  readonly cpr?: number;
  readonly json?: boolean;
}

function share(text: string): number {
  const { data } = rate().safeParse(text);
  if (data === undefined) throw new InvalidArgumentError("Give a rate from 0% to 100%, such as 2%.");
  return data;
}

/** The files that a deal names are found from its own folder, so a copy elsewhere needs new paths. */
function pathEdits({ file, files }: OpenedDeal, out: string): DealEdit[] {
  if (resolve(dirname(file)) === resolve(dirname(out))) return [];
  return files
    .filter(({ written }) => !isAbsolute(written))
    .map(({ key, file: named }) => ({ path: key, value: relative(dirname(out), named).split(sep).join("/") }));
}

async function writeSized(opened: OpenedDeal, { sized }: Sizing, out: string): Promise<void> {
  if (opened.files.some(({ file }) => resolve(file) === resolve(out))) {
    throw new InputError([{ file: out, message: "is one of the deal's own data files", fix: "Choose another name." }]);
  }
  const text = editDeal(opened.text, [...resizeEdits(opened.deal, sized), ...pathEdits(opened, out)]);
  const toJson = /\.json$/i.test(out) && !/^\s*\{/.test(text);
  await writeWhole(out, toJson ? jsonText(parse(text, { schema: "core", merge: true })) : text);
}

function reportMisses({ tranches, results }: Sizing, out: string | undefined): void {
  for (const { methodology, tranches: rated, instruments = [] } of results) {
    for (const { name, rating, target } of [...rated, ...instruments].filter((note) => note.meetsTarget === false)) {
      const impossible = tranches.some((tranche) => tranche.name === name && tranche.status === "impossible");
      const why = impossible ? "is impossible at any size" : "is missed, and its size is not the solver's to change";
      printError(`${methodology}: the target of ${target} for ${name} ${why}; it is ${rating ?? "unrated"}.`);
    }
  }
  if (out) printError(`${out} was not written.`);
  process.exitCode = EXIT.missedTarget;
}

/** The stack is solved here. What each agency costs takes another solve each, and those may go to other cores. */
async function sizeOnAllCores(
  opened: OpenedDeal,
  methodologies: readonly Methodology[],
  { methodology, plugin }: MethodologyFlags,
  settings: SizeSettings,
): Promise<Sizing> {
  const { deal } = opened;
  const cache = new Map<string, unknown>();
  const started = performance.now();
  const plan = inDealFile(opened, () => planSizing(deal, methodologies, { ...settings, cache }));
  const done = await onAllCores({
    tasks: plan.jobs,
    here: (job) => runSizeJob(deal, methodologies, job, { cache }),
    worker: "size.worker.js",
    workerData: { deal, flags: { methodology, plugin } } satisfies SizeData,
    // Each starts from the first solve's answer, on code that has warmed up.
    expectedMs: (performance.now() - started) / 4,
    onProgress: (share) => settings.onProgress?.((1 + share) / 2),
  }).catch(located(opened));
  return inDealFile(opened, () => plan.report(done));
}

export function define(command: Command): void {
  addMethodologyFlags(command.argument("<deal>", "a deal file whose tranches have targets"))
    .option("--out <file>", "write the sized deal, with its comments kept")
    .option("--count-all", "also size to indicative and out-of-scope results")
    .option("--cdr <rate>", "the base case for equity IRR: defaults a year (default: 2%)", share)
    .option("--recovery <rate>", "its recovery (default: 70%)", share)
    .option("--cpr <rate>", "its prepayments a year (default: the deal's)", share)
    .option("--json", "print the sizes, costs and the sized deal's results")
    .action(async (file: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file, chosen);
      checkOptions(opened, chosen);
      const { cdr, recovery, cpr } = flags;
      const bar = progress("Sizing");
      const settings = {
        countAll: flags.countAll || chosen.named,
        baseCase: { cdr, recovery, cpr },
        onProgress: bar.update,
      };
      const sizing = await sizeOnAllCores(opened, chosen.methodologies, flags, settings).finally(bar.stop);
      if (flags.out && sizing.feasible) await writeSized(opened, sizing, flags.out);

      const { sized: _, results, ...rest } = sizing;
      const { results: __, ...head } = reportOf(opened.deal, results, opened);
      if (flags.json) printJson({ ...head, ...rest, results });
      else print(dealHeading(head), ...sizeText(sizing), paragraph(head.notice, "dim"));
      printResultWarnings(results);
      for (const { message } of sizing.warnings) printWarning(message);
      if (!sizing.feasible) reportMisses(sizing, flags.out);
    });
}

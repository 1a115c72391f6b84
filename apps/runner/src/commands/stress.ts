import { planStress, runStressJob } from "@clo-ratings/analysis";
import { parseStress, type Stress } from "@clo-ratings/deal";
import { type Methodology, type Result, reportOf } from "@clo-ratings/methodology";
import { reportedResults, stressSheets } from "@clo-ratings/reports";
import { dealHeading, paragraph, stressText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { progress } from "../output/progress.js";
import { writeCsv, writeXlsx } from "../output/save.js";
import { print, printJson } from "../output/terminal.js";
import { located, printResultWarnings, rateInScope } from "../rating.js";
import type { StressData } from "../workers/stress.worker.js";
import { onAllCores } from "../workers/threads.js";

interface Flags extends MethodologyFlags {
  readonly stress?: readonly string[];
  readonly distances: boolean;
  readonly json?: boolean;
  readonly csv?: string;
  readonly xlsx?: string;
}

/** `warf=+20%,recovery=-10%`. An industry's name may hold commas, so only one before a key divides. */
function stressOf(written: string): Stress {
  const moves = written.split(/,(?=\s*\w+=)/).map((move) => {
    const [key = "", value = ""] = move.split(/=(.*)/s).map((part) => part.trim());
    return [key, /^\d+$/.test(value) ? Number(value) : value];
  });
  return parseStress({ name: written.slice(0, 200), ...Object.fromEntries(moves) });
}

export function define(command: Command): void {
  addMethodologyFlags(command.argument("<deal>", "a deal file, YAML or JSON"))
    .option(
      "--stress <moves>",
      "run this in place of the standard stresses and the deal's, as in warf=+20%,spread=-25bp; may be repeated",
      (moves: string, before: string[] = []) => [...before, moves],
    )
    .option("--no-distances", "leave out the distances to a downgrade")
    .option("--json", "print the unstressed results, every change and every distance")
    .option("--csv <file>", "write a row for each stress, methodology and class")
    .option("--xlsx <file>", "write a workbook with the changes and the distances")
    .action(async (file: string, flags: Flags) => {
      const stresses = flags.stress?.map(stressOf);
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file, chosen);
      const { deal } = opened;
      const cache = new Map<string, unknown>();
      const results = rateInScope(opened, chosen, false, { cache }).shown;
      const plan = planStress(deal, results, { stresses, distances: flags.distances, outOfScope: chosen.named });
      const bar = progress("Stresses");
      const done = await onAllCores({
        tasks: plan.jobs,
        here(job) {
          const base = results.find(({ methodology }) => methodology === job.methodology) as Result;
          const methodology = chosen.methodologies.find(({ id }) => id === job.methodology) as Methodology;
          return runStressJob(methodology, deal, base, job, cache);
        },
        worker: "stress.worker.js",
        workerData: {
          deal,
          results,
          flags: { methodology: flags.methodology, plugin: flags.plugin },
        } satisfies StressData,
        onProgress: bar.update,
      })
        .catch(located(opened))
        .finally(bar.stop);

      const stressed = plan.report(done);
      const isShown = ({ methodology, status }: Result): boolean =>
        status !== "rated" || plan.jobs.some((job) => job.methodology === methodology);
      const report = reportOf(deal, reportedResults(results, chosen).filter(isShown), opened);
      if (flags.csv) await writeCsv(flags.csv, stressSheets(stressed)[0]);
      if (flags.xlsx) await writeXlsx(flags.xlsx, stressSheets(stressed));
      if (flags.json) printJson({ ...report, stresses: stressed.stresses, distances: stressed.distances });
      else print(dealHeading(report), ...stressText(report.results, stressed), paragraph(report.notice, "dim"));
      printResultWarnings(report.results);
    });
}

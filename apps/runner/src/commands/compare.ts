import { compare } from "@clo-ratings/analysis";
import { reportOf } from "@clo-ratings/methodology";
import { comparisonSheet, comparisonWorkbook } from "@clo-ratings/reports";
import { comparisonText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { writeCsv, writeXlsx } from "../output/save.js";
import { print, printJson } from "../output/terminal.js";
import { checkTargets, printResultWarnings, rateInScope } from "../rating.js";
import { openRecorded, writeCommitteeReport } from "../report/committee.js";

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
  readonly csv?: string;
  readonly xlsx?: string;
  readonly html?: string;
  readonly all?: boolean;
  readonly countAll?: boolean;
  readonly check?: boolean;
}

export function define(command: Command): void {
  addMethodologyFlags(command.argument("<deal>", "a deal file, YAML or JSON"))
    .option("--json", "print every result as `clo rate --json` does, with the comparison")
    .option("--csv <file>", "write a row for each class and methodology")
    .option("--xlsx <file>", "write a workbook with the comparison, ladders and assumptions")
    .option("--html <file>", "write a self-contained report for a credit committee")
    .option("--all", "also show the methodologies whose texts do not cover the deal")
    .option("--count-all", "count indicative and out-of-scope results in the lowest rating, the spread and --check")
    .option("--check", "exit 3 if a tranche misses its target")
    .action(async (file: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openRecorded(file, chosen);
      const { shown, aside, all } = rateInScope(opened, chosen, flags.all || flags.countAll, {
        detail: flags.html !== undefined,
      });
      const results = flags.json || flags.csv || flags.xlsx ? all() : shown;
      const countAll = flags.countAll || chosen.named;
      const comparison = compare(results, { countAll });
      const report = reportOf(opened.deal, results, opened);
      if (flags.csv) await writeCsv(flags.csv, comparisonSheet(comparison));
      if (flags.xlsx) await writeXlsx(flags.xlsx, comparisonWorkbook(report, comparison));
      if (flags.html) await writeCommitteeReport(flags.html, opened, { ...chosen, results: shown, aside, countAll });
      if (flags.json) printJson({ ...report, comparison });
      else print(...comparisonText({ ...report, results: shown }, compare(shown, { countAll }), aside));
      printResultWarnings(shown);
      // One that was named must give a rating; of the rest, only those that rate the deal are held to its targets.
      const checked = chosen.named ? results : results.filter(({ status }) => status === "rated");
      if (flags.check) checkTargets(opened, checked, countAll);
    });
}

import { reportOf } from "@clo-ratings/methodology";
import { reportedResults } from "@clo-ratings/reports";
import { rateText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { print, printJson } from "../output/terminal.js";
import { checkTargets, printResultWarnings, rateInScope } from "../rating.js";

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
  readonly check?: boolean;
  readonly all?: boolean;
}

export function define(command: Command): void {
  addMethodologyFlags(command.argument("<deal>", "a deal file, YAML or JSON"))
    .option("--json", "print the whole result, with every ladder and assumption")
    .option("--all", "also show the methodologies whose texts do not cover the deal")
    .option("--check", "exit 3 if a tranche misses its target")
    .action(async (file: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file, chosen);
      const { shown, aside, all } = rateInScope(opened, chosen, flags.all);
      const report = reportOf(opened.deal, reportedResults(flags.json ? all() : shown, chosen), opened);
      if (flags.json) printJson(report);
      else print(...rateText(report, aside));
      printResultWarnings(shown);
      if (flags.check) checkTargets(opened, report.results, chosen.named);
    });
}

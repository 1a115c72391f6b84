import { portfolioReport } from "@clo-ratings/reports";
import { portfolioText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { print, printJson, printWarning } from "../output/terminal.js";
import { addFlags, type Flags } from "../portfolio/flags.js";
import { openPool } from "../portfolio/open.js";
import { inDealFile, printResultWarnings } from "../rating.js";

export function define(command: Command): void {
  command.argument("<file>", "a loan tape (CSV, TSV or XLSX), or a deal file (YAML or JSON)");
  addFlags(addMethodologyFlags(command)).action(async (file: string, flags: Flags & MethodologyFlags) => {
    const chosen = await chooseMethodologies(flags);
    const opened = await openPool(file, { ...flags, declaredColumns: chosen.declaredColumns });
    const { report, figures } = inDealFile(opened, () => portfolioReport(opened, flags.loans ?? false, chosen));
    if (flags.json) printJson(report);
    else print(...portfolioText(report, figures));
    for (const { message } of report.warnings) printWarning(message);
    printResultWarnings(Object.entries(report.methodologies).map(([methodology, own]) => ({ ...own, methodology })));
  });
}

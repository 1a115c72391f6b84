import { portfolioReport } from "@clo-ratings/reports";
import { portfolioText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { print, printJson, printWarning } from "../output/terminal.js";
import { addFlags, type Flags } from "../portfolio/flags.js";
import { openPool } from "../portfolio/open.js";

export function define(command: Command): void {
  command.argument("<file>", "a loan tape (CSV, TSV or XLSX), or a deal file (YAML or JSON)");
  addFlags(command).action(async (file: string, flags: Flags) => {
    const { report, figures } = portfolioReport(await openPool(file, flags), flags.loans ?? false);
    if (flags.json) printJson(report);
    else print(...portfolioText(report, figures));
    for (const { message } of report.warnings) printWarning(message);
  });
}

import type { Command } from "commander";
import { print, printJson, printWarning } from "../output/terminal.js";
import { addFlags, type Flags } from "../portfolio/flags.js";
import { openPool } from "../portfolio/open.js";
import { reportOn } from "../portfolio/report.js";
import { reportBlocks } from "../portfolio/tables.js";

export function define(command: Command): void {
  command.argument("<file>", "a loan tape (CSV, TSV or XLSX), or a deal file (YAML or JSON)");
  addFlags(command).action(async (file: string, flags: Flags) => {
    const { report, figures } = reportOn(await openPool(file, flags), flags.loans ?? false);
    if (flags.json) printJson(report);
    else print(...reportBlocks(report, figures));
    for (const { message } of report.warnings) printWarning(message);
  });
}

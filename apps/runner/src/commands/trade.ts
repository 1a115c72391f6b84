import { tradeDeal } from "@clo-ratings/analysis";
import { outOfScopeLine, reportOf } from "@clo-ratings/methodology";
import { readTrades } from "@clo-ratings/readers";
import { dealHeading, paragraph, tradeText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { EXIT } from "../exit.js";
import { readBytes } from "../files.js";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { progress } from "../output/progress.js";
import { print, printJson, printWarning } from "../output/terminal.js";
import { addReadingFlags, type ReadingFlags, settingsOf } from "../portfolio/flags.js";
import { checkOptions, inDealFile, outOfScope, printResultWarnings } from "../rating.js";

interface Flags extends MethodologyFlags, ReadingFlags {
  readonly all?: boolean;
  readonly countAll?: boolean;
  readonly json?: boolean;
  readonly check?: boolean;
}

export function define(command: Command): void {
  command.argument("<deal>", "a deal file with a tape").argument("<trades>", "a tape with a side column: buy or sell");
  addReadingFlags(addMethodologyFlags(command))
    .option("--all", "also show the methodologies whose texts do not cover the deal")
    .option("--count-all", "also count downgrades in indicative and out-of-scope results")
    .option("--json", "print the measures, tests and ratings before and after")
    .option("--check", "exit 3 if the trades are not allowed")
    .action(async (file: string, tradesFile: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file, chosen);
      checkOptions(opened, chosen);
      const { deal } = opened;
      const { assetClass, currency } = deal;
      const declaredColumns = { ...deal.portfolio.declaredColumns, ...chosen.declaredColumns };
      const { trades, report: read } = await readTrades(await readBytes(tradesFile), {
        file: tradesFile,
        assetClass,
        currency,
        declaredColumns,
        settingsBy: "flags",
        ...settingsOf(flags),
      });
      const countAll = flags.countAll || chosen.named;
      const outside = countAll || flags.all || flags.json ? [] : outOfScope(opened, chosen);
      const [booking, bar] = [progress("Booking"), progress("Rating")];
      const inReserve = outside.map(({ id }) => id);
      const settings = { countAll, inReserve, declaredColumns, onBooking: booking.update, onProgress: bar.update };
      const report = inDealFile(opened, () => tradeDeal(deal, trades, chosen.methodologies, settings));
      booking.stop();
      bar.stop();
      const folded = outside.filter(({ id }) => !report.results.some(({ methodology }) => methodology === id));
      const aside = folded.length > 0 ? outOfScopeLine(folded.map(({ name }) => name)) : undefined;
      const { results: _, ...head } = reportOf(deal, []);
      if (flags.json) printJson({ ...head, ...report });
      else print(dealHeading(head), ...tradeText(report, aside), paragraph(head.notice, "dim"));
      for (const { message } of read.warnings) printWarning(`${tradesFile}: ${message}`);
      for (const { line, reason } of read.skipped) printWarning(`${tradesFile}:${line}: read as ${reason}`);
      for (const { message } of report.warnings) printWarning(message);
      const own = Object.entries(report.methodologies ?? {}).map(([methodology, found]) => ({ ...found, methodology }));
      printResultWarnings([...own, ...report.results]);
      if (flags.check && !report.allowed) process.exitCode = EXIT.missedTarget;
    });
}

import { type TradeReport, type TradeTest, tradeDeal } from "@clo-ratings/analysis";
import { formatValue, marksKey, marksOf, reportOf } from "@clo-ratings/methodology";
import { readTrades } from "@clo-ratings/readers";
import type { Command } from "commander";
import { EXIT } from "../exit.js";
import { readBytes } from "../files.js";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { changeCell } from "../output/changes.js";
import { progress } from "../output/progress.js";
import { dealHeading } from "../output/results.js";
import { type Cell, type Column, paragraph, table } from "../output/table.js";
import { print, printJson, printWarning, styled } from "../output/terminal.js";
import { addReadingFlags, type ReadingFlags, settingsOf } from "../portfolio/flags.js";
import { checkOptions, inDealFile, printResultWarnings } from "../rating.js";

interface Flags extends MethodologyFlags, ReadingFlags {
  readonly countAll?: boolean;
  readonly json?: boolean;
  readonly check?: boolean;
}

const OUTCOMES: Readonly<Record<TradeTest["outcome"], Cell>> = {
  pass: "pass",
  maintained: { text: "maintained or improved", style: "yellow" },
  fail: { text: "FAIL", style: "red" },
  unknown: "no data",
};

const left = (name: string): Column => ({ name, align: "left" });
const right = (...names: string[]): Column[] => names.map((name) => ({ name }));

function ratingTable({ ratings }: TradeReport): string {
  const rated = ratings.filter(({ tranches }) => tranches.length > 0);
  const names = new Set(rated.flatMap(({ tranches }) => tranches.map(({ name }) => name)));
  const rows = [...names].map((name) => [
    name,
    ...rated.flatMap((result) => {
      const change = result.tranches.find((tranche) => tranche.name === name);
      return change ? [`${change.before ?? "none"}${marksOf(result)}`, changeCell(change, result)] : ["", ""];
    }),
  ]);
  const columns = rated.flatMap(({ methodology }) => [left(methodology), left("after")]);
  const refusals = ratings
    .filter(({ status }) => status === "missing-data")
    .map((r) => `${r.methodology}: ${r.reason}`);
  return [
    table([left("Class"), ...columns], rows),
    ...[...refusals, ...marksKey(rated)].map((line) => paragraph(line, "dim")),
  ].join("\n");
}

function tradeText(report: TradeReport): (string | false)[] {
  const { trades, measures, principalCash, tests, allowed } = report;
  const cash = { name: "Principal cash", unit: "amount", ...principalCash } as const;
  return [
    table(
      [left("Trade"), left("Loan"), ...right("Par", "Price", "Cash")],
      trades.map(({ side, name, par, price, cash }) => [
        side,
        name,
        formatValue(par, "amount"),
        formatValue(price, "rate"),
        formatValue(cash, "amount"),
      ]),
    ),
    table(
      [left("Measure"), ...right("Before", "After")],
      [...measures, cash].map(({ name, unit, before, after }) => [
        name,
        formatValue(before, unit),
        formatValue(after, unit),
      ]),
    ),
    tests.length > 0 &&
      table(
        [left("Test"), ...right("Limit", "Before", "After"), left("Result")],
        tests.map(({ name, subject, kind, unit, limit, before, after, outcome }) => [
          subject ? `${name} (${subject})` : name,
          `${kind} ${formatValue(limit, unit)}`,
          formatValue(before, unit),
          formatValue(after, unit),
          OUTCOMES[outcome],
        ]),
      ),
    ratingTable(report),
    allowed
      ? styled("Allowed: no test is broken or made worse, and no rating falls.", "green")
      : styled("Not allowed: a test is broken or made worse, or a rating falls or cannot be confirmed.", "red"),
  ];
}

export function define(command: Command): void {
  command.argument("<deal>", "a deal file with a tape").argument("<trades>", "a tape with a side column: buy or sell");
  addReadingFlags(addMethodologyFlags(command))
    .option("--count-all", "also count downgrades in indicative and out-of-scope results")
    .option("--json", "print the measures, tests and ratings before and after")
    .option("--check", "exit 3 if the trades are not allowed")
    .action(async (file: string, tradesFile: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file);
      checkOptions(opened, chosen);
      const { deal } = opened;
      const { assetClass, currency } = deal;
      const { trades, report: read } = await readTrades(await readBytes(tradesFile), {
        file: tradesFile,
        assetClass,
        currency,
        ...settingsOf(flags),
      });
      const bar = progress("Rating");
      const settings = { countAll: flags.countAll || chosen.named, onProgress: bar.update };
      const report = inDealFile(opened, () => tradeDeal(deal, trades, chosen.methodologies, settings));
      bar.stop();
      const { results: _, ...head } = reportOf(deal, []);
      if (flags.json) printJson({ ...head, ...report });
      else print(dealHeading(head), ...tradeText(report), paragraph(head.notice, "dim"));
      for (const { message } of read.warnings) printWarning(`${tradesFile}: ${message}`);
      for (const { line, reason } of read.skipped) printWarning(`${tradesFile}:${line}: read as ${reason}`);
      for (const { message } of report.warnings) printWarning(message);
      printResultWarnings(report.results);
      if (flags.check && !report.allowed) process.exitCode = EXIT.missedTarget;
    });
}

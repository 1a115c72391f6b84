import { nearest } from "@clo-ratings/core-portfolio";
import { type Deal, InputError } from "@clo-ratings/deal";
import { countedResults, notesOf, type Result, reportOf } from "@clo-ratings/methodology";
import { explainText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { print, printJson } from "../output/terminal.js";
import { printResultWarnings, rateInScope } from "../rating.js";

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
  readonly xlsx?: string;
}

/** The name as the deal spells it. */
function resolveName(typed: string, names: readonly string[], equity: readonly string[], file: string): string {
  const name = names.includes(typed) ? typed : names.find((known) => known.toLowerCase() === typed.toLowerCase());
  if (name !== undefined) return name;
  const message = equity.includes(typed)
    ? `"${typed}" is equity, which is not rated`
    : `"${typed}" is not a rated class`;
  throw new InputError([{ file, message, fix: `The nearest is "${nearest(typed, names)}", of ${names.join(", ")}.` }]);
}

function narrowedTo(typed: string, all: readonly Result[], { tranches }: Deal, file: string): Result[] {
  const namesOf = (equity: boolean) => tranches.filter((t) => Boolean(t.equity) === equity).map((t) => t.name);
  const names = new Set([...namesOf(false), ...all.flatMap(notesOf).map((note) => note.name)]);
  const name = resolveName(typed, [...names], namesOf(true), file);
  return all.map((result) => ({
    ...result,
    tranches: result.tranches.filter((tranche) => tranche.name === name),
    instruments: result.instruments?.filter((instrument) => instrument.name === name),
  }));
}

export function define(command: Command): void {
  addMethodologyFlags(
    command
      .argument("<deal>", "a deal file, YAML or JSON")
      .argument("[tranche]", "a class's name; with --xlsx, leave it out for every class"),
  )
    .option("--json", "print the result for that class")
    .option("--xlsx <file>", "write a workbook that rebuilds one methodology's rating with live formulas")
    .action(async (file: string, typed: string | undefined, flags: Flags) => {
      const { json, xlsx, plugin = [] } = flags;
      if (typed === undefined && xlsx === undefined) command.error("error: missing required argument 'tranche'");
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file, chosen);
      const { deal } = opened;
      const cache = xlsx === undefined ? undefined : new Map<string, unknown>();
      const all = rateInScope(opened, chosen, false, { cache }).shown;
      const narrowed = typed === undefined ? all : narrowedTo(typed, all, deal, file);
      const counted = countedResults(narrowed.filter((result) => notesOf(result).length > 0));
      const report = reportOf(deal, chosen.named || counted.length === 0 ? narrowed : counted, opened);
      const opening = [file, ...plugin.flatMap((specifier) => ["--plugin", specifier])];
      const text =
        xlsx === undefined
          ? explainText(report)
          : await (await import("../output/workbook.js")).saveWorkbook(xlsx, report, opened, chosen, {
              opening,
              cache,
            });
      if (json) printJson(report);
      else print(...text);
      printResultWarnings(report.results);
    });
}

import { nearest } from "@clo-ratings/core-portfolio";
import { InputError } from "@clo-ratings/deal";
import { countedResults, notesOf, reportOf } from "@clo-ratings/methodology";
import { explainText } from "@clo-ratings/reports/text";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { print, printJson } from "../output/terminal.js";
import { printResultWarnings, rateInScope } from "../rating.js";

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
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

export function define(command: Command): void {
  addMethodologyFlags(command.argument("<deal>", "a deal file, YAML or JSON").argument("<tranche>", "a class's name"))
    .option("--json", "print the result for that class")
    .action(async (file: string, typed: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file, chosen);
      const { deal } = opened;
      const all = rateInScope(opened, chosen).shown;
      const namesOf = (equity: boolean) => deal.tranches.filter((t) => Boolean(t.equity) === equity).map((t) => t.name);
      const names = new Set([...namesOf(false), ...all.flatMap(notesOf).map((note) => note.name)]);
      const name = resolveName(typed, [...names], namesOf(true), file);
      const narrowed = all.map((result) => ({
        ...result,
        tranches: result.tranches.filter((tranche) => tranche.name === name),
        instruments: result.instruments?.filter((instrument) => instrument.name === name),
      }));
      const counted = countedResults(narrowed.filter((result) => notesOf(result).length > 0));
      const report = reportOf(deal, chosen.named || counted.length === 0 ? narrowed : counted, opened);
      if (flags.json) printJson(report);
      else print(...explainText(report));
      printResultWarnings(report.results);
    });
}

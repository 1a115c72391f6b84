import { nearest } from "@clo-ratings/core-portfolio";
import {
  countedResults,
  cushionOf,
  formatValue,
  InputError,
  notesOf,
  type Result,
  ratingText,
  reportOf,
  standingOf,
  type TrancheResult,
} from "@clo-ratings/methodology";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { capitalised, cushionCell, dealHeading, resultHeading } from "../output/results.js";
import { type Cell, type Column, exhibitTable, paragraph, table } from "../output/table.js";
import { print, printJson, styled } from "../output/terminal.js";
import { printResultWarnings, rateInScope } from "../rating.js";

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
}

type Rung = TrancheResult["levels"][number];

function verdict(tranche: TrancheResult, result: Result): string {
  const { name, target, cap, action, currentRating, wal } = tranche;
  const { gap } = standingOf(tranche, result.measure);
  const notes = [
    target && (gap ? `It misses its target of ${target} by ${gap}.` : `It meets its target of ${target}.`),
    action && `Against its current ${currentRating}: ${action}.`,
    cap && `It is capped at ${cap.rating}: ${cap.reason}`,
    wal !== null && `Its life is ${formatValue(wal, "years")} years.`,
  ];
  return `${styled(`${name}: ${ratingText(tranche, result)}`, "bold")}\n${paragraph(notes.filter(Boolean).join(" "))}`.trimEnd();
}

function ladder({ levels, rating }: TrancheResult, { measure, asks = [] }: Result): string {
  const askAt = (rung: Rung) => asks.find((ask) => ask.rating === rung.rating);
  const ranged = levels.some(({ range }) => range);
  const columns: ((Column & { cell(rung: Rung): Cell }) | false)[] = [
    { name: "Level", align: "left", cell: (rung) => rung.rating },
    { name: capitalised(measure.value), cell: ({ value }) => formatValue(value, measure.unit) },
    levels.some(({ standardError }) => standardError !== undefined) && {
      name: "Std. error",
      cell: ({ standardError }) => formatValue(standardError, measure.unit),
    },
    { name: "Hurdle", cell: ({ hurdle }) => formatValue(hurdle, measure.unit) },
    { name: "Cushion", cell: (rung) => cushionCell(cushionOf(rung, measure)) },
    {
      name: "Result",
      align: "left",
      cell: (rung) => (rung.rating === rating ? { text: "pass <", style: "bold" } : rung.passes ? "pass" : "fail"),
    },
    ranged && { name: "Least", cell: ({ range }) => formatValue(range?.min, measure.unit) },
    ranged && { name: "Greatest", cell: ({ range }) => formatValue(range?.max, measure.unit) },
    asks.length > 0 && { name: "Recovery", cell: (rung) => formatValue(askAt(rung)?.recovery, "rate") },
    asks.length > 0 && { name: "Asked", cell: (rung) => formatValue(askAt(rung)?.defaultRate, "rate") },
    levels.some(({ survives }) => survives !== undefined) && {
      name: "Survives",
      cell: ({ survives }) => formatValue(survives, "rate"),
    },
  ];
  const shown = columns.filter((column) => column !== false);
  const key = [
    `A level passes when its value is ${measure.passes.replace("-", " ")} the hurdle (${measure.hurdle}); < marks the rating.`,
    ranged && "Least and Greatest span the scenarios behind each value.",
    asks[0] && `Asked (${asks[0].basis}) and Survives are lifetime default rates, at that recovery.`,
  ];
  const rows = levels.map((rung) => shown.map(({ cell }) => cell(rung)));
  return [styled("Ladder", "bold"), table(shown, rows), paragraph(key.filter(Boolean).join(" "), "dim")].join("\n");
}

function assumptions(result: Result): string {
  const columns = ["Assumption", "Value", "Basis", "Source"].map((name): Column => ({ name, align: "left" }));
  const rows = result.assumptions.map(({ name, value, unit, basis, source }): Cell[] => [
    name,
    formatValue(value, unit),
    { text: basis, style: basis === "stand-in" ? "yellow" : undefined },
    source,
  ]);
  return `${styled("Inputs and assumptions", "bold")}\n${table(columns, rows, 40)}`;
}

function explanation(result: Result): string[] {
  const [tranche] = notesOf(result);
  if (!tranche) return [resultHeading(result)];
  const versions = Object.entries(result.components).map(([name, version]) => `${name} ${version}`);
  return [
    resultHeading(result),
    verdict(tranche, result),
    ladder(tranche, result),
    assumptions(result),
    ...[...(result.exhibits ?? []), ...(tranche.exhibits ?? [])].map(exhibitTable),
    paragraph(versions.join(", "), "dim"),
  ];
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
      const opened = await openDeal(file);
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
      const report = reportOf(deal, chosen.named || counted.length === 0 ? narrowed : counted);
      if (flags.json) printJson(report);
      else print(dealHeading(report), ...report.results.flatMap(explanation), paragraph(report.notice, "dim"));
      printResultWarnings(report.results);
    });
}

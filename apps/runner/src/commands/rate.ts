import { formatValue, notesOf, type Result, ratingText, reportOf, type TrancheResult } from "@clo-ratings/methodology";
import type { Command } from "commander";
import { addMethodologyFlags, chooseMethodologies, type MethodologyFlags } from "../methodologies.js";
import { openDeal } from "../open-deal.js";
import { capitalised, cushionCell, dealHeading, resultHeading } from "../output/results.js";
import { type Cell, type Column, paragraph, table } from "../output/table.js";
import { print, printJson } from "../output/terminal.js";
import { checkTargets, printResultWarnings, rateWith, reportedResults } from "../rating.js";

interface Flags extends MethodologyFlags {
  readonly json?: boolean;
  readonly check?: boolean;
}

interface RatingColumn extends Column {
  cell(tranche: TrancheResult): Cell;
}

const KEY = "Cushion: the distance from value to hurdle, as a share of the hurdle. Life: years, with no defaults.";

function targetCell({ target = "", meetsTarget }: TrancheResult): Cell {
  return meetsTarget === false ? { text: `${target} missed`, style: "red" } : target;
}

function ratingTable(result: Result): string {
  const { measure } = result;
  const rows = notesOf(result);
  const rung = ({ levels, rating }: TrancheResult) => levels.find((level) => level.rating === rating) ?? levels.at(-1);
  const columns: (RatingColumn | false)[] = [
    { name: "Class", align: "left", cell: ({ name }) => name },
    { name: "Size", cell: ({ balance }) => formatValue(balance, "amount") },
    { name: "Subordination", cell: ({ subordination }) => formatValue(subordination, "rate") },
    { name: "Rating", align: "left", cell: (row) => ({ text: ratingText(row, result), style: "bold" }) },
    rows.some(({ target }) => target) && { name: "Target", align: "left", cell: targetCell },
    rows.some(({ span }) => span) && {
      name: "Range",
      align: "left",
      cell: ({ span }) => (span ? `${span.highest ?? "none"} to ${span.lowest ?? "none"}` : ""),
    },
    rows.some(({ action }) => action) && {
      name: "Now",
      align: "left",
      cell: ({ currentRating, action }) => (action ? `${currentRating} ${action}` : ""),
    },
    { name: capitalised(measure.value), cell: (row) => formatValue(rung(row)?.value, measure.unit) },
    { name: "Hurdle", cell: (row) => formatValue(rung(row)?.hurdle, measure.unit) },
    { name: "Cushion", cell: ({ cushion }) => cushionCell(cushion) },
    rows.some(({ wal }) => wal !== null) && { name: "Life", cell: ({ wal }) => formatValue(wal, "years") },
  ];
  const shown = columns.filter((column) => column !== false);
  const notes = rows.flatMap(({ name, cap }) =>
    cap ? [paragraph(`${name} is capped at ${cap.rating}: ${cap.reason}`)] : [],
  );
  const range = "Range: the ratings at the two ends of the published range of hurdles.";
  if (rows.some(({ span }) => span)) notes.push(paragraph(range, "dim"));
  return [
    table(
      shown,
      rows.map((row) => shown.map(({ cell }) => cell(row))),
    ),
    ...notes,
  ].join("\n");
}

export function define(command: Command): void {
  addMethodologyFlags(command.argument("<deal>", "a deal file, YAML or JSON"))
    .option("--json", "print the whole result, with every ladder and assumption")
    .option("--check", "exit 3 if a tranche misses its target")
    .action(async (file: string, flags: Flags) => {
      const chosen = await chooseMethodologies(flags);
      const opened = await openDeal(file);
      const report = reportOf(opened.deal, reportedResults(rateWith(opened, chosen), chosen));
      if (flags.json) printJson(report);
      else {
        print(
          dealHeading(report),
          ...report.results.flatMap((result) => [
            resultHeading(result),
            result.status === "rated" && ratingTable(result),
          ]),
          [KEY, report.notice].map((line) => paragraph(line, "dim")).join("\n"),
        );
      }
      printResultWarnings(report.results);
      if (flags.check) checkTargets(opened, report.results, chosen.named);
    });
}

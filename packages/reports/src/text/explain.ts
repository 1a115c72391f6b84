// One class's rating with its ladder, assumptions and workings, as the terminal shows it.

import { formatValue } from "@clo-ratings/deal";
import {
  cushionOf,
  notesOf,
  type Report,
  type Result,
  ratingText,
  standingOf,
  type TrancheResult,
} from "@clo-ratings/methodology";
import { capitalised, cushionCell, dealHeading, resultHeading } from "./results.js";
import { styled } from "./style.js";
import { type Cell, type Column, exhibitTable, paragraph, table } from "./table.js";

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
  if (tranche.repaid) return [resultHeading(result), verdict(tranche, result)];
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

/** Explains the first note of each result. */
export function explainText(report: Report): string[] {
  return [dealHeading(report), ...report.results.flatMap(explanation), paragraph(report.notice, "dim")];
}

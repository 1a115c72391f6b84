// Ratings as the terminal shows them.

import { formatValue } from "@clo-ratings/deal";
import {
  notesOf,
  type Report,
  type Result,
  ratingText,
  shownSubordination,
  sizeText,
  standingOf,
  type TrancheResult,
} from "@clo-ratings/methodology";
import { asideText, capitalised, cushionCell, dealHeading, resultHeading } from "./results.js";
import { type Cell, type Column, paragraph, table } from "./table.js";

interface RatingColumn extends Column {
  cell(tranche: TrancheResult): Cell;
}

const KEY = "Cushion: the distance from value to hurdle, as a share of the hurdle. Life: years, with no defaults.";

function ratingTable(result: Result): string {
  const { measure } = result;
  const rows = notesOf(result);
  const rung = (row: TrancheResult) => standingOf(row, measure).level;
  const targetCell = (row: TrancheResult): Cell => {
    const { gap } = standingOf(row, measure);
    return gap ? { text: `${row.target} missed by ${gap}`, style: "red" } : (row.target ?? "");
  };
  const columns: (RatingColumn | false)[] = [
    { name: "Class", align: "left", cell: ({ name }) => name },
    { name: "Size", cell: sizeText },
    { name: "Subordination", cell: (row) => formatValue(shownSubordination(row), "rate") },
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
    { name: "Cushion", cell: (row) => cushionCell(standingOf(row, measure).cushion) },
    rows.some(({ wal }) => wal !== null) && { name: "Life", cell: ({ wal }) => formatValue(wal, "years") },
  ];
  const shown = columns.filter((column) => column !== false);
  const notes = rows.flatMap(({ name, cap }) =>
    cap ? [paragraph(`${name} is capped at ${cap.rating}: ${cap.reason}`)] : [],
  );
  const deferred = rows.flatMap(({ name, deferredInterest }) =>
    deferredInterest ? [`${name} ${formatValue(deferredInterest, "amount")}`] : [],
  );
  if (deferred.length > 0) notes.push(paragraph(`Deferred interest, on top of size: ${deferred.join("; ")}.`, "dim"));
  const missed = "Where a target is missed, the value, hurdle and cushion are those at the target.";
  if (rows.some(({ meetsTarget }) => meetsTarget === false)) notes.push(paragraph(missed, "dim"));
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

/** `aside` stands for the results that are left out. */
export function rateText(report: Report, aside?: string): (string | false | undefined)[] {
  return [
    dealHeading(report),
    ...report.results.flatMap((result) => [resultHeading(result), result.status === "rated" && ratingTable(result)]),
    aside && asideText(aside),
    [KEY, report.notice].map((line) => paragraph(line, "dim")).join("\n"),
  ];
}

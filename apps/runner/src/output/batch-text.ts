// What `clo batch` prints when it ends.

import type { Book, Change } from "@clo-ratings/batch";
import { formatValue } from "@clo-ratings/deal";
import { marksKey, marksOf } from "@clo-ratings/methodology";
import { plain } from "@clo-ratings/reports";
import { type Cell, type Column, paragraph, table } from "@clo-ratings/reports/text";

type Entry = Book["deals"][number];

const MOST_ROWS = 200;

const counted = (count: number, noun: string): string =>
  `${formatValue(count, "amount")} ${noun}${count === 1 ? "" : "s"}`;

export function countsOf(entries: readonly Entry[]): Record<Entry["status"], number> {
  const count = (wanted: Entry["status"]) => entries.filter(({ status }) => status === wanted).length;
  return { rated: count("rated"), unchanged: count("unchanged"), failed: count("failed") };
}

export function countsText(entries: readonly Entry[]): string {
  const parts = Object.entries(countsOf(entries)).map(([status, count]) => `${formatValue(count, "amount")} ${status}`);
  return `${counted(entries.length, "deal")}: ${parts.join(", ")}.`;
}

function changeRow({ name, methodology = "", tranche = "", change, before, after, notches, detail }: Change): Cell[] {
  const both = (text: (standing: NonNullable<Change["before"]>) => string): string =>
    before || after ? [before, after].map((standing) => (standing ? text(standing) : "–")).join(" to ") : "";
  const style = notches ? (notches < 0 ? "red" : "green") : undefined;
  return [
    name,
    methodology,
    tranche,
    { text: change.replaceAll("-", " ") + (notches ? ` (${notches > 0 ? "+" : ""}${notches})` : ""), style },
    both((standing) => `${standing.rating ?? "none"}${marksOf(standing)}`),
    change === "cushion-shrank" ? both(({ cushion }) => formatValue(cushion, "rate")) : "",
    detail,
  ];
}

export function changesText(since: string, changes: readonly Change[]): (string | false)[] {
  const count = (kind: Change["change"]) => changes.filter(({ change }) => change === kind).length;
  const moves = [
    counted(count("downgrade"), "downgrade"),
    counted(count("upgrade"), "upgrade"),
    counted(count("cushion-shrank"), "shrinking cushion"),
  ];
  const shown = changes.slice(0, MOST_ROWS);
  const columns = ["Deal", "Methodology", "Class", "Change", "Rating", "Cushion", "Why"].map(
    (name): Column => ({ name, align: "left" }),
  );
  const notes = [
    ...marksKey(shown.flatMap(({ before, after }) => [before ?? [], after ?? []].flat())),
    ...(changes.length > shown.length ? [`changes.csv has ${changes.length - shown.length} more.`] : []),
  ];
  const commands = [...new Set(changes.flatMap(({ command }) => command ?? []))].map(plain);
  return [
    paragraph(
      `Since ${since}: ${moves.join(", ")}.${changes.length > 0 ? "" : " No input or methodology behind a rating changed."}`,
    ),
    shown.length > 0 && table(columns, shown.map(changeRow), 44),
    notes.map((note) => paragraph(note, "dim")).join("\n"),
    commands.length > 0 && ["To see why each deal moved:", ...commands].join("\n"),
  ];
}

// What lies behind one rating: its ladder, its assumptions and their sources.

import { type Exhibit, formatValue } from "@clo-ratings/deal";
import { cushionOf, marksKey, type Result, type TrancheResult } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { capitalised, cushionText, rate } from "../format.js";
import { Table, type TableColumn, Verdict } from "./basics.js";

type Level = TrancheResult["levels"][number];

export function LadderTable({ result, note }: { result: Result; note: TrancheResult }): VNode {
  const { measure, asks } = result;
  const figure = (name: string, cell: (level: Level) => string, shown = true): TableColumn<Level>[] =>
    shown ? [{ name: capitalised(name), figure: true, cell }] : [];
  const askAt = ({ rating }: Level) => asks?.find((ask) => ask.rating === rating);
  const has = (key: keyof Level): boolean => note.levels.some((level) => level[key] !== undefined);
  const columns: TableColumn<Level>[] = [
    { name: "Level", cell: ({ rating }) => (rating === note.rating ? `${rating} ◂ rating` : rating) },
    ...figure(measure.value, ({ value }) => formatValue(value, measure.unit)),
    ...figure("Standard error", ({ standardError }) => formatValue(standardError, measure.unit), has("standardError")),
    ...figure(measure.hurdle, ({ hurdle }) => formatValue(hurdle, measure.unit)),
    ...figure("Cushion", (level) => cushionText(cushionOf(level, measure))),
    { name: "Test", cell: ({ passes }) => <Verdict passes={passes} /> },
    ...figure("Recovery", (level) => rate(askAt(level)?.recovery), asks !== undefined),
    ...figure("Asked", (level) => rate(askAt(level)?.defaultRate), asks !== undefined),
    ...figure("Survives", ({ survives }) => rate(survives), has("survives")),
  ];
  const rowClass = ({ rating }: Level): string | undefined => (rating === note.rating ? "chosen" : undefined);
  return <Table label="Ladder" columns={columns} rows={note.levels} rowClass={rowClass} />;
}

export function Assumptions({ result }: { result: Result }): VNode {
  return (
    <div class="assumptions">
      <Table
        label="Assumptions and sources"
        rows={result.assumptions}
        columns={[
          { name: "Assumption", cell: ({ name }) => name },
          { name: "Value", cell: ({ value, unit }) => formatValue(value, unit) },
          { name: "Basis", cell: ({ basis }) => <span class={`basis ${basis}`}>{basis}</span> },
          { name: "Source", cell: ({ source }) => source },
        ]}
      />
    </div>
  );
}

const MOST_ROWS = 300;

export function ExhibitTable({ exhibit: { title, columns, rows, note } }: { exhibit: Exhibit }): VNode {
  return (
    <>
      <Table
        label={title}
        rows={rows.slice(0, MOST_ROWS)}
        columns={columns.map(({ name, unit }, at) => ({
          name,
          figure: unit !== "text",
          cell: (row: Exhibit["rows"][number]) => formatValue(row[at], unit),
        }))}
      />
      {rows.length > MOST_ROWS && <p class="note">The first {MOST_ROWS} rows; clo explain prints them all.</p>}
      {note && <p class="note">{note}</p>}
    </>
  );
}

/** The text that a methodology follows, and what limits its ratings. */
export function Standing({ result }: { result: Result }): VNode {
  const { document, indicative, outOfScope } = result;
  return (
    <p class="note">
      <cite>{document.title}</cite>, {document.edition}. {document.standing}
      {indicative && <b> {marksKey([{ indicative }]).join().replace(" ", "\u00a0")}</b>}
      {outOfScope && <b> †&nbsp;Out of scope. {outOfScope}</b>}
    </p>
  );
}

/** A cap, a span or a rating action, in words. */
export function remarksOn({ cap, span, currentRating, action }: TrancheResult): string[] {
  return [
    cap && `Capped at ${cap.rating}: ${cap.reason}`,
    span && `Across the text's range of hurdles it runs from ${span.highest ?? "none"} to ${span.lowest ?? "none"}.`,
    action && `Now rated ${currentRating}: ${action}.`,
  ].filter((remark) => remark !== undefined);
}

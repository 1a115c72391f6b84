import type { Distance, ResultChange, StressOutcome, StressReport } from "@clo-ratings/analysis";
import { marksOf, notesOf, type Result, ratingText } from "@clo-ratings/methodology";
import type { ComponentChildren, VNode } from "preact";
import { basisPoints, percent, rate } from "../format.js";
import { Move, Table } from "./basics.js";

interface Row {
  readonly name: string;
  readonly kind?: string;
  readonly cell: (note: string) => ComponentChildren;
  readonly remark?: string;
}

function changeCell(change: ResultChange | undefined, name: string): ComponentChildren {
  const note = change?.affected && change.tranches.find((one) => one.name === name);
  if (!change || !note) return <span class="muted">–</span>;
  return (
    <span class={note.notches === 0 ? "muted" : "changed"}>
      {(note.after ?? "none") + marksOf(change)} <Move notches={note.notches} />
    </span>
  );
}

function stressRow({ name, note, skipped, results: [change] }: StressOutcome): Row {
  const unused = change && (change.reason ?? (change.affected ? undefined : "Not used by this methodology."));
  return {
    name,
    cell: (tranche) => changeCell(change, tranche),
    remark: skipped ? `Not run. ${skipped}` : (unused ?? note),
  };
}

const DIRECTIONS: readonly (readonly ["warf" | "spread" | "par", string, (move: number) => string])[] = [
  ["warf", "WARF or PD", (move) => `+${percent(move)}`],
  ["spread", "spread", (move) => `−${basisPoints(move)}`],
  ["par", "par", (move) => `−${rate(move)}`],
];

function distanceRows(distances: readonly Distance[]): Row[] {
  return DIRECTIONS.map(([key, name, text]) => ({
    name: `Distance to a downgrade: ${name}`,
    kind: "distance",
    cell(note) {
      const move = distances.find(({ tranche }) => tranche === note)?.[key];
      return typeof move === "number" ? text(move) : "–";
    },
  }));
}

export const STRESS_KEY =
  "▼ and ▲ give the move in notches. A distance is the least adverse move that costs a class its rating; – means that it holds up to +300% in WARF, −500bp or −75% of par, or has no rating to lose.";

/** The stresses of one methodology. */
export function StressTable({ report }: { report: StressReport }): VNode {
  const result = report.results[0] as Result;
  const notes = notesOf(result).filter(({ repaid }) => !repaid);
  const unstressed = new Map(notes.map((note) => [note.name, ratingText(note, result)]));
  const rows: Row[] = [
    { name: "Before any stress", kind: "chosen", cell: (name) => unstressed.get(name) },
    ...report.stresses.map(stressRow),
    ...distanceRows(report.distances),
  ];
  return (
    <div class="stress">
      <Table
        label={`Stresses under ${result.name}`}
        rows={rows}
        rowClass={({ kind }) => kind}
        columns={[
          {
            name: "Stress",
            cell: ({ name, remark }) => (
              <>
                {name}
                <small>{remark}</small>
              </>
            ),
          },
          ...notes.map(({ name }) => ({ name, cell: ({ cell }: Row) => cell(name) })),
        ]}
      />
    </div>
  );
}
